package sidestep.controller.internal.navigation.vehicle;

import java.util.List;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Limits;

/**
 * How a vehicle is driven by hand. The command is a twist: the speeds ahead, to the left and
 * upward, and the rate of turn about the vertical, all over the ground and in SI.
 *
 * @param ranges of each part of the twist; {@link #NEVER} for one that the vehicle lacks
 * @param turnRadius of its tightest turn; 0 if it turns on the spot
 * @param inputs that follow the twist, in {@link #TWIST}, the states and the inputs in force
 */
public record HandControl(List<Limits> ranges, double turnRadius, List<Expr> inputs) {
  public static final List<String> AXES = List.of("forward", "sideways", "vertical", "turn");
  public static final List<Expr> TWIST = Vectors.unknowns("twist", AXES.size());
  public static final Expr FORWARD = TWIST.get(0);
  public static final Expr SIDEWAYS = TWIST.get(1);
  public static final Expr VERTICAL = TWIST.get(2);
  public static final Expr TURN = TWIST.get(3);
  public static final Limits NEVER = new Limits(0, 0);

  public HandControl {
    ranges = List.copyOf(ranges);
    inputs = List.copyOf(inputs);
  }

  public boolean has(int axis) {
    return ranges.get(axis).reach() > 0;
  }

  /** The most of a part of the {@link #TWIST}, either way. */
  public double reach(Expr part) {
    return ranges.get(TWIST.indexOf(part)).reach();
  }

  /** Scales a twist into the ranges, so that its curve is kept. A way that it cannot go is cut. */
  public double[] limited(double[] twist) {
    double excess = 1;
    for (int axis = 0; axis < twist.length; axis++) {
      double bound = twist[axis] > 0 ? ranges.get(axis).upper() : ranges.get(axis).lower();
      excess = bound == 0 ? excess : Math.max(excess, twist[axis] / bound);
    }
    double[] limited = new double[twist.length];
    for (int axis = 0; axis < twist.length; axis++) {
      limited[axis] = ranges.get(axis).clamp(twist[axis] / excess) + 0.0;
    }
    return limited;
  }
}
