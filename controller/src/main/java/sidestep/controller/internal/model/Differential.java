package sidestep.controller.internal.model;

import java.util.List;
import sidestep.controller.internal.expression.Expr;

/**
 * Two driven wheels on one axle, in SI. The inputs are the wheels' rim speeds, and both limits
 * apply to each wheel.
 */
public record Differential(
    double wheelRadius, double trackWidth, double radius, double maxSpeed, double maxAcceleration)
    implements Vehicle {
  private static final Expr X = Expr.variable("x");
  private static final Expr Y = Expr.variable("y");
  private static final Expr HEADING = Expr.variable("heading");

  // The factors below have no units. They come from a search over robots of 90 to 380 mm track, 0.3
  // to 2 m/s and lags of up to 200 ms, and time to park changes little within a factor of two.
  private static final double SIDEWAYS_WEIGHT = 12;
  private static final double SHARPNESS = 0.6;
  private static final double EFFORT = 0.1;

  @Override
  public Model model() {
    Expr left = Expr.variable("left");
    Expr right = Expr.variable("right");
    Expr speed = left.plus(right).times(0.5);
    return Model.builder()
        .input(left, Limits.symmetric(maxSpeed))
        .input(right, Limits.symmetric(maxSpeed))
        .rate(X, speed.times(HEADING.cos()))
        .rate(Y, speed.times(HEADING.sin()))
        .rate(HEADING, right.minus(left).over(trackWidth))
        .build();
  }

  @Override
  public Pose pose() {
    return new Pose(List.of(X, Y), List.of(HEADING));
  }

  @Override
  public Tolerance tolerance() {
    return new Tolerance(0.01, Math.toRadians(2));
  }

  @Override
  public double maxInputRate() {
    return maxAcceleration;
  }

  @Override
  public Tuning tune(Goal goal, Tolerance tolerance, Emphasis emphasis) {
    double rampSeconds = Math.max(maxSpeed / maxAcceleration, InputRamp.SHORTEST_SECONDS);
    // Long enough to reach full speed, turn by a radian or two, and stop again.
    double horizon = 2.4 * rampSeconds + 1.2 * trackWidth / maxSpeed;
    double step = Math.min(horizon / 20, rampSeconds / InputRamp.STEPS_PER_RAMP);
    double effort = Math.pow(EFFORT * maxSpeed * rampSeconds, 2);
    Cost cost =
        new Cost(runningCost(goal, tolerance, emphasis), Expr.ZERO, List.of(effort, effort));
    return new Tuning(cost, horizon, step, 2);
  }

  /** In square metres: an angle counts as the arc that it sweeps at one track width. */
  private Expr runningCost(Goal goal, Tolerance tolerance, Emphasis emphasis) {
    Expr dx = goal.error(X);
    Expr dy = goal.error(Y);
    Expr squaredDistance = dx.squared().plus(dy.squared());
    Expr turn = goal.error(HEADING).wrapped().times(trackWidth);
    Expr facing = goal.target(HEADING);
    Expr squaredSideways =
        goal.has(HEADING)
            ? dy.times(facing.cos()).minus(dx.times(facing.sin())).squared()
            : squaredDistance;
    // Closing a sideways gap s takes a manoeuvre of size √s, whose quadratic cost grows as s.
    // Against
    // a gain of s² it stops paying when s is small: the dead band. A cost that is linear in s keeps
    // paying, and rounding its tip at the tolerance puts the dead band well inside that.
    double tip = SHARPNESS * tolerance.position();
    Expr sideways = squaredSideways.plus(tip * tip).sqrt().minus(tip);
    return squaredDistance
        .times(emphasis.position())
        .plus(turn.squared().times(emphasis.heading()))
        .plus(sideways.times(SIDEWAYS_WEIGHT * trackWidth * emphasis.sideways()));
  }
}
