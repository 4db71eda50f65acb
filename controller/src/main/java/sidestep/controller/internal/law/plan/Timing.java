package sidestep.controller.internal.law.plan;

/**
 * How often a law runs and how it looks ahead, in seconds.
 *
 * @param step the interval of the prediction: a whole multiple or a whole fraction of the period
 */
public record Timing(double period, double horizon, double step) {
  private static final double ROUNDING = 1e-6;

  public Timing {
    if (!(period > 0 && horizon > 0 && step > 0 && fits(step, period))) {
      throw new IllegalArgumentException(
          "times must be positive, and the step a whole multiple or fraction of the period");
    }
  }

  public static boolean fits(double step, double period) {
    double ratio = Math.max(step / period, period / step);
    return Math.abs(ratio - Math.rint(ratio)) < ROUNDING * ratio;
  }

  /** The longest step that fits the period and is no longer than the one wanted. */
  public static double stepNear(double wanted, double period) {
    return wanted >= period
        ? period * Math.floor(wanted / period + ROUNDING)
        : period / Math.ceil(period / wanted - ROUNDING);
  }

  /** The number of intervals in the horizon, which covers at least one period. */
  public int steps() {
    return (int) Math.max(stepsPerTick(), Math.rint(horizon / step));
  }

  /** The number of intervals that begin within a period. */
  public int stepsPerTick() {
    return (int) Math.max(1, Math.rint(period / step));
  }
}
