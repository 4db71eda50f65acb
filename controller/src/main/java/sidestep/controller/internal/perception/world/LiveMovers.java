package sidestep.controller.internal.perception.world;

import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Surface;

/** The {@link Mover}s that each run has at the moment, for tables that kernels read. */
public final class LiveMovers {
  /** How far a track may be off when it is seen, and how fast someone who swerves leaves it. */
  private static final double ERROR_METERS = 0.05;

  private static final double SWERVE_SPEED = 0.2;

  /** One run's. Control thread only. */
  public static final class Slot {
    public static final int ALL = -1;

    private List<Mover> movers = List.of();
    private int measured = ALL;

    public List<Mover> get() {
      return movers;
    }

    public void set(List<Mover> next) {
      movers = next;
    }

    /** Says which of them the {@link #clearances} are to: one, by its index, or {@link #ALL}. */
    public void measureTo(int index) {
      measured = index;
    }
  }

  /** A table that depends on the movers. It allocates nothing. */
  public interface Table {
    /** Writes a {@link Surface}'s parts at a place and a time. */
    void sample(Slot slot, double x, double y, double seconds, double[] parts);
  }

  /** A run is known to its kernels only by its array of parameters. */
  private final Map<double[], Slot> slots = new WeakHashMap<>();

  /** It locks and allocates, so call it while the run is being built. */
  public synchronized Slot of(double[] parameters) {
    return slots.computeIfAbsent(parameters, unused -> new Slot());
  }

  /** A table of the movers of whichever run reads it. Outside a run there are none. */
  public Surface surface(Table table) {
    return new Bound(table, new Slot());
  }

  /** For each part of a robot, the gap to where any of them may be, in the states and t. */
  public List<Expr> clearances(Footprint robot) {
    Surface nearest = surface(LiveMovers::nearest);
    return robot.discs().stream()
        .map(part -> part.timedLookup(nearest).minus(part.radius()))
        .toList();
  }

  /** Nothing takes the gap's derivatives. */
  private static void nearest(Slot slot, double x, double y, double seconds, double[] parts) {
    parts[0] = Double.MAX_VALUE;
    int end = slot.measured == Slot.ALL ? slot.movers.size() : slot.measured + 1;
    for (int i = Math.max(0, slot.measured); i < end; i++) {
      Mover mover = slot.movers.get(i);
      double doubt = ERROR_METERS + SWERVE_SPEED * Math.max(0, seconds - mover.seconds());
      parts[0] = Math.min(parts[0], mover.gap(x, y, seconds) - doubt);
    }
  }

  private final class Bound implements Surface {
    private final Table table;
    private final Slot slot;

    Bound(Table table, Slot slot) {
      this.table = table;
      this.slot = slot;
    }

    @Override
    public void sample(double x, double y, double[] parts) {
      sample(x, y, 0, parts);
    }

    @Override
    public void sample(double x, double y, double seconds, double[] parts) {
      table.sample(slot, x, y, seconds, parts);
    }

    @Override
    public Surface reading(double[] parameters) {
      return new Bound(table, of(parameters));
    }
  }
}
