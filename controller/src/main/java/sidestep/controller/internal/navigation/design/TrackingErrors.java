package sidestep.controller.internal.navigation.design;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.navigation.follower.Reference;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.navigation.planner.Tracking;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.navigation.vehicle.Robot;

/**
 * How far a robot is from its {@link Reference}, as lengths. An error in a speed counts as the
 * distance that it would add up to in the settling time, so the law closes an error in about that
 * time, and needs no other feed-forward.
 */
final class TrackingErrors {
  /** Leaving the tube or the gear counts as this many times as much, and speeding twice that. */
  private static final double FORBIDDEN = 5;

  /** The share of their weight that the line and the heading keep at the most slack. */
  private static final double WITH_SLACK = 0.25;

  /**
   * The radians by which it turns back for each lever that it is off the line. More would
   * overshoot.
   */
  private static final double TURN_BACK = 0.7;

  /** The gear counts in full once the reference covers a lever in this many settling times. */
  private static final double GEAR_SHARPNESS = 20;

  private final Handling handling;
  private final double settling;
  private final Model model;
  private final PoseStates pose;
  private final Calculus calculus = new Calculus();
  private final Reference heading;

  /**
   * The robot's position less the reference's, and then their velocities, along the world's axes.
   */
  private final List<Expr> off = new ArrayList<>();

  private final List<Expr> velocity = new ArrayList<>();
  private final List<Expr> wanted = new ArrayList<>();

  private TrackingErrors(PoseStates pose, Model model, Tracking tracking) {
    this.pose = pose;
    this.model = model;
    handling = tracking.handling();
    settling = tracking.settling();
    heading = Reference.of(Path.HEADING, tracking.timing());
    for (int axis = 0; axis < pose.position().size(); axis++) {
      Reference channel = Reference.of(axis, tracking.timing());
      off.add(pose.position().get(axis).minus(channel.value()));
      velocity.add(model.rateOf(pose.position().get(axis), calculus));
      wanted.add(channel.rate());
    }
  }

  /** {@code model} is the one whose inputs are the robot's own. */
  static List<Expr> of(Robot robot, Model model, Tracking tracking) {
    TrackingErrors errors = new TrackingErrors(robot.pose(), model, tracking);
    return Stream.of(
            errors.ofPosition(),
            errors.ofHeading(),
            errors.forbidden(),
            robot.vehicle().trackingErrors(tracking.settling()))
        .flatMap(List::stream)
        .filter(each -> !each.is(0))
        .toList();
  }

  private List<Expr> ofPosition() {
    List<Expr> errors = new ArrayList<>();
    for (List<Expr> error :
        List.of(off, Vectors.times(Vectors.minus(velocity, wanted), Expr.constant(settling)))) {
      errors.add(along(error).times(positionWeight()));
      errors.add(across(error).times(positionWeight()).times(lineWeight()));
      errors.addAll(error.subList(2, error.size()));
    }
    return errors;
  }

  private List<Expr> ofHeading() {
    Expr turn = pose.heading().minus(heading.value());
    turn = pose.hasQuaternion() ? turn.times(0.5).wrapped().times(2) : turn;
    // Beside the path, the heading to have points back at it. A slow robot would not see that pay.
    Expr back =
        handling.strafes()
            ? Expr.ZERO
            : saturated(across(off).over(lever()), Math.PI / 2)
                .times(gear())
                .times(positionWeight())
                .times(lineWeight())
                .times(TURN_BACK);
    Expr turnRate = model.rateOf(pose.heading(), calculus).minus(heading.rate());
    return Vectors.times(
        List.of(turn.plus(back), turnRate.times(settling)), lever().times(lineWeight()));
  }

  /**
   * A robot that lags must not make up for it by speeding, by cutting across, or in the wrong gear.
   * A hull that drifts cannot help the last two.
   */
  private List<Expr> forbidden() {
    List<Expr> excesses = new ArrayList<>();
    excesses.add(
        Vectors.norm(velocity)
            .minus(Setpoint.CRUISE_SPEED.variable().max(Vectors.norm(wanted)))
            .times(2 * settling));
    if (!handling.drifts()) {
      // Cutting across gains in proportion to the lag, so the narrower the tube is beside that, the
      // stiffer its wall.
      Expr tube = Setpoint.TUBE.variable().max(Expr.constant(handling.length() / 100));
      double lag =
          settling * Math.min(handling.speed(), handling.acceleration() * handling.horizon() / 2);
      excesses.add(across(off).abs().minus(tube).times(Expr.constant(lag).over(tube).sqrt()));
      excesses.add(pose.forwardSpeed(model).times(gear()).times(-settling));
    }
    return excesses.stream().map(each -> each.max(Expr.ZERO).times(FORBIDDEN)).toList();
  }

  private Expr along(List<Expr> vector) {
    return vector
        .get(0)
        .times(heading.value().cos())
        .plus(vector.get(1).times(heading.value().sin()));
  }

  private Expr across(List<Expr> vector) {
    return vector
        .get(1)
        .times(heading.value().cos())
        .minus(vector.get(0).times(heading.value().sin()));
  }

  /** The length of a radian. At speed, an error in the heading soon becomes one across the path. */
  private Expr lever() {
    return along(wanted)
        .abs()
        .times(settling)
        .plus(handling.isSteered() ? handling.arcRadius() / 2 : handling.lever());
  }

  /** 1 while the reference goes ahead, and −1 while it goes astern. */
  private Expr gear() {
    return saturated(along(wanted).times(settling).over(lever()).times(GEAR_SHARPNESS), 1);
  }

  private static Expr lineWeight() {
    return Expr.ONE.minus(Setpoint.SLACK.variable().times(1 - WITH_SLACK));
  }

  /**
   * The share of its weight that the position keeps. A hull drifts while it turns across a current,
   * and one that minded that would never turn.
   */
  private Expr positionWeight() {
    if (!handling.drifts()) {
      return Expr.ONE;
    }
    double slow = handling.speed() / 10;
    Expr turning =
        heading.rate().abs().times(handling.lever()).over(Vectors.norm(wanted).plus(slow));
    return Expr.ONE.over(turning.squared().times(Setpoint.FLOW.variable()).times(1 / slow).plus(1));
  }

  /** A value that is itself while it is small, and never reaches a limit. */
  private static Expr saturated(Expr value, double limit) {
    return value.times(limit).over(value.squared().plus(limit * limit).sqrt());
  }
}
