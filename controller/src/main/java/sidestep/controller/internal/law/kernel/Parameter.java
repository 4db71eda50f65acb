package sidestep.controller.internal.law.kernel;

import sidestep.controller.internal.law.expression.Expr;

/**
 * A number that can change while a robot runs, with nothing compiled again. Its owner gives it a
 * place in an array, which the run's kernels read. A kernel that is given no array reads zeros.
 */
public interface Parameter {
  /** The length of the array. */
  int PLACES = 160;

  int index();

  /** The variable that stands for a place in the array. */
  static Expr at(int index) {
    return Expr.variable("parameter#" + index);
  }

  default Expr variable() {
    return at(index());
  }

  /** One expression while this parameter is 0, and another while it is 1. */
  default Expr choose(Expr atZero, Expr atOne) {
    return atZero.equals(atOne)
        ? atZero
        : atZero.times(Expr.ONE.minus(variable())).plus(atOne.times(variable()));
  }
}
