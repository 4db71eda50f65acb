package sidestep.controller.internal.navigation.constraint;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import sidestep.controller.internal.law.costate.RungeKutta;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Op;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;

/**
 * One RK4 step of a robot, with a lower bound on its gap to the obstacles all along that step, and
 * not only at its ends. One thread; allocates nothing.
 */
final class SweptStep {
  private final Formula formula;
  private final double reach;
  private final int states;

  /** The state, and then the step's width. */
  private final double[] arguments;

  private double[] outputs;

  SweptStep(Formula formula, int states, double reach) {
    this.formula = formula;
    this.states = states;
    this.reach = reach;
    arguments = new double[states + 1];
    outputs = arguments;
  }

  /** The outputs are the next state, the gap there, the travel, the chord and the bow. */
  static Supplier<Formula> compile(Model model, Surroundings surroundings) {
    RungeKutta step = RungeKutta.step(model);
    List<Expr> now = Vectors.concat(model.states(), List.of(Expr.TIME));
    List<Expr> middle =
        Vectors.concat(step.middle(), List.of(Expr.TIME.plus(RungeKutta.WIDTH.over(2))));
    List<Expr> end = Vectors.concat(step.end(), List.of(Expr.TIME.plus(RungeKutta.WIDTH)));

    Expr travel = chord(surroundings.parts(), now, end);
    Expr sampled = bow(surroundings.parts(), now, middle, end);
    // Three samples of a path that loops within the step can look straight. Its bend shows that.
    Expr bend = bend(model, surroundings.parts());
    Expr loops =
        Expr.of(
            Op.BELOW,
            sampled.times(3).max(Expr.constant(StoppingPath.RESOLUTION * surroundings.reach())),
            bend);
    Expr bow = sampled.plus(loops.times(bend));
    Expr gap = Graph.substitute(surroundings.gap(), now, end);
    Expr moversChord = Expr.ZERO;
    Expr moversBow = Expr.ZERO;
    for (Surroundings.Mover mover : surroundings.movers()) {
      Expr itsChord = chord(List.of(mover.centre()), now, end);
      Expr itsBow = bow(List.of(mover.centre()), now, middle, end);
      // One that is nowhere the nearest in this step must not blur the gap to the others.
      Expr spare = Graph.substitute(mover.gap(), now, end).minus(gap);
      Expr matters =
          Expr.of(Op.BELOW, spare, itsChord.plus(itsBow).plus(travel).plus(bow).times(2));
      moversChord = moversChord.max(matters.times(itsChord));
      moversBow = moversBow.max(matters.times(itsBow));
    }
    return Formula.compile(
        Vectors.concat(model.states(), List.of(RungeKutta.WIDTH)),
        model.inputs(),
        Vectors.concat(
            step.end(), List.of(gap, travel, travel.plus(moversChord), bow.plus(moversBow))));
  }

  /** The furthest that any of the points ends from where it began. */
  private static Expr chord(List<List<Expr>> points, List<Expr> now, List<Expr> end) {
    return longest(
        points.stream().map(at -> Vectors.minus(Graph.substitute(at, now, end), at)).toList());
  }

  /** The furthest that any of the points is, half-way, from the middle of its chord. */
  private static Expr bow(
      List<List<Expr>> points, List<Expr> now, List<Expr> middle, List<Expr> end) {
    return longest(
        points.stream()
            .map(
                at ->
                    Vectors.minus(
                        Graph.substitute(at, now, middle),
                        Vectors.times(
                            Vectors.plus(at, Graph.substitute(at, now, end)), Expr.constant(0.5))))
            .toList());
  }

  /**
   * a·h²/8: the furthest that any point would bow if it kept the acceleration that it begins with.
   */
  private static Expr bend(Model model, List<List<Expr>> points) {
    Calculus calculus = new Calculus();
    UnaryOperator<Expr> rate = value -> model.rateOf(value, calculus);
    return longest(points.stream().map(at -> at.stream().map(rate.andThen(rate)).toList()).toList())
        .times(RungeKutta.WIDTH.squared())
        .over(8);
  }

  private static Expr longest(List<List<Expr>> vectors) {
    return vectors.stream().map(Vectors::squaredNorm).reduce(Expr::max).orElse(Expr.ZERO).sqrt();
  }

  /** Works out a step under a constant input, and leaves the state as it is. */
  void take(double seconds, double[] state, double[] input, double width) {
    System.arraycopy(state, 0, arguments, 0, states);
    arguments[states] = width;
    outputs = formula.at(seconds, arguments, input);
  }

  void copyEnd(double[] state) {
    System.arraycopy(outputs, 0, state, 0, states);
  }

  double endGap() {
    return outputs[states];
  }

  /** How far the fastest part of the robot has moved. */
  double travel() {
    return outputs[states + 1];
  }

  /** How far the path bends away from a straight line. */
  double bow() {
    return outputs[states + 3];
  }

  /**
   * How far the gap can sag, half-way, below the straight line between its values at the ends.
   *
   * <p>A chord of length d whose ends are R from a point passes it at √(R² − d²/4), which is at
   * least R − d²/4R. The path is within its bow of that chord.
   */
  double sag(double startGap) {
    double chord = outputs[states + 2];
    double nearest = reach + Math.max(0, Math.min(startGap, endGap()));
    return chord * chord / (4 * nearest) + bow();
  }

  /** The least value of the parabola that joins two gaps and sags by that much half-way. */
  static double least(double startGap, double endGap, double sag) {
    double rise = endGap - startGap;
    return Math.abs(rise) >= 4 * sag
        ? Math.min(startGap, endGap)
        : (startGap + endGap) / 2 - sag - rise * rise / (16 * sag);
  }
}
