package sidestep.controller.internal.law.model;

import java.util.List;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Parameter;

/**
 * The places in a run's parameters of the numbers that the law adapts as it goes. They follow those
 * by which the navigator steers, and with all at 0 the law is as it was designed.
 */
public final class Adaptive {
  /** The weight of the constraints, as a factor on the designed one, less 1. */
  public static final int CONSTRAINT_WEIGHT = 35;

  /** The weight of a derived terminal cost, as a factor on the designed one, less 1. */
  public static final int TERMINAL_WEIGHT = 34;

  /** The weight of the pushes that a search for a manoeuvre may use, as a factor, less 1. */
  public static final int RELAXATION_WEIGHT = 36;

  /** For each input, the value that holds the robot at its goal, and so costs no effort. */
  public static final int TRIM = 37;

  /** What the model lacks: a push on each state, and then the errors of its parameters. */
  public static final int MODEL_ERRORS = 49;

  /**
   * For a wheeled robot that is all that it lacks: the radians that it turns unasked in a metre.
   */
  public static final int SLIP_CURVATURE = MODEL_ERRORS;

  private Adaptive() {}

  /** The factor that a weight's place stands for. */
  public static Expr factor(int place) {
    return Parameter.at(place).plus(1);
  }

  public static List<Expr> trim(int inputs) {
    return Vectors.of(inputs, j -> Parameter.at(TRIM + j));
  }
}
