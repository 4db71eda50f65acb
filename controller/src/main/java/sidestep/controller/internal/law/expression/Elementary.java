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

  // Adding this rounds to a whole number, which is then in the lowest bits of the sum.
  private static final double ROUNDER = 0x1.8p52;

  private static final int QUARTER_TURN = 64;
  private static final int TURN = 4 * QUARTER_TURN;

  /** The sines at even steps round a turn. Its quarters mirror each other exactly. */
  private static final double[] SINES = new double[TURN];

  static {
    for (int k = 0; k < TURN; k++) {
      int fromZero = Math.min(k % (TURN / 2), TURN / 2 - k % (TURN / 2));
      SINES[k] = (k <= TURN / 2 ? 1 : -1) * StrictMath.sin(fromZero * (2 * Math.PI / TURN));
    }
  }

  private Elementary() {}

  /** The absolute error is under 1e-15. */
  public static double sin(double x) {
    return Math.abs(x) > LARGEST_REDUCIBLE ? StrictMath.sin(x) : shiftedSine(x, 0);
  }

  /** The absolute error is under 1e-15. */
  public static double cos(double x) {
    return Math.abs(x) > LARGEST_REDUCIBLE ? StrictMath.cos(x) : shiftedSine(x, QUARTER_TURN);
  }

  /**
   * sin(a + r) = sin a·cos r + cos a·sin r, with a from the table and Taylor's series for the small
   * r. The sine and the cosine of one angle share all but the last line.
   */
  private static double shiftedSine(double x, int shift) {
    double rounded = x * (TURN / 2.0 / Math.PI) + ROUNDER;
    double halfTurns = (rounded - ROUNDER) * (2.0 / TURN);
    double r = x - halfTurns * PI_HEAD - halfTurns * PI_MIDDLE - halfTurns * PI_TAIL;
    double s = r * r;
    double sine = r + r * s * (-1 / 6.0 + s * (1 / 120.0));
    double cosineLessOne = s * (-1 / 2.0 + s * (1 / 24.0 - s * (1 / 720.0)));
    int k = (int) Double.doubleToRawLongBits(rounded) + shift;
    double at = SINES[k & (TURN - 1)];
    return at + (at * cosineLessOne + SINES[(k + QUARTER_TURN) & (TURN - 1)] * sine);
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
