package sidestep.controller.internal.navigation.design;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Op;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.constraint.Avoidance;
import sidestep.controller.internal.navigation.navigator.Course;
import sidestep.controller.internal.navigation.navigator.Reference;
import sidestep.controller.internal.navigation.navigator.Setpoint;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.world.Disc;
import sidestep.controller.internal.perception.world.Obstacle;

/**
 * The cost of being off a {@link Reference}: a sum of squares of errors, each a length. An error in
 * a speed counts as the distance that it would add up to in the settling time, so the law closes an
 * error in about that time, and needs no other feed-forward.
 */
final class TrackingCost {
  /** How many settling times there are in a horizon. */
  static final double SETTLINGS = 5;

  /** Feedback that is to settle in fewer periods than this would ring. */
  private static final double LEAST_PERIODS = 2.4;

  /**
   * One that is dead ahead counts as this share of its size to the left, and so is passed there.
   */
  private static final double KEEP_RIGHT = 0.1;

  /** The depth into an obstacle's margin counts as this many times that distance off the path. */
  private static final double OBSTACLE_DEPTH = 10;

  /** Speed above the cruise counts as this many times as much of any other error in speed. */
  private static final double SPEEDING = 5;

  private TrackingCost() {}

  static double settlingSeconds(Handling handling, double period) {
    return Math.max(handling.horizon() / SETTLINGS, LEAST_PERIODS * period);
  }

  static List<Expr> errors(Course course, Handling handling, Timing timing) {
    Robot robot = course.task().robot();
    Model model = robot.model();
    PoseStates pose = robot.pose();
    double settling = settlingSeconds(handling, timing.period());
    Calculus calculus = new Calculus();
    List<Expr> errors = new ArrayList<>();
    List<Expr> off = new ArrayList<>();
    List<Expr> velocity = new ArrayList<>();
    for (int axis = 0; axis < pose.position().size(); axis++) {
      Reference wanted = Reference.of(axis, timing);
      off.add(pose.position().get(axis).minus(wanted.value()));
      velocity.add(wanted.rate());
    }

    Reference heading = Reference.of(Path.HEADING, timing);
    Expr holding = holding(handling, velocity, heading.rate());
    for (int axis = 0; axis < off.size(); axis++) {
      Expr weight = axis < 2 ? holding : Expr.ONE;
      errors.add(off.get(axis).times(weight));
      errors.add(
          model
              .rateOf(pose.position().get(axis), calculus)
              .minus(velocity.get(axis))
              .times(weight)
              .times(settling));
    }

    Expr cos = heading.value().cos();
    Expr sin = heading.value().sin();
    Expr forward = velocity.get(0).times(cos).plus(velocity.get(1).times(sin));
    // At speed, an error in the heading soon becomes one across the path.
    Expr lever =
        forward
            .abs()
            .times(settling)
            .plus(handling.isSteered() ? handling.arcRadius() / 2 : handling.lever());
    Expr turn = pose.heading().minus(heading.value());
    turn = pose.hasQuaternion() ? turn.times(0.5).wrapped().times(2) : turn;
    // Beside the path, the heading to have points back at it. A slow robot would not see that pay.
    Expr across = off.get(1).times(cos).minus(off.get(0).times(sin));
    Expr gear = Expr.of(Op.TANH, forward.times(settling).over(lever).times(20));
    Expr back =
        handling.strafes()
            ? Expr.ZERO
            : Expr.of(Op.ATAN, across.over(lever)).times(gear).times(holding).times(0.7);
    errors.add(turn.plus(back).times(lever));
    errors.add(
        model.rateOf(pose.heading(), calculus).minus(heading.rate()).times(lever).times(settling));

    // A robot that lags must not make up for it above its cruise speed.
    Expr speed =
        Vectors.norm(pose.position().stream().map(axis -> model.rateOf(axis, calculus)).toList());
    errors.add(
        speed.minus(Setpoint.CRUISE_SPEED.variable()).max(Expr.ZERO).times(SPEEDING * settling));
    errors.addAll(robot.vehicle().trackingErrors(settling));
    Vectors.minus(model.inputs(), robot.vehicle().permittedInputs())
        .forEach(excess -> errors.add(excess.times(3 * settling)));
    errors.addAll(depths(course, cos, sin));
    return errors.stream().filter(each -> !each.is(0)).toList();
  }

  /**
   * The share of its weight that the position keeps. A hull drifts while it turns across a current,
   * and one that minded that would never turn.
   */
  private static Expr holding(Handling handling, List<Expr> velocity, Expr turnRate) {
    if (!handling.drifts()) {
      return Expr.ONE;
    }
    double slow = handling.speed() / 10;
    Expr turning = turnRate.abs().times(handling.lever()).over(Vectors.norm(velocity).plus(slow));
    return Expr.ONE.over(turning.squared().times(Setpoint.FLOW.variable()).times(1 / slow).plus(1));
  }

  /** Into the margins of the obstacles that no path is planned round. */
  private static List<Expr> depths(Course course, Expr cos, Expr sin) {
    List<Expr> depths = new ArrayList<>();
    for (Avoidance.Hazard hazard : course.avoidance().hazards()) {
      Obstacle obstacle = hazard.obstacle().filter(each -> each.pillar().isEmpty()).orElse(null);
      if (obstacle == null || !course.avoidance().steers()) {
        continue;
      }
      for (Disc part : course.task().robot().footprint().discs()) {
        List<Expr> off =
            Graph.substitute(
                obstacle.offset(part),
                List.of(Expr.TIME),
                List.of(Expr.TIME.plus(Setpoint.LEAD.variable())));
        double reach = obstacle.radius() + part.radius();
        Expr along = off.get(0).times(cos).plus(off.get(1).times(sin));
        Expr across = off.get(1).times(cos).minus(off.get(0).times(sin)).minus(KEEP_RIGHT * reach);
        Expr distance =
            Vectors.norm(Vectors.concat(List.of(along, across), off.subList(2, off.size())));
        depths.add(
            Expr.constant(reach + hazard.margin())
                .minus(distance)
                .max(Expr.ZERO)
                .times(OBSTACLE_DEPTH));
      }
    }
    return depths;
  }
}
