package sidestep.controller.internal.law.expression;

/**
 * Local simplification of arithmetic. Signs move outward, where a sum absorbs them, and a constant
 * factor stands first, so that equal quantities tend to get equal forms.
 */
final class Algebra {
  private Algebra() {}

  /** At least one operand is not a constant. */
  static Expr simplify(Op op, Expr a, Expr b) {
    return switch (op) {
      case ADD -> sum(a, b);
      case SUBTRACT -> sum(a, b.negated());
      case MULTIPLY -> b.isConstant() ? product(b, a) : product(a, b);
      case DIVIDE -> quotient(a, b);
      default -> a.op() == Op.NEGATE ? a.operand(0) : Expr.node(Op.NEGATE, a);
    };
  }

  private static Expr sum(Expr a, Expr b) {
    if (a.is(0) || b.is(0)) {
      return a.is(0) ? b : a;
    }
    if (unscaled(a).equals(unscaled(b))) {
      return unscaled(a).times(factor(a) + factor(b));
    }
    double common = Math.abs(factor(a));
    if (common != 1 && common == Math.abs(factor(b))) {
      Expr first = unscaled(a).times(Math.signum(factor(a)));
      return first.plus(unscaled(b).times(Math.signum(factor(b)))).times(common);
    }
    if (isNegative(a)) {
      return isNegative(b)
          ? commutative(Op.ADD, a.negated(), b.negated()).negated()
          : Expr.node(Op.SUBTRACT, b, a.negated());
    }
    return isNegative(b) ? Expr.node(Op.SUBTRACT, a, b.negated()) : commutative(Op.ADD, a, b);
  }

  /** Only {@code a} may be a constant. */
  private static Expr product(Expr a, Expr b) {
    if (a.is(0) || a.is(1)) {
      return a.is(0) ? a : b;
    }
    if (isNegative(a)) {
      return a.negated().times(b).negated();
    }
    if (isNegative(b)) {
      return a.times(b.negated()).negated();
    }
    if (a.isConstant()) {
      return isScaled(b) ? b.operand(1).times(a.times(b.operand(0))) : Expr.node(Op.MULTIPLY, a, b);
    }
    return commutative(Op.MULTIPLY, a, b);
  }

  private static Expr quotient(Expr a, Expr b) {
    if (b.isConstant()) {
      return a.times(1 / b.value());
    }
    return a.is(0) ? a : Expr.node(Op.DIVIDE, a, b);
  }

  private static Expr commutative(Op op, Expr a, Expr b) {
    return a.hashCode() <= b.hashCode() ? Expr.node(op, a, b) : Expr.node(op, b, a);
  }

  private static boolean isNegative(Expr e) {
    return e.op() == Op.NEGATE || (e.isConstant() && e.value() < 0);
  }

  private static boolean isScaled(Expr e) {
    return e.op() == Op.MULTIPLY && e.operand(0).isConstant();
  }

  // Every expression is factor(e) · unscaled(e).
  private static double factor(Expr e) {
    if (e.op() == Op.NEGATE) {
      return -factor(e.operand(0));
    }
    return isScaled(e) ? e.operand(0).value() : 1;
  }

  private static Expr unscaled(Expr e) {
    if (e.op() == Op.NEGATE) {
      return unscaled(e.operand(0));
    }
    return isScaled(e) ? e.operand(1) : e;
  }
}
