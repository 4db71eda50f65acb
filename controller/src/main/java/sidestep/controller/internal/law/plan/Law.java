package sidestep.controller.internal.law.plan;

import sidestep.controller.internal.law.costate.Trajectory;

/** A feedback law. It belongs to the control thread, and allocates nothing once built. */
public interface Law {
  /** The inputs for the period that starts now, in a schedule that the next call overwrites. */
  Schedule update(double[] state, double seconds);

  /** The cost J that the last update expects over its horizon. */
  double cost();

  /** The states that the last update expects, which the next overwrites. */
  Trajectory expected();
}
