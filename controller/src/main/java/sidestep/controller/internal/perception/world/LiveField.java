package sidestep.controller.internal.perception.world;

import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Surface;

/**
 * A distance field that each run replaces as it goes, with nothing compiled again. Outside a run,
 * and at the start of each, it is the first one.
 */
public final class LiveField implements Surface {
  /** One run's field. Control thread only. */
  public static final class Slot implements Surface {
    private DistanceField field;

    private Slot(DistanceField field) {
      this.field = field;
    }

    public DistanceField get() {
      return field;
    }

    /** It must have the spacing of the first. */
    public void set(DistanceField next) {
      field = next;
    }

    @Override
    public void sample(double x, double y, double[] parts) {
      field.sample(x, y, parts);
    }
  }

  private final DistanceField first;

  /** A run is known to its kernels only by its array of parameters. */
  private final Map<double[], Slot> slots = new WeakHashMap<>();

  public LiveField(DistanceField first) {
    this.first = first;
  }

  /** The gap for each part of a robot, in the field that its run has at the time. */
  public List<Expr> clearances(Footprint robot) {
    return first.clearances(robot, this);
  }

  @Override
  public void sample(double x, double y, double[] parts) {
    first.sample(x, y, parts);
  }

  /** It locks and allocates, so call it while the run is being built. */
  @Override
  public synchronized Slot reading(double[] parameters) {
    return slots.computeIfAbsent(parameters, unused -> new Slot(first));
  }
}
