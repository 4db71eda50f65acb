package sidestep.controller.internal.navigation.navigator;

import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.law.plan.Hold;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.planner.LiveWorld;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.zone.Region;

/**
 * Holds a robot that is well inside its tolerances, so that it comes to rest and does not creep,
 * and one that waits for a path.
 */
public final class GoalCapture implements Hold.Condition {
  /** The share of the tolerances that a held robot is within. The rest is for sensor error. */
  static final double RELEASE = 0.6;

  private static final double CAPTURE = 0.4;

  /**
   * At a charger this many tolerances are near enough, with any heading. A last shuffle would turn
   * it off the contacts.
   */
  public static final double IN_A_BAY = 2;

  private final Formula errors;
  private final double[] parameters;
  private final StateEstimate estimate;
  private final LiveWorld world;
  private final Tolerance tolerance;
  private boolean holding;

  /** {@code errors} is a formula of {@link GoalErrors}. */
  public GoalCapture(
      Formula errors,
      double[] parameters,
      StateEstimate estimate,
      LiveWorld world,
      Tolerance tolerance) {
    this.world = world;
    this.tolerance = tolerance;
    this.estimate = estimate;
    this.errors = errors.reading(parameters);
    this.parameters = parameters;
  }

  @Override
  public boolean holds(double[] state, double seconds) {

    // Wheels that friction holds are predicted to roll on, so the robot must also be seen to be
    // there.
    holding =
        estimate.poses().knowsHeading()
            && miss(seconds, state) < (holding ? RELEASE : CAPTURE)
            && (holding || miss(seconds, estimate.state()) < RELEASE);
    return holding || parameters[Setpoint.WAITING.index()] > 0;
  }

  private double miss(double seconds, double[] state) {
    double[] measured = errors.at(seconds, state);
    Region bay = world.zones().bay();
    boolean docks =
        !bay.isEmpty()
            && bay.contains(
                parameters[Setpoint.TARGET_X.index()], parameters[Setpoint.TARGET_Y.index()]);
    return docks
        ? measured[GoalErrors.DISTANCE] / (IN_A_BAY * tolerance.position())
        : measured[GoalErrors.MISS];
  }
}
