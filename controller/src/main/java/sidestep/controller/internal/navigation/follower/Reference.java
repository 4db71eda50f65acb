package sidestep.controller.internal.navigation.follower;

import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Surface;
import sidestep.controller.internal.law.kernel.Parameter;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.path.Path;

/**
 * One channel of the pose that the law is to follow, over its horizon. It is a table in the run's
 * parameters, which a {@link PathFollower} rewrites at every tick: values and rates at even times
 * from {@link Setpoint#REFERENCE_SECONDS}, joined by cubics.
 *
 * @param channel x, y, z or the heading, as a {@link Path} numbers them
 * @param step seconds between the rows
 */
public record Reference(int channel, int rows, double step) implements Surface {
  public static Reference of(int channel, Timing timing) {
    return new Reference(channel, timing.steps() + 1, timing.step());
  }

  /** The length of the parameters that hold the table too. */
  static int places(Timing timing) {
    return at(timing.steps() + 1, 0);
  }

  /** Where a value is in the parameters. Its rate comes next. */
  static int at(int row, int channel) {
    return Parameter.PLACES + 2 * (row * Path.CHANNELS + channel);
  }

  /** The channel, as an expression in t. */
  public Expr value() {
    return Expr.lookup(this, 0, Expr.TIME, Setpoint.REFERENCE_SECONDS.variable());
  }

  public Expr rate() {
    return Expr.lookup(this, 1, Expr.TIME, Setpoint.REFERENCE_SECONDS.variable());
  }

  @Override
  public void sample(double seconds, double origin, double[] parts) {
    throw new IllegalStateException("a reference has no values outside a run");
  }

  /** A kernel keeps its last sample, so the origin must change whenever the table does. */
  @Override
  public Surface reading(double[] parameters) {
    return (seconds, origin, parts) -> sample(seconds, origin, parameters, parts);
  }

  private void sample(double seconds, double origin, double[] parameters, double[] parts) {
    double perStep = 1 / step;
    double late = (seconds - origin) * perStep;
    double u = late < 0 ? 0 : late > rows - 1 ? rows - 1 : late;
    int row = Math.min(rows - 2, (int) u);
    int from = at(row, channel);
    int to = at(row + 1, channel);
    double chord = (parameters[to] - parameters[from]) * perStep;
    double square = 3 * chord - 2 * parameters[from + 1] - parameters[to + 1];
    double cube = parameters[from + 1] + parameters[to + 1] - 2 * chord;
    double s = u - row;
    parts[0] = parameters[from] + step * s * (parameters[from + 1] + s * (square + s * cube));
    parts[1] = parameters[from + 1] + s * (2 * square + 3 * s * cube);
  }
}
