package sidestep.controller.internal.navigation.vehicle.differential;

import static sidestep.controller.internal.law.model.PoseStates.HEADING;
import static sidestep.controller.internal.law.model.PoseStates.X;
import static sidestep.controller.internal.law.model.PoseStates.Y;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.InputRamp;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.navigation.vehicle.Arc;
import sidestep.controller.internal.navigation.vehicle.HandControl;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.navigation.vehicle.PoseCost;
import sidestep.controller.internal.navigation.vehicle.Tuning;
import sidestep.controller.internal.navigation.vehicle.TuningRequest;
import sidestep.controller.internal.navigation.vehicle.Vehicle;
import sidestep.controller.internal.navigation.vehicle.WheeledParking;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.Predictor;
import sidestep.controller.internal.perception.reckoning.WheelKinematics;
import sidestep.controller.internal.perception.reckoning.WheelLagPredictor;
import sidestep.controller.internal.perception.world.Footprint;

/**
 * Two driven wheels on one axle, in SI. The inputs are the wheels' rim speeds, and both limits
 * apply to each wheel.
 *
 * @param maxReverse how fast the middle of the axle may go backward
 * @param lagSeconds how far the wheels are taken to lag their commands, until they have moved
 */
public record Differential(
    double wheelRadius,
    double trackWidth,
    Footprint footprint,
    double maxSpeed,
    double maxAcceleration,
    double maxReverse,
    double lagSeconds)
    implements Vehicle, WheelKinematics {

  // The factors below have no units. They come from a search over robots of 90 to 380 mm track, 0.3
  // to 2 m/s and lags of up to 200 ms, and time to park changes little within a factor of two.
  private static final double SIDEWAYS_WEIGHT = 24;

  private static final double OVERSHOOT_WEIGHT = 6;
  private static final double EFFORT = 0.1;
  private static final double RANGE = 3;

  /** A round one. */
  public Differential(
      double wheelRadius,
      double trackWidth,
      double radius,
      double maxSpeed,
      double maxAcceleration,
      double maxReverse,
      double lagSeconds) {
    this(
        wheelRadius,
        trackWidth,
        Footprint.round(List.of(X, Y), radius),
        maxSpeed,
        maxAcceleration,
        maxReverse,
        lagSeconds);
  }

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
  public double radius() {
    return footprint.radius();
  }

  @Override
  public Optional<Handling> handling(Tolerance tolerance) {
    double length = Math.max(footprint.length(), trackWidth);
    return Optional.of(
        Handling.ofWheels(
            length, new Limits(-maxReverse, maxSpeed), maxAcceleration, lever(), false));
  }

  @Override
  public Optional<HandControl> handControl() {
    Expr turn = HandControl.TURN.times(lever());
    return Optional.of(
        new HandControl(
            List.of(
                new Limits(-Math.min(maxReverse, maxSpeed), maxSpeed),
                HandControl.NEVER,
                HandControl.NEVER,
                Limits.symmetric(maxSpeed / lever())),
            0,
            List.of(HandControl.FORWARD.minus(turn), HandControl.FORWARD.plus(turn))));
  }

  @Override
  public List<Double> maxInputRates() {
    return List.of(maxAcceleration, maxAcceleration);
  }

  /** Dead reckoning from a pose, with the gyro's turns if there is one. */
  public Estimator newOdometry(double[] start, Channels channels) {
    return channels.has("turned")
        ? new GyroOdometry(start, channels)
        : new Odometry(trackWidth, start, channels);
  }

  @Override
  public Optional<Predictor> newPredictor() {
    return Optional.of(new WheelLagPredictor(this, 2, lagSeconds));
  }

  @Override
  public void roll(double[] pose, double[] speeds, double seconds) {
    Arc.follow(
        pose,
        seconds * (speeds[0] + speeds[1]) / 2,
        seconds * (speeds[1] - speeds[0]) / trackWidth);
  }

  @Override
  public double lever() {
    return trackWidth / 2;
  }

  @Override
  public boolean turnsOnTheSpot() {
    return true;
  }

  @Override
  public List<Expr> turningInputs() {
    Expr turn = model().inputs().get(1).minus(model().inputs().get(0)).times(0.5);
    return List.of(turn.negated(), turn);
  }

  @Override
  public boolean reversesPoorly() {
    return maxReverse < maxSpeed / 2;
  }

  /** Both wheels speed up alike, which keeps the turn. */
  @Override
  public List<Expr> permittedInputs() {
    List<Expr> wheels = model().inputs();
    Expr excess = Expr.ZERO.max(Vectors.sum(wheels).times(-0.5).minus(maxReverse));
    return maxReverse >= maxSpeed ? wheels : Vectors.plus(wheels, List.of(excess, excess));
  }

  @Override
  public Cost parkingCost(TuningRequest request) {
    return WheeledParking.cost(this, request);
  }

  @Override
  public Expr parkingMotion(Handling handling) {
    return WheeledParking.motion(this, handling);
  }

  @Override
  public Tuning tune(TuningRequest request) {
    double rampSeconds = Math.max(maxSpeed / maxAcceleration, InputRamp.SHORTEST_SECONDS);

    // Long enough to reach full speed, turn by a radian or two and stop; twice that to see past an
    // obstacle.
    double horizon =
        (2.4 * rampSeconds + 1.2 * trackWidth / maxSpeed) * (request.cluttered() ? 2 : 1);
    double step = Math.min(horizon / 20, rampSeconds / InputRamp.STEPS_PER_RAMP);
    double effortMeters = EFFORT * maxSpeed * rampSeconds;
    PoseCost cost = new PoseCost(pose(), request, trackWidth);
    Expr running =
        cost.quadratic()
            .plus(cost.sidewaysOnWheels(3 * trackWidth).times(SIDEWAYS_WEIGHT * trackWidth))
            .plus(cost.overshoot().times(reversesPoorly() ? OVERSHOOT_WEIGHT * trackWidth : 0));
    return new Tuning(
        new Cost(running, Expr.ZERO, Collections.nCopies(2, effortMeters * effortMeters)),
        horizon,
        step,
        2,
        Math.max(RANGE * maxSpeed * rampSeconds, 3 * trackWidth));
  }
}
