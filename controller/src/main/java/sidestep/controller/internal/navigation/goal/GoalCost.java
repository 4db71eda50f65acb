package sidestep.controller.internal.navigation.goal;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.law.costate.Curvature;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Op;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Adaptive;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.navigation.task.Task;

/**
 * The cost of a system that has only a goal. With s the sum of the squared errors in tolerances, a
 * second costs log(1 + s/k²): quadratic near the goal, and so flat far from it that the cost is
 * nearly the time to arrive. A wide swing is therefore worth making. The terminal cost is heavy
 * enough to end every plan at the goal, which keeps an unstable system stable.
 *
 * @param errors of the pinned states, in tolerances
 */
record GoalCost(List<Expr> errors, List<Double> effort) {

  /** What an input costs each second at half its range from the one that holds the goal. */
  private static final double EFFORT = 0.25;

  /** The weight of the barrier on the inputs, and where it is infinite, in half ranges. */
  private static final double RESERVE = 0.1;

  private static final double PAST_LIMIT = 1.02;

  /** What a plan that ends one tolerance off costs, in the seconds that a short move takes. */
  private static final double TERMINAL = 1;

  /** About the most that a second costs. */
  static final double RATE = 10;

  static List<Expr> errors(Task task, Equilibrium goal, StateScales scales) {
    List<Expr> states = task.robot().model().states();
    List<Expr> angles = angles(task);
    return goal.pinned().stream()
        .map(
            state -> {
              int i = states.indexOf(state);
              Expr error = state.minus(goal.state()[i]);
              return (angles.contains(state) ? error.wrapped() : error)
                  .over(scales.tolerances()[i]);
            })
        .toList();
  }

  /** The tolerance on a heading is met a whole turn away too. */
  static List<Expr> angles(Task task) {
    PoseStates pose = task.robot().pose();
    return Vectors.concat(
        task.goal().angles(),
        task.when().isEmpty() && !pose.hasQuaternion() ? pose.attitude() : List.of());
  }

  static List<Double> usualEffort(Model model) {
    return model.limits().stream()
        .map(range -> (range.upper() - range.lower()) / 2)
        .map(half -> half > 0 ? 2 * EFFORT / (half * half) : 0)
        .toList();
  }

  /** s. */
  Expr miss() {
    return Vectors.squaredNorm(errors);
  }

  Cost cost(double shortMoveSeconds) {
    Expr running = Expr.of(Op.LOG, miss().over(GoalDesign.KNEE * GoalDesign.KNEE).plus(1));
    Expr terminal =
        miss().times(Adaptive.factor(Adaptive.TERMINAL_WEIGHT).times(TERMINAL * shortMoveSeconds));
    return new Cost(running, terminal, effort).withTrim();
  }

  /** The logarithm lies under its tangent in s, so the tangent's curvature never overshoots. */
  Curvature curvature() {
    Expr weight = Expr.constant(2).over(miss().plus(GoalDesign.KNEE * GoalDesign.KNEE));
    return Curvature.of(Expr.ZERO)
        .plus(errors.stream().map(error -> new Curvature.Square(weight, error)).toList());
  }

  /**
   * A cost that rises steeply just past each limit, and is flat at the holding input. A plan that
   * is hard against its limits has no feedback left, and converges slowly.
   */
  static Expr reserve(Model model) {
    List<Expr> trim = Adaptive.trim(model.inputs().size());
    Calculus calculus = new Calculus();
    List<Expr> terms = new ArrayList<>();
    for (int j = 0; j < trim.size(); j++) {
      Limits limits = model.limits().get(j);
      Expr input = model.inputs().get(j);
      if (limits.upper() > limits.lower()) {
        Expr share =
            input
                .minus((limits.lower() + limits.upper()) / 2)
                .over(PAST_LIMIT * (limits.upper() - limits.lower()) / 2);
        Expr barrier = Expr.of(Op.LOG, Expr.ONE.minus(share.squared())).negated();
        List<Expr> atTrim =
            Graph.substitute(
                List.of(barrier, calculus.derivative(barrier, input)),
                List.of(input),
                List.of(trim.get(j)));
        terms.add(
            barrier.minus(atTrim.get(0)).minus(atTrim.get(1).times(input.minus(trim.get(j)))));
      }
    }
    return Vectors.sum(terms).times(RESERVE);
  }
}
