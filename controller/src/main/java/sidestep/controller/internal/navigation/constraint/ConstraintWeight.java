package sidestep.controller.internal.navigation.constraint;

import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Adaptive;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.LawFilter;
import sidestep.controller.internal.law.plan.Schedule;

/**
 * Raises the weight of a {@link ConstraintPenalty} while the plan goes too deep, and lowers it
 * while the plan only grazes the margin. Allocates nothing.
 */
public final class ConstraintWeight extends LawFilter {
  /** The depth that a plan may reach. The rest of the margin is for what the model lacks. */
  public static final double DEEPEST = 0.6;

  public static final double MOST_FACTOR = 1e5;

  private static final double SHALLOW = 0.2;
  private static final double RISE = 1.3;
  private static final double FALL = 0.97;
  private static final double LEAST_FACTOR = 1e-3;

  private final Formula deepest;
  private final double[] parameters;

  public ConstraintWeight(Law law, Formula deepest, double[] parameters) {
    super(law);
    this.deepest = deepest.reading(parameters);
    this.parameters = parameters;
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    Schedule schedule = law.update(state, seconds);
    double depth = excess(deepest, law.expected());
    double factor = 1 + parameters[Adaptive.CONSTRAINT_WEIGHT];
    factor *= depth > DEEPEST ? RISE : depth > 0 && depth < SHALLOW ? FALL : 1;
    parameters[Adaptive.CONSTRAINT_WEIGHT] =
        Math.max(LEAST_FACTOR, Math.min(MOST_FACTOR, factor)) - 1;
    return schedule;
  }

  /** The greatest depth of a plan, leaving out its way back from a start that is deep already. */
  public static double excess(Formula deepest, Trajectory plan) {
    double leaving = deepest.at(plan.time[0], plan.state[0], plan.input[0])[0];
    double most = 0;
    for (int k = 0; k < plan.steps; k++) {
      double middle =
          deepest.at(plan.time[k] + plan.width(k) / 2, plan.middle(k), plan.input[k])[0];
      double depth =
          Math.max(middle, deepest.at(plan.time[k + 1], plan.state[k + 1], plan.input[k])[0]);
      most = depth > leaving || depth > 1 ? Math.max(most, depth) : most;
      leaving = Math.min(leaving, depth);
    }
    return most;
  }
}
