package sidestep.controller.internal.law.costate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Model;

/**
 * One RK4 step of a model as expressions, so that its four stages compile into one kernel.
 *
 * @param stages what each stage hands on to the later ones, in the order of the stages
 * @param middle the state half-way, from the step's dense output
 * @param end the state after the step
 */
public record RungeKutta(List<Expr> stages, List<Expr> middle, List<Expr> end) {
  /** The length of the step in seconds. */
  public static final Expr WIDTH = Expr.variable("#width");

  // For each stage: how far the one before moves its state, and its share of the end state and of
  // the middle one.
  static final List<Double> REACH = List.of(0.0, 0.5, 0.5, 1.0);
  static final List<Double> TO_END = List.of(1.0 / 6, 2.0 / 6, 2.0 / 6, 1.0 / 6);
  static final List<Double> TO_MIDDLE = List.of(5.0 / 24, 4.0 / 24, 4.0 / 24, -1.0 / 24);

  public static RungeKutta step(Model model) {
    List<Expr> x = model.states();
    List<Expr> k1 = model.rates();
    List<Expr> x2 = moved(x, k1, WIDTH.over(2));
    List<Expr> k2 = Graph.substitute(k1, x, x2);
    List<Expr> x3 = moved(x, k2, WIDTH.over(2));
    List<Expr> k3 = Graph.substitute(k1, x, x3);
    List<Expr> x4 = moved(x, k3, WIDTH);
    List<Expr> k4 = Graph.substitute(k1, x, x4);
    List<Expr> inner = Vectors.plus(k2, k3);
    List<Expr> stages = new ArrayList<>(Vectors.concat(x2, x3));
    for (int i = 0; i < x.size(); i++) {
      stages.addAll(List.of(x4.get(i), inner.get(i)));
    }
    // x(h/2) = x + h/24·(5k₁ + 4k₂ + 4k₃ − k₄), third order where a straight line is first.
    List<Expr> toMiddle =
        Vectors.of(x.size(), i -> k1.get(i).times(5).plus(inner.get(i).times(4)).minus(k4.get(i)));
    // x(h) = x + h/6·(k₁ + 2k₂ + 2k₃ + k₄)
    List<Expr> toEnd =
        Vectors.of(x.size(), i -> k1.get(i).plus(k4.get(i)).plus(inner.get(i).times(2)));
    return new RungeKutta(
        stages, moved(x, toMiddle, WIDTH.over(24)), moved(x, toEnd, WIDTH.over(6)));
  }

  /**
   * The slope with respect to z = (x, u) that comes by the motion within a step, given the slopes
   * with respect to the state at its end and then at its middle. It goes back through the stages.
   */
  static List<Expr> adjoint(Model model, List<Expr> slopes) {
    List<Expr> x = model.states();
    List<Expr> z = Vectors.concat(x, model.inputs());
    List<Expr> weights = Vectors.unknowns("weight", x.size());
    List<Expr> pulled = new Calculus().gradient(Vectors.dot(weights, model.rates()), z);
    List<List<Expr>> points = new ArrayList<>(List.of(x));
    for (int s = 1; s < REACH.size(); s++) {
      List<Expr> rates = Graph.substitute(model.rates(), x, points.get(s - 1));
      points.add(moved(x, rates, WIDTH.times(REACH.get(s))));
    }
    List<Expr> sum = Collections.nCopies(z.size(), Expr.ZERO);
    List<Expr> fromLater = sum;
    for (int s = REACH.size() - 1; s >= 0; s--) {
      List<Expr> weighed = new ArrayList<>();
      for (int i = 0; i < x.size(); i++) {
        Expr own =
            slopes
                .get(i)
                .times(TO_END.get(s))
                .plus(slopes.get(x.size() + i).times(TO_MIDDLE.get(s)));
        weighed.add(own.plus(fromLater.get(i)).times(WIDTH));
      }
      List<Expr> slope =
          Graph.substitute(
              pulled, Vectors.concat(x, weights), Vectors.concat(points.get(s), weighed));
      sum = Vectors.plus(sum, slope);
      fromLater = Vectors.times(slope, Expr.constant(REACH.get(s)));
    }
    return sum;
  }

  /** The state after one step, for a formula that takes the step's length as its time. */
  public static List<Expr> endAfterTime(Model model) {
    return Graph.substitute(step(model).end(), List.of(WIDTH), List.of(Expr.TIME));
  }

  /** The running cost and effort of the step, by Simpson's rule. */
  public Expr cost(Model model, Cost cost) {
    List<Expr> arguments = Vectors.concat(model.states(), List.of(Expr.TIME));
    Expr atMiddle =
        Graph.substitute(
            cost.running(),
            arguments,
            Vectors.concat(middle, List.of(Expr.TIME.plus(WIDTH.over(2)))));
    Expr atEnd =
        Graph.substitute(
            cost.running(), arguments, Vectors.concat(end, List.of(Expr.TIME.plus(WIDTH))));
    Expr mean = cost.running().plus(atMiddle.times(4)).plus(atEnd).over(6);
    return mean.plus(cost.effortRate(model.inputs())).times(WIDTH);
  }

  private static List<Expr> moved(List<Expr> x, List<Expr> rate, Expr time) {
    return Vectors.plus(x, Vectors.times(rate, time));
  }
}
