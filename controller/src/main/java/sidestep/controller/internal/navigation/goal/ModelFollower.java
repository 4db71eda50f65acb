package sidestep.controller.internal.navigation.goal;

import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.model.Adaptive;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.LawFilter;
import sidestep.controller.internal.law.plan.Schedule;

/**
 * Moves the planner's model toward the estimated one, no faster than the plan can follow. Under a
 * model that jumped, an unstable system's plan would fall over, and no sweep could pick it up
 * again. Allocates nothing.
 */
final class ModelFollower extends LawFilter {
  /** A step may raise the plan's cost by this factor, for the tick's sweeps to win back. */
  private static final double RISE = 1.2;

  private static final int TRIES = 3;
  private static final double LEAST_SHARE = 1e-3;

  private final double[] estimated;
  private final double[] planned;
  private final double[] before;
  private final Trajectory trial;
  private final double smallCost;
  private double share = 1;

  /**
   * Follows one run's estimates.
   *
   * @param estimated the parameters that the estimator writes; the problem reads its own
   * @param smallCost a rise by this much is always allowed
   */
  ModelFollower(Law law, Problem problem, double[] estimated, double smallCost) {
    super(law);
    this.estimated = estimated;
    this.smallCost = smallCost;
    planned = problem.parameters();
    before = planned.clone();
    trial = new Trajectory(problem, law.expected().steps);
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    System.arraycopy(planned, 0, before, 0, before.length);
    boolean followed = false;
    for (int i = 0; i < TRIES && !followed; i++) {
      move(share);
      trial.copy(law.expected());
      followed = trial.rollOut(trial.state[0]) <= RISE * law.cost() + smallCost;
      share = followed ? Math.min(1, 2 * share) : Math.max(LEAST_SHARE, share / 4);
    }
    if (!followed) {
      move(0);
    }
    return law.update(state, seconds);
  }

  private void move(double part) {
    for (int i = Adaptive.MODEL_ERRORS; i < planned.length; i++) {
      planned[i] = before[i] + part * (estimated[i] - before[i]);
    }
  }
}
