package sidestep.controller.internal.navigation.task;

import java.util.Arrays;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Surface;

/**
 * A value over time, by a cubic through timed samples (Catmull and Rom's). It holds still before
 * the first sample, after the last, and between two that are equal.
 */
public final class Curve implements Surface {
  private final double[] times;
  private final double[] values;
  private final double[] slopes;

  private Curve(double[] times, double[] values) {
    this.times = times.clone();
    this.values = values.clone();
    slopes = new double[times.length];
    for (int i = 0; i < times.length; i++) {
      int before = Math.max(0, i - 1);
      int after = Math.min(times.length - 1, i + 1);
      boolean pauses =
          (before < i && values[before] == values[i]) || (after > i && values[after] == values[i]);
      slopes[i] = pauses ? 0 : (values[after] - values[before]) / (times[after] - times[before]);
    }
  }

  /** As an expression in t. There are two times or more, and they rise. */
  public static Expr through(double[] times, double[] values) {
    return Arrays.stream(values).allMatch(value -> value == values[0])
        ? Expr.constant(values[0])
        : Expr.lookup(new Curve(times, values), 0, Expr.TIME, Expr.ZERO);
  }

  @Override
  public void sample(double time, double unused, double[] parts) {
    Arrays.fill(parts, 0);
    if (!(time > times[0] && time < times[times.length - 1])) {
      parts[0] = values[time > times[0] ? times.length - 1 : 0];
      return;
    }
    int found = Arrays.binarySearch(times, time);
    int i = found >= 0 ? found : -found - 2;
    double width = times[i + 1] - times[i];
    double chord = (values[i + 1] - values[i]) / width;
    double square = (3 * chord - 2 * slopes[i] - slopes[i + 1]) / width;
    double cube = (slopes[i] + slopes[i + 1] - 2 * chord) / (width * width);
    double s = time - times[i];
    parts[0] = values[i] + s * (slopes[i] + s * (square + s * cube));
    parts[1] = slopes[i] + s * (2 * square + 3 * s * cube);
    parts[3] = 2 * square + 6 * s * cube;
  }
}
