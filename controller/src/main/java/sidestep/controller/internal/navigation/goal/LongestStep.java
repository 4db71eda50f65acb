package sidestep.controller.internal.navigation.goal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.FiniteCheck;
import sidestep.controller.internal.navigation.task.Constraint;

/** The longest step on which a system can be planned. */
final class LongestStep {
  /** A mode that grows must be answered within a step, and RK4 is accurate up to here. */
  private static final double RATE_TIMES_STEP = 0.7;

  /** Full input may carry the robot across this share of a constraint's scale in a step. */
  private static final double SHARE_OF_SCALE = 0.5;

  private LongestStep() {}

  /** On a longer step, a plan could not use its inputs fully without passing a constraint. */
  static double forConstraints(Model model, List<Constraint> constraints, Equilibrium goal) {
    Calculus calculus = new Calculus();
    List<Expr> z = Vectors.concat(model.states(), model.inputs());
    List<Expr> variables = Vectors.concat(z, List.of(Expr.TIME));
    double[] values = Arrays.copyOf(goal.state(), variables.size());
    System.arraycopy(goal.input(), 0, values, goal.state().length, goal.input().length);
    return constraints.stream()
        .mapToDouble(
            each -> {
              Expr rate = Vectors.dot(calculus.gradient(each.gap(), model.states()), model.rates());
              double fastest =
                  IntStream.range(0, model.inputs().size())
                      .mapToDouble(
                          j -> {
                            Limits limits = model.limits().get(j);
                            return Math.abs(
                                    Graph.evaluate(
                                        calculus.derivative(rate, model.inputs().get(j)),
                                        variables,
                                        values))
                                * (limits.upper() - limits.lower())
                                / 2;
                          })
                      .sum();
              return SHARE_OF_SCALE * each.scale() / fastest;
            })
        .filter(Double::isFinite)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** The longest step that suits the quickest eigenvalue of Df at some states. */
  static double forModes(Model model, List<double[]> states, double[] input) {
    Calculus calculus = new Calculus();
    List<Expr> x = model.states();
    Formula slopes =
        Formula.compile(
                x,
                model.inputs(),
                model.rates().stream().flatMap(f -> calculus.gradient(f, x).stream()).toList())
            .get();
    double quickest =
        states.stream()
            .map(state -> slopes.at(0, state, input).clone())
            .filter(FiniteCheck::isFinite)
            .mapToDouble(
                values -> spectralRadius(new SimpleMatrix(x.size(), x.size(), true, values)))
            .max()
            .orElse(0);
    return RATE_TIMES_STEP / quickest;
  }

  /** By Gelfand's formula, ‖Aᵏ‖^(1/k) for a large k, which never fails to converge. */
  private static double spectralRadius(SimpleMatrix matrix) {
    double logRadius = 0;
    SimpleMatrix power = matrix;
    for (int k = 1; k <= 256; k *= 2) {
      double norm = power.normF();
      if (norm == 0) {
        return 0;
      }
      logRadius += StrictMath.log(norm) / k;
      power = power.divide(norm).mult(power.divide(norm));
    }
    return StrictMath.exp(logRadius);
  }
}
