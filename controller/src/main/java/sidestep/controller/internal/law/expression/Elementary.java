package sidestep.controller.internal.law.expression;

/**
 * The functions that kernels call. None allocates, and each gives the same bits on every processor,
 * which {@code Math.sin} and its kin do not promise.
 */
public final class Elementary {
  // π in three parts. The first two have 24 significant bits, so a whole multiple of each is exact.
  private static final double PI_HEAD = (float) Math.PI;
  private static final double PI_MIDDLE = (float) (Math.PI - PI_HEAD);
  private static final double PI_TAIL = (Math.PI - PI_HEAD - PI_MIDDLE) + 1.2246467991473532e-16;
  private static final double LARGEST_REDUCIBLE = 1e6;

  // Adding this rounds to a whole number, whose parity is then the lowest bit of the sum.
  private static final double ROUNDER = 0x1.8p52;

  private Elementary() {}

  /** sin(kπ + r) = ±sin r, by Taylor's series on |r| ≤ π/2. The absolute error is under 1e-15. */
  public static double sin(double x) {
    if (Math.abs(x) > LARGEST_REDUCIBLE) {
      return StrictMath.sin(x);
    }
    double rounded = x * (1 / Math.PI) + ROUNDER;
    double r = remainder(x, rounded - ROUNDER);
    double s = r * r;
    double s2 = s * s;
    double s4 = s2 * s2;
    double low = (-1 / 6.0 + s * (1 / 120.0)) + s2 * (-1 / 5040.0 + s * (1 / 362880.0));
    double middle =
        (-1 / 39916800.0 + s * (1 / 6227020800.0))
            + s2 * (-1 / 1307674368000.0 + s * (1 / 355687428096000.0));
    double high = -1 / 121645100408832000.0 + s * (1 / 51090942171709440000.0);
    return negateIfOdd(r + r * s * (low + s4 * (middle + s4 * high)), rounded);
  }

  /** As {@link #sin}. */
  public static double cos(double x) {
    if (Math.abs(x) > LARGEST_REDUCIBLE) {
      return StrictMath.cos(x);
    }
    double rounded = x * (1 / Math.PI) + ROUNDER;
    double r = remainder(x, rounded - ROUNDER);
    double s = r * r;
    double s2 = s * s;
    double s4 = s2 * s2;
    double low = (-1 / 2.0 + s * (1 / 24.0)) + s2 * (-1 / 720.0 + s * (1 / 40320.0));
    double middle =
        (-1 / 3628800.0 + s * (1 / 479001600.0))
            + s2 * (-1 / 87178291200.0 + s * (1 / 20922789888000.0));
    double high = -1 / 6402373705728000.0 + s * (1 / 2432902008176640000.0);
    return negateIfOdd(1 + s * (low + s4 * (middle + s4 * high)), rounded);
  }

  private static double remainder(double x, double halfTurns) {
    return x - halfTurns * PI_HEAD - halfTurns * PI_MIDDLE - halfTurns * PI_TAIL;
  }

  private static double negateIfOdd(double value, double rounded) {
    long sign = Double.doubleToRawLongBits(rounded) << 63;
    return Double.longBitsToDouble(Double.doubleToRawLongBits(value) ^ sign);
  }

  public static double tan(double x) {
    return sin(x) / cos(x);
  }

  public static double atan(double x) {
    return StrictMath.atan(x);
  }

  public static double atan2(double y, double x) {
    // Adding zero turns −0 into 0, so that the answer does not depend on how y was simplified.
    return StrictMath.atan2(y + 0.0, x + 0.0);
  }

  public static double exp(double x) {
    return StrictMath.exp(x);
  }

  public static double log(double x) {
    return StrictMath.log(x);
  }

  public static double sqrt(double x) {
    return Math.sqrt(x);
  }

  public static double tanh(double x) {
    return StrictMath.tanh(x);
  }

  /** Written out because {@code StrictMath.pow} allocates on Java 17. */
  public static double pow(double base, double exponent) {
    if (exponent == 0) {
      return 1;
    }
    if (base < 0 && exponent == Math.rint(exponent)) {
      return (exponent % 2 == 0 ? 1 : -1) * exp(exponent * log(-base));
    }
    return exp(exponent * log(base));
  }

  public static double abs(double x) {
    return Math.abs(x);
  }

  public static double min(double a, double b) {
    return Math.min(a, b);
  }

  public static double max(double a, double b) {
    return Math.max(a, b);
  }

  public static double sign(double x) {
    return Math.signum(x);
  }

  /** An angle brought into [−π, π]. */
  public static double wrap(double radians) {
    return radians - 2 * Math.PI * Math.rint(radians * (1 / (2 * Math.PI)));
  }

  /** 1/x, but 0 at 0: at the tip of a cone such as hypot(x, y) the slope is taken to be level. */
  public static double reciprocal(double x) {
    return x == 0 ? 0 : 1 / x;
  }

  public static double below(double a, double b) {
    return a < b ? 1 : 0;
  }

  public static double upto(double a, double b) {
    return a <= b ? 1 : 0;
  }
}
