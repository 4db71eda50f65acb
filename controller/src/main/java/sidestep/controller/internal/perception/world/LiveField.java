package sidestep.controller.internal.perception.world;

import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Surface;
import sidestep.controller.internal.perception.zone.Zones;

/**
 * A distance field and its zones, which each run replaces as it goes, with nothing compiled again.
 * Outside a run, and at the start of each, they are the first ones.
 */
public final class LiveField implements Surface {
  /** One run's field. Control thread only. */
  public static final class Slot implements Surface {
    private final ZonedField zoned;
    private DistanceField field;
    private Zones zones;

    private Slot(DistanceField field, Zones zones) {
      this.field = field;
      this.zones = zones;
      zoned = new ZonedField(field, zones.forbidden(), zones.bay());
    }

    /** With its zones. It may change at the next {@code set}. */
    public DistanceField get() {
      return zones.reshapeFloor() ? zoned : field;
    }

    public Zones zones() {
      return zones;
    }

    /** It must have the spacing of the first. */
    public void set(DistanceField next) {
      field = next;
      set(zones);
    }

    public void set(Zones next) {
      zones = next;
      zoned.become(field, zones.forbidden(), zones.bay());
    }

    @Override
    public void sample(double x, double y, double[] parts) {
      get().sample(x, y, parts);
    }
  }

  private final Slot first;

  /** A run is known to its kernels only by its array of parameters. */
  private final Map<double[], Slot> slots = new WeakHashMap<>();

  public LiveField(DistanceField first, Zones zones) {
    this.first = new Slot(first, zones);
  }

  /** The gap for each part of a robot, in the field that its run has at the time. */
  public List<Expr> clearances(Footprint robot) {
    return first.field.clearances(robot, this);
  }

  @Override
  public void sample(double x, double y, double[] parts) {
    first.sample(x, y, parts);
  }

  /** It locks and allocates, so call it while the run is being built. */
  @Override
  public synchronized Slot reading(double[] parameters) {
    return slots.computeIfAbsent(parameters, unused -> new Slot(first.field, first.zones));
  }
}
