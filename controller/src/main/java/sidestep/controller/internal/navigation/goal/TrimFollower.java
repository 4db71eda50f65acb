package sidestep.controller.internal.navigation.goal;

import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Adaptive;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.LawFilter;
import sidestep.controller.internal.law.plan.Schedule;

/**
 * Lets the input that costs no effort follow the one in use near the goal. It is integral action: a
 * push that takes more input to hold then leaves no steady error. Allocates nothing.
 */
final class TrimFollower extends LawFilter {
  /** Further than this many squared tolerances from the goal, the input is for getting there. */
  private static final double NEAR = 25;

  private final Formula miss;
  private final double[] parameters;
  private final double share;

  /** The trim moves by a {@code share} of the way each tick. */
  TrimFollower(Law law, Formula miss, double[] parameters, double share) {
    super(law);
    this.miss = miss;
    this.parameters = parameters;
    this.share = share;
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    Schedule schedule = law.update(state, seconds);
    Trajectory plan = law.expected();
    int halfway = plan.steps / 2;
    if (miss.at(seconds, state)[0] < NEAR) {
      double[] input = plan.input[halfway];
      for (int j = 0; j < input.length; j++) {
        parameters[Adaptive.TRIM + j] += 4 * share * (input[j] - parameters[Adaptive.TRIM + j]);
      }
    }
    return schedule;
  }
}
