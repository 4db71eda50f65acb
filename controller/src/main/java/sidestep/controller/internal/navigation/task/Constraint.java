package sidestep.controller.internal.navigation.task;

import java.util.List;
import java.util.stream.Stream;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.PoseStates;

/**
 * Something that must hold at all times: a gap, in the states, the inputs and t, that stays at or
 * above zero.
 *
 * @param name for results; the two ends of a bound share one
 * @param scale a large change in the gap, such as a bound's range
 * @param slack how far below zero the gap may go before the constraint is broken
 * @param complaint what to say if it is broken; empty if something else is the judge of that
 * @param maxTilt the radians that it allows if it is a {@link #tilt}, and otherwise infinity
 */
public record Constraint(
    String name, Expr gap, double scale, double slack, String complaint, double maxTilt) {
  /** The share of its range by which a bound may be passed. */
  private static final double BOUND_SLACK = 0.01;

  /** Rounding alone may pass a constraint by this share of its scale. */
  private static final double ROUNDING = 1e-6;

  /** In limits. With it, the plan begins to mind at two thirds of the limit. */
  private static final double SOFT_SCALE = 8;

  /** One that is no {@link #tilt}. */
  public Constraint(String name, Expr gap, double scale, double slack, String complaint) {
    this(name, gap, scale, slack, complaint, Double.POSITIVE_INFINITY);
  }

  /**
   * One that a user wrote. If the goal lies on it, it has a bound's slack, since no robot comes to
   * rest on a boundary exactly from one side.
   */
  public static Constraint written(
      String name, Expr gap, double scale, double gapAtGoal, String complaint) {
    boolean holdsGoal = Math.abs(gapAtGoal) < BOUND_SLACK / 2 * scale;
    return new Constraint(
        name, gap, scale, (holdsGoal ? BOUND_SLACK : ROUNDING) * scale, complaint);
  }

  /** The two ends of a state's bound. */
  public static List<Constraint> bound(Expr state, Limits range, String complaint) {
    double width = range.upper() - range.lower();
    return Stream.of(state.minus(range.lower()), Expr.constant(range.upper()).minus(state))
        .filter(unused -> width > 0)
        .map(gap -> new Constraint(state.name(), gap, width, BOUND_SLACK * width, complaint))
        .toList();
  }

  /** One side of a fence, which the plan keeps and the loop trips on. */
  public static Constraint fence(String name, Expr gap, double width) {
    return new Constraint(name, gap, width, 0, "");
  }

  /** The two limits of a motor's duty, which the plan keeps and the guard clips at. */
  public static List<Constraint> duty(String name, Expr duty) {
    return Stream.of(duty.plus(1), Expr.ONE.minus(duty))
        .map(gap -> new Constraint(name, gap, SOFT_SCALE, 0, ""))
        .toList();
  }

  /** The most that a body leans from level, which the plan keeps and nothing trips on. */
  public static Constraint tilt(PoseStates pose, double radians) {
    Expr gap = Expr.constant(radians).minus(pose.tilt());
    return new Constraint("max_tilt", gap, SOFT_SCALE * radians, 0, "", radians);
  }

  public boolean isJudged() {
    return !complaint.isEmpty();
  }
}
