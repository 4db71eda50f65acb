package sidestep.controller.internal.law.expression;

/** What a node of an expression computes. Conditions are the numbers 0 and 1. */
public enum Op {
  CONSTANT,
  VARIABLE,
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  NEGATE,
  /** One part of a {@link Surface}. */
  LOOKUP,
  // Each of the rest is the method of Elementary with the same name in lower case.
  SIN,
  COS,
  TAN,
  ATAN,
  ATAN2,
  EXP,
  LOG,
  SQRT,
  TANH,
  POW,
  ABS,
  MIN,
  MAX,
  SIGN,
  WRAP,
  RECIPROCAL,
  BELOW,
  UPTO;

  /** The value that a compiled kernel would give; {@code b} is ignored by a unary operation. */
  double apply(double a, double b) {
    return switch (this) {
      case CONSTANT, VARIABLE, LOOKUP -> throw new IllegalStateException(this + " is no operation");
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case NEGATE -> -a;
      case SIN -> Elementary.sin(a);
      case COS -> Elementary.cos(a);
      case TAN -> Elementary.tan(a);
      case ATAN -> Elementary.atan(a);
      case ATAN2 -> Elementary.atan2(a, b);
      case EXP -> Elementary.exp(a);
      case LOG -> Elementary.log(a);
      case SQRT -> Elementary.sqrt(a);
      case TANH -> Elementary.tanh(a);
      case POW -> Elementary.pow(a, b);
      case ABS -> Elementary.abs(a);
      case MIN -> Elementary.min(a, b);
      case MAX -> Elementary.max(a, b);
      case SIGN -> Elementary.sign(a);
      case WRAP -> Elementary.wrap(a);
      case RECIPROCAL -> Elementary.reciprocal(a);
      case BELOW -> Elementary.below(a, b);
      case UPTO -> Elementary.upto(a, b);
    };
  }
}
