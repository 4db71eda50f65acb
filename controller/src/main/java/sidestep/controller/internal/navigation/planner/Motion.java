package sidestep.controller.internal.navigation.planner;

import java.util.List;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.navigation.vehicle.Robot;

/** The outputs of the formula that says where a robot is and how it moves, after x, y and z. */
public final class Motion {
  static final int HEADING = Path.HEADING;

  /** Over the ground, along the heading. */
  public static final int SPEED = 4;

  public static final int TURN_RATE = 5;

  /** The water's velocity along x, with y next. */
  public static final int CURRENT = 6;

  private Motion() {}

  static Supplier<Formula> compile(Robot robot) {
    Model model = robot.model();
    PoseStates pose = robot.pose();
    List<Expr> position = padded(pose.position(), 3);
    Calculus calculus = new Calculus();
    Expr speed = pose.forwardSpeed(model);
    // What drifts astern has no gear to stay in.
    Expr driven = robot.vehicle().current().isEmpty() ? speed : speed.max(Expr.ZERO);
    return Formula.compile(
        model.states(),
        model.inputs(),
        Vectors.concat(
            Vectors.concat(
                position, List.of(pose.heading(), driven, model.rateOf(pose.heading(), calculus))),
            padded(robot.vehicle().current(), 2)));
  }

  private static List<Expr> padded(List<Expr> values, int size) {
    return Vectors.of(size, i -> i < values.size() ? values.get(i) : Expr.ZERO);
  }
}
