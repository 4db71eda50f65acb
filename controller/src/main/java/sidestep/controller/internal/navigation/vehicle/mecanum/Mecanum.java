package sidestep.controller.internal.navigation.vehicle.mecanum;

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
import sidestep.controller.internal.perception.reckoning.Predictor;
import sidestep.controller.internal.perception.reckoning.WheelKinematics;
import sidestep.controller.internal.perception.reckoning.WheelLagPredictor;
import sidestep.controller.internal.perception.world.Footprint;

/**
 * Four mecanum wheels whose top rollers make an X seen from above, in SI. The inputs are their rim
 * speeds: front left, front right, rear left and rear right. Both limits apply to each wheel.
 *
 * @param lagSeconds how far the wheels are taken to lag their commands, until they have moved
 */
public record Mecanum(
    double trackWidth,
    double wheelbase,
    Footprint footprint,
    double maxSpeed,
    double maxAcceleration,
    double lagSeconds)
    implements Vehicle, WheelKinematics {
  private static final List<Expr> WHEELS =
      Vectors.variables("front_left", "front_right", "rear_left", "rear_right");

  // The wheels' speeds split into four patterns that are at right angles to each other. Three move
  // the body. In the fourth the axles push against each other, and the rollers only scrub.
  private static final double[] FORWARD = {1, 1, 1, 1};
  private static final double[] LEFTWARD = {-1, 1, 1, -1};
  private static final double[] TURN = {-1, 1, -1, 1};
  private static final double[] SCRUB = {1, 1, -1, -1};

  // These have no units. The effort and the range are those of a two-wheeler.
  private static final double EFFORT = 0.1;
  private static final double RANGE = 3;

  @Override
  public Model model() {
    Model.Builder model = Model.builder();
    WHEELS.forEach(wheel -> model.input(wheel, Limits.symmetric(maxSpeed)));
    Expr forward = share(FORWARD);
    Expr leftward = share(LEFTWARD);
    return model
        .rate(X, forward.times(HEADING.cos()).minus(leftward.times(HEADING.sin())))
        .rate(Y, forward.times(HEADING.sin()).plus(leftward.times(HEADING.cos())))
        .rate(HEADING, share(TURN).over(lever()))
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
        Handling.ofWheels(length, Limits.symmetric(maxSpeed), maxAcceleration, lever(), true));
  }

  @Override
  public Optional<HandControl> handControl() {
    Limits speed = Limits.symmetric(maxSpeed);
    return Optional.of(
        new HandControl(
            List.of(speed, speed, HandControl.NEVER, Limits.symmetric(maxSpeed / lever())),
            0,
            Vectors.of(
                WHEELS.size(),
                wheel ->
                    HandControl.FORWARD
                        .times(FORWARD[wheel])
                        .plus(HandControl.SIDEWAYS.times(LEFTWARD[wheel]))
                        .plus(HandControl.TURN.times(TURN[wheel] * lever())))));
  }

  @Override
  public List<Double> maxInputRates() {
    return Collections.nCopies(WHEELS.size(), maxAcceleration);
  }

  /** The wheels' speeds less the part that only scrubs the rollers. */
  @Override
  public List<Expr> permittedInputs() {
    return Vectors.minus(WHEELS, Vectors.times(Vectors.constants(SCRUB), share(SCRUB)));
  }

  @Override
  public List<Expr> turningInputs() {
    return Vectors.times(Vectors.constants(TURN), share(TURN));
  }

  @Override
  public Optional<Predictor> newPredictor() {
    return Optional.of(new WheelLagPredictor(this, WHEELS.size(), lagSeconds));
  }

  @Override
  public double lever() {
    return (trackWidth + wheelbase) / 2;
  }

  @Override
  public void roll(double[] pose, double[] speeds, double seconds) {
    move(pose, speeds, seconds, seconds * share(TURN, speeds) / lever());
  }

  /** Moves a pose as the wheels would, but with a turn that something else has measured. */
  static void move(double[] pose, double[] speeds, double seconds, double turn) {
    // Steady speeds in the body's axes trace an arc, and the sideways one is a quarter turn ahead.
    double heading = pose[2];
    pose[2] = heading + Math.PI / 2;
    Arc.follow(pose, seconds * share(LEFTWARD, speeds), turn);
    pose[2] = heading;
    Arc.follow(pose, seconds * share(FORWARD, speeds), turn);
  }

  @Override
  public Cost parkingCost(TuningRequest request) {
    return WheeledParking.cost(this, request);
  }

  @Override
  public Expr parkingMotion(Handling handling) {
    return WheeledParking.motion(this, handling);
  }

  /** It can push along every axis, so a quadratic cost has no place to stall. */
  @Override
  public Tuning tune(TuningRequest request) {
    double rampSeconds = Math.max(maxSpeed / maxAcceleration, InputRamp.SHORTEST_SECONDS);
    // Long enough to reach full speed, turn by a radian and stop; twice that to see past an
    // obstacle.
    double horizon = (2.4 * rampSeconds + 1.2 * lever() / maxSpeed) * (request.cluttered() ? 2 : 1);
    double effortMeters = EFFORT * maxSpeed * rampSeconds;
    List<Double> effort = Collections.nCopies(WHEELS.size(), effortMeters * effortMeters / 2);
    return new Tuning(
        new Cost(new PoseCost(pose(), request, lever()).quadratic(), Expr.ZERO, effort),
        horizon,
        Math.min(horizon / 20, rampSeconds / InputRamp.STEPS_PER_RAMP),
        2,
        Math.max(RANGE * maxSpeed * rampSeconds, 3 * lever()));
  }

  private static Expr share(double[] pattern) {
    return Vectors.dot(Vectors.constants(pattern), WHEELS).over(WHEELS.size());
  }

  private static double share(double[] pattern, double[] speeds) {
    double sum = 0;
    for (int wheel = 0; wheel < pattern.length; wheel++) {
      sum += pattern[wheel] * speeds[wheel];
    }
    return sum / pattern.length;
  }
}
