package sidestep.controller.internal.navigation.navigator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Op;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.model.Quaternions;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.task.Task;

/**
 * The outputs of the formula that says how a robot stands to its target. After those named come the
 * target's x, y, z and heading.
 */
final class GoalErrors {
  /**
   * The error as a share of the tolerances; huge while being there would not count, and 0 when
   * idle.
   */
  static final int MISS = 0;

  /** 1 if the run's own condition for arriving holds. */
  static final int WHEN = 1;

  static final int DISTANCE = 2;
  static final int ANGLE = 3;

  private static final double HUGE = 1e9;

  private GoalErrors() {}

  public static Supplier<Formula> compile(Course course) {
    Task task = course.task();
    PoseStates pose = task.robot().pose();
    Expr early =
        task.when().isPresent()
            ? Expr.ONE
            : Expr.of(Op.BELOW, Expr.TIME, Expr.constant(task.goalRestsAt()));
    List<Expr> own =
        outputs(
            task, task.goal(), pose, early.times(HUGE), task.when().orElse(Expr.ZERO), Expr.ONE);
    List<Expr> other =
        outputs(
            task,
            Setpoint.TARGET_X.goal(pose, task.robot().vehicle().derivesCost()),
            pose,
            Expr.ZERO,
            Expr.ZERO,
            Expr.ONE.minus(Setpoint.ANY_ATTITUDE.variable()));
    List<Expr> either = new ArrayList<>(own);
    if (course.hasOtherTargets()) {
      IntStream.range(0, own.size())
          .forEach(i -> either.set(i, Setpoint.OTHER_TARGET.choose(own.get(i), other.get(i))));
      either.set(MISS, Setpoint.IDLE.choose(either.get(MISS), Expr.ZERO));
    }

    either.set(
        MISS,
        either
            .get(MISS)
            .plus(Setpoint.UNDER_WAY.variable().times(course.tracking().isPresent() ? HUGE : 0)));
    return Formula.compile(task.robot().model().states(), List.of(), either);
  }

  private static List<Expr> outputs(
      Task task, Goal goal, PoseStates pose, Expr extraMiss, Expr when, Expr faced) {
    Expr distance = goal.distance(pose);
    Expr angle = goal.angle(pose).times(faced);
    Expr miss =
        distance
            .over(
                Expr.ONE
                    .minus(Setpoint.POSITION_USED.variable())
                    .times(task.tolerance().position()))
            .max(
                angle.over(
                    Expr.ONE
                        .minus(Setpoint.HEADING_USED.variable())
                        .times(task.tolerance().heading())));
    List<Expr> target =
        Vectors.of(
            3,
            axis ->
                axis < pose.position().size() ? goal.target(pose.position().get(axis)) : Expr.ZERO);
    return Vectors.concat(
        List.of(miss.plus(extraMiss), when, distance, angle),
        Vectors.concat(target, List.of(heading(goal, pose))));
  }

  private static Expr heading(Goal goal, PoseStates pose) {
    List<Expr> q = pose.attitude().stream().map(goal::target).toList();
    if (!pose.hasQuaternion()) {
      return q.isEmpty() ? Expr.ZERO : q.get(0);
    }
    List<Expr> ahead = Quaternions.rotate(q, Vectors.constants(1, 0, 0));
    return Expr.of(Op.ATAN2, ahead.get(1), ahead.get(0));
  }
}
