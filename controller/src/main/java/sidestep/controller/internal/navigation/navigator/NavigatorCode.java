package sidestep.controller.internal.navigation.navigator;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.navigation.constraint.ConstraintMonitor;
import sidestep.controller.internal.navigation.follower.Setpoints;
import sidestep.controller.internal.navigation.follower.UnplannedObstacles;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.LiveWorld;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.estimate.Doubt;

/**
 * The compiled parts of a {@link Navigator}, which threads share.
 *
 * @param planned whether the law keeps a plan; single needles may roam before they come home
 * @param errors gives the {@link GoalErrors}
 * @param rates gives the model's
 */
public record NavigatorCode(
    Course course,
    boolean planned,
    Supplier<Formula> errors,
    Supplier<Formula> rates,
    Function<double[], UnplannedObstacles> unplanned,
    List<Expr> brake,
    Supplier<ConstraintMonitor> constraints) {
  public static NavigatorCode compile(Course course, boolean planned) {
    Robot robot = course.task().robot();
    Model model = robot.model();
    return new NavigatorCode(
        course,
        planned,
        GoalErrors.compile(course),
        Formula.compile(model.states(), model.inputs(), model.rates()),
        UnplannedObstacles.compile(course),
        robot.vehicle().brake(),
        ConstraintMonitor.compile(course.task()));
  }

  /**
   * The parameters that aim a robot in a state as if it had no reference, for a look at its cost.
   */
  public double[] aimFrom(double[] state, double[] input) {
    Setpoints setpoints = new Setpoints(course);
    RouteFollower follower =
        new RouteFollower(this, setpoints, new LiveWorld(course, setpoints.parameters()), false);
    follower.follow(course.planner().orDirect(state, Doubt.NONE), 0);
    follower.leavePath();
    follower.steer(state, state, input, 0);
    setpoints.unwindAim(state);
    return setpoints.parameters();
  }
}
