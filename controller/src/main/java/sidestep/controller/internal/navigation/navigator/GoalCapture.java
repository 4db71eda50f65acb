package sidestep.controller.internal.navigation.navigator;
import sidestep.controller.internal.navigation.planner.LiveWorld;

import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.plan.Hold;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.perception.estimate.StateEstimate;

/**
 * Holds a robot that is well inside its tolerances, so that it comes to rest and does not creep,
 * and one that waits for a path.
 */
public final class GoalCapture implements Hold.Condition {
  /** The share of the tolerances that a held robot is within. The rest is for sensor error. */
  static final double RELEASE = 0.6;

  private static final double CAPTURE = 0.4;

/** At a charger it takes this many times as much. A last shuffle would turn it off the contacts. */
private static final double IN_A_BAY = 2;

  private final Formula errors;
  private final double[] parameters;
  private final StateEstimate estimate;
  private final LiveWorld world; private boolean holding;

  /** {@code errors} is a formula of {@link GoalErrors}. */
  public GoalCapture(Formula errors, double[] parameters, StateEstimate estimate, LiveWorld world) { this.world = world;
    this.estimate = estimate;
    this.errors = errors.reading(parameters);
    this.parameters = parameters;
  }

  @Override
  public boolean holds(double[] state, double seconds) {
    double slack = world.zones().bay().isEmpty() ? 1 : IN_A_BAY;
// Wheels that friction holds are predicted to roll on, so the robot must also be seen to be
    // there.
    holding =
        estimate.poses().knowsHeading()
            && errors.at(seconds, state)[GoalErrors.MISS] < slack * (holding ? RELEASE : CAPTURE)
            && (holding || errors.at(seconds, estimate.state())[GoalErrors.MISS] < slack * RELEASE);
    return holding || parameters[Setpoint.WAITING.index()] > 0;
  }
}
