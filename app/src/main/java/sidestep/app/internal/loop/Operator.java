package sidestep.app.internal.loop;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.costate.Trajectory;

/**
 * Whoever steers a run from outside, as the control thread sees them. It never blocks or allocates.
 */
public interface Operator {
  Operator NONE = new Operator() {};

  /** The latest order, once. */
  default @Nullable Order order() {
    return null;
  }

  /** Copies out the latest outside pose, laid out as {@link PoseFusion} takes it, once. */
  default boolean pose(double[] fix) {
    return false;
  }

  default void show(Trajectory plan) {}
}
