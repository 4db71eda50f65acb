package sidestep.controller.internal.navigation.design;

import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.vehicle.Tuning;

/** The settings of a law that follow from a vehicle's tuning, unless the user gives them. */
public final class Defaults {
  /** The most steps in any horizon. */
  public static final int MAX_STEPS = 5000;

  /** The paper's γ. */
  public static final double DESCENT = -15;

  private Defaults() {}

  public static double horizon(Tuning tuning, double period) {
    return Math.max(tuning.horizon(), 2 * period);
  }

  /** {@code longest} is the step that the robot's filters allow. */
  public static double step(Tuning tuning, double period, double horizon, double longest) {
    return Timing.stepNear(Math.min(Math.min(tuning.step(), horizon), longest), period);
  }
}
