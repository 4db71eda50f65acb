package sidestep.controller.internal.navigation.goal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.costate.Curvature;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Adaptive;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;

/**
 * A system with an extra push on every state, by which it can follow any path. A search can then
 * begin from a path that ends at the goal, where an unstable system's own would begin by falling
 * over. The pushes cost more and more, until the true inputs do all the work. They have no limits,
 * and come first among the inputs.
 *
 * @param pushes for each state, the push that is worth as much as a tolerance
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Relaxation(Problem problem, double[] pushes) {
  static Relaxation of(Model model, Cost cost, Curvature curvature, StateScales scales) {
    double[] pushes =
        Arrays.stream(scales.tolerances()).map(each -> each / scales.seconds()).toArray();
    List<Expr> extra = Vectors.unknowns("push", pushes.length);
    Model.Builder relaxed =
        Model.builder().rates(model.states(), Vectors.plus(model.rates(), extra));
    extra.forEach(push -> relaxed.input(push, Limits.symmetric(Double.POSITIVE_INFINITY)));
    IntStream.range(0, model.inputs().size())
        .forEach(j -> relaxed.input(model.inputs().get(j), model.limits().get(j)));
    Expr inputs =
        Vectors.squaredNorm(Vectors.of(pushes.length, i -> extra.get(i).over(pushes[i])))
            .times(Adaptive.factor(Adaptive.RELAXATION_WEIGHT))
            .plus(cost.effortRate(model.inputs()));
    Cost all =
        Cost.withoutEffort(
            cost.running().plus(inputs), cost.terminal(), model.inputs().size() + pushes.length);
    return new Relaxation(Problem.closed(relaxed.build(), all, curvature.plus(inputs)), pushes);
  }

  /** Makes a plan go through a state at each node, under a constant true input. */
  void follow(Trajectory path, double[] input, IntFunction<double[]> nodes) {
    path.startAt(nodes.apply(0));
    for (int k = 0; k < path.steps; k++) {
      System.arraycopy(input, 0, path.input[k], pushes.length, input.length);
      double[] wanted = nodes.apply(k + 1);
      for (int round = 0; round < 3; round++) {
        path.advance(k);
        for (int i = 0; i < pushes.length; i++) {
          path.input[k][i] += (wanted[i] - path.state[k + 1][i]) / path.width(k);
        }
      }
      path.advance(k);
    }
  }

  /** The mean square of a plan's pushes, in their usual sizes. */
  double use(Trajectory path) {
    double sum = 0;
    for (double[] input : path.input) {
      for (int i = 0; i < pushes.length; i++) {
        sum += input[i] * input[i] / (pushes[i] * pushes[i]);
      }
    }
    return sum / path.steps;
  }

  /** Gives a plan of the true system the states and true inputs of a relaxed one. */
  void transfer(Trajectory relaxed, Trajectory plan) {
    int states = pushes.length;
    for (int k = 0; k < plan.steps; k++) {
      System.arraycopy(relaxed.input[k], states, plan.input[k], 0, plan.input[k].length);

      System.arraycopy(relaxed.middle(k), 0, plan.middle(k), 0, states);
      System.arraycopy(relaxed.state[k + 1], 0, plan.state[k + 1], 0, states);
    }
    plan.startAt(relaxed.state[0]);
  }
}
