package sidestep.controller.internal.model;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.expression.Op;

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
  private static final Expr X = Expr.variable("x");
  private static final Expr Y = Expr.variable("y");
  private static final Expr HEADING = Expr.variable("heading");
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
  public Pose pose() {
    return new Pose(List.of(X, Y), List.of(HEADING));
  }

  @Override
  public double radius() {
    return width / 2;
  }

  public double turnRadius() {
    return wheelbase / StrictMath.tan(maxSteering);
  }

  /** One disc around each cell of a grid that lies on the body's edge. */
  @Override
  public List<Disc> body() {
    int along = (int) Math.max(2, Math.ceil(ACROSS * length / width));
    double radius = StrictMath.hypot(length / along, width / ACROSS) / 2;
    List<Disc> discs = new ArrayList<>();
    for (int i = 0; i < along; i++) {
      for (int j = 0; j < ACROSS; j += i == 0 || i == along - 1 ? 1 : ACROSS - 1) {
        double ahead = (i + 0.5) * length / along - rearOverhang;
        double left = (j + 0.5) * width / ACROSS - width / 2;
        discs.add(
            new Disc(
                List.of(
                    X.plus(HEADING.cos().times(ahead)).minus(HEADING.sin().times(left)),
                    Y.plus(HEADING.sin().times(ahead)).plus(HEADING.cos().times(left))),
                radius));
      }
    }
    return discs;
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

  /** The steering stays as it is. */
  @Override
  public List<Expr> brake() {
    return List.of(Expr.ZERO, STEERING);
  }

  @Override
  public Tuning tune(Brief brief) {
    double turnRadius = turnRadius();
    double speedSeconds = Math.max(speed.upper() / maxAcceleration, InputRamp.SHORTEST_SECONDS);
    double steerSeconds = Math.max(maxSteering / maxSteeringRate, InputRamp.SHORTEST_SECONDS);
    // Long enough to go back and forth, with a change of lock each time.
    double horizon = K.k("ch", 3) * (speedSeconds + steerSeconds + turnRadius / speed.upper());
    double step =
        Math.max(
            horizon / 60,
            Math.min(
                horizon / K.k("n", 30),
                Math.min(speedSeconds, steerSeconds) / InputRamp.STEPS_PER_RAMP));
    PoseCost cost =
        new PoseCost(
            pose(),
            new Brief(
                brief.goal(),
                new Tolerance(
                    K.k("tip", 1) * brief.tolerance().position(), brief.tolerance().heading()),
                brief.emphasis(),
                brief.cluttered() && K.k("clut", 1) > 0),
            K.k("cl", 1) * turnRadius);
    Expr running =
        cost.quadratic()
            .plus(cost.sidewaysOnWheels(3 * turnRadius).times(K.k("cs", 12) * turnRadius));
    double effortMeters = K.k("ce", 0.1) * turnRadius;
    return new Tuning(
        new Cost(
            running,
            Expr.ZERO,
            List.of(effortMeters * effortMeters, K.k("se", 1) * effortMeters * effortMeters)),
        horizon,
        step,
        (int) K.k("cw", 3),
        Math.max(K.k("cr", 4) * turnRadius, 3 * speed.upper() * speedSeconds));
  }
}
