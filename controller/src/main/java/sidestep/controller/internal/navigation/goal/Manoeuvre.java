package sidestep.controller.internal.navigation.goal;

import java.util.Comparator;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.plan.Timing;

/**
 * A whole plan from a start to the goal, within the limits and constraints.
 *
 * @param seconds after which it stays within the tolerances
 * @param terminalWeight the factor on the terminal cost that it took to end there
 * @param constraintWeight the factor on the penalty that it took to keep the constraints
 * @param narrow whether it leaves no room at a constraint for what the model lacks
 */
public record Manoeuvre(
    Timing timing,
    Trajectory path,
    double seconds,
    double terminalWeight,
    double constraintWeight,
    boolean narrow) {
  /** One that keeps its distance from the constraints comes first, and then the quicker. */
  static final Comparator<Manoeuvre> BEST_FIRST =
      Comparator.comparing(Manoeuvre::narrow).thenComparingDouble(Manoeuvre::seconds);
}
