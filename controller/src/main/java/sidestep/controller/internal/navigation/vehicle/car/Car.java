package sidestep.controller.internal.navigation.vehicle.car;

import static sidestep.controller.internal.law.model.PoseStates.HEADING;
import static sidestep.controller.internal.law.model.PoseStates.X;
import static sidestep.controller.internal.law.model.PoseStates.Y;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Op;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.InputRamp;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.navigation.vehicle.HandControl;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.navigation.vehicle.PoseCost;
import sidestep.controller.internal.navigation.vehicle.Steering;
import sidestep.controller.internal.navigation.vehicle.Tuning;
import sidestep.controller.internal.navigation.vehicle.TuningRequest;
import sidestep.controller.internal.navigation.vehicle.Vehicle;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.Outline;

/**
 * A car with steered front wheels, in SI. Its position is the middle of the rear axle, and its
 * inputs are that point's speed and the steering angle.
 *
 * @param rearOverhang from the rear axle to the back of the body
 * @param speed the limits forward and in reverse
 */
public record Car(
    double wheelbase,
    double length,
    double width,
    double rearOverhang,
    Limits speed,
    double maxAcceleration,
    double maxSteering,
    double maxSteeringRate)
    implements Vehicle {
  private static final Expr SPEED = Expr.variable("speed");
  private static final Expr STEERING = Expr.variable("steering");

  /** Discs across the body. They stand out from its outline by a fifth of their spacing. */
  private static final int ACROSS = 3;

  /** It is affine only once {@link InputRamp} has made the steering angle a state. */
  @Override
  public Model model() {
    return Model.builder()
        .input(SPEED, speed)
        .input(STEERING, Limits.symmetric(maxSteering))
        .rate(X, SPEED.times(HEADING.cos()))
        .rate(Y, SPEED.times(HEADING.sin()))
        .rate(HEADING, SPEED.times(Expr.of(Op.TAN, STEERING)).over(wheelbase))
        .build();
  }

  @Override
  public double radius() {
    return width / 2;
  }

  @Override
  public Optional<Handling> handling(Tolerance tolerance) {
    return Optional.of(
        Handling.ofCar(
            length,
            speed,
            maxAcceleration,
            new Steering(turnRadius(), wheelbase, maxSteeringRate)));
  }

  /** The steering angle is atan(wheelbase · turn / speed). At rest the wheels stay as they are. */
  @Override
  public Optional<HandControl> handControl() {
    Expr moving = Expr.of(Op.BELOW, Expr.ZERO, HandControl.FORWARD.abs());
    Expr resting = Expr.ONE.minus(moving);
    Expr angle =
        Expr.of(
                Op.ATAN2,
                HandControl.TURN.times(HandControl.FORWARD).times(wheelbase),
                HandControl.FORWARD.squared().plus(resting))
            .max(Expr.constant(-maxSteering))
            .min(Expr.constant(maxSteering));
    return Optional.of(
        new HandControl(
            List.of(
                speed,
                HandControl.NEVER,
                HandControl.NEVER,
                Limits.symmetric(speed.reach() / turnRadius())),
            turnRadius(),
            List.of(HandControl.FORWARD, angle.plus(resting.times(STEERING)))));
  }

  private double turnRadius() {
    return wheelbase / StrictMath.tan(maxSteering);
  }

  /** One disc around each cell of a grid that lies on the body's edge. */
  @Override
  public Footprint footprint() {
    int along = (int) Math.max(2, Math.ceil(ACROSS * length / width));
    double radius = StrictMath.hypot(length / along, width / ACROSS) / 2;
    List<Circle> discs = new ArrayList<>();
    for (int i = 0; i < along; i++) {
      for (int j = 0; j < ACROSS; j += i == 0 || i == along - 1 ? 1 : ACROSS - 1) {
        double ahead = (i + 0.5) * length / along - rearOverhang;
        double left = (j + 0.5) * width / ACROSS - width / 2;
        discs.add(new Circle(ahead, left, radius));
      }
    }
    return Footprint.of(Outline.rectangle(length, width, rearOverhang), discs, radius());
  }

  @Override
  public Tolerance tolerance() {
    return new Tolerance(length / 20, Math.toRadians(3));
  }

  @Override
  public List<Double> maxInputRates() {
    return List.of(maxAcceleration, maxSteeringRate);
  }

  @Override
  public List<Expr> permittedInputs() {
    return List.of(
        -speed.lower() < speed.upper() ? Expr.constant(speed.lower()).max(SPEED) : SPEED, STEERING);
  }

  @Override
  public List<Expr> turningInputs() {
    return List.of(Expr.ZERO, STEERING);
  }

  @Override
  public boolean reversesPoorly() {
    return -speed.lower() < speed.upper() / 2;
  }

  /** The steering stays as it is, or the guard would slow the speed's fall to match its return. */
  @Override
  public List<Expr> brake() {
    return List.of(Expr.ZERO, STEERING);
  }

  @Override
  public Tuning tune(TuningRequest request) {
    double turnRadius = turnRadius();
    double speedSeconds = Math.max(speed.upper() / maxAcceleration, InputRamp.SHORTEST_SECONDS);
    double steerSeconds = Math.max(maxSteering / maxSteeringRate, InputRamp.SHORTEST_SECONDS);
    // Long enough to go back and forth, with a change of lock each time.
    double horizon = 1.6 * (speedSeconds + steerSeconds + turnRadius / speed.upper());
    double step =
        Math.max(
            horizon / 60,
            Math.min(
                horizon / 24, Math.min(speedSeconds, steerSeconds) / InputRamp.STEPS_PER_RAMP));
    // The factors come from a search over a model car and a full-sized one, in the open and in a
    // gap.
    // A car's cost is stiff across its path, and a blunter tip keeps the sweeps long.
    PoseCost cost = new PoseCost(pose(), request, turnRadius).withTolerance(2);
    Expr running =
        cost.quadratic().plus(cost.sidewaysOnWheels(3 * turnRadius).times(3 * turnRadius));
    double effort = 0.025 * turnRadius * turnRadius;
    return new Tuning(
        new Cost(running, Expr.ZERO, List.of(effort, 0.15 * effort)),
        horizon,
        step,
        3,
        Math.max(4 * turnRadius, 3 * speed.upper() * speedSeconds));
  }
}
