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
 */
public record Constraint(String name, Expr gap, double scale, double slack, String complaint) {
  /** The share of its range by which a bound may be passed. */
  private static final double BOUND_SLACK = 0.01;

  /** Rounding alone may pass a constraint by this share of its scale. */
  private static final double ROUNDING = 1e-6;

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
    return ends(state, range, BOUND_SLACK, complaint);
  }

  /** The two ends of a fence, which the plan keeps and the loop trips on. */
  public static List<Constraint> fence(Expr state, Limits range) {
    return ends(state, range, 0, "");
  }

  /** The most that a body leans from level, which the plan keeps and nothing trips on. */
  public static Constraint tilt(PoseStates pose, double radians) {
    // The plan begins to mind at two thirds of it.
    return new Constraint(
        "max_tilt", Expr.constant(radians).minus(pose.tilt()), 8 * radians, 0, "");
  }

  private static List<Constraint> ends(Expr state, Limits range, double slack, String complaint) {
    double width = range.upper() - range.lower();
    return Stream.of(state.minus(range.lower()), Expr.constant(range.upper()).minus(state))
        .filter(unused -> width > 0)
        .map(gap -> new Constraint(state.name(), gap, width, slack * width, complaint))
        .toList();
  }

  public boolean isJudged() {
    return !complaint.isEmpty();
  }
}
