package sidestep.controller.internal.model;

import java.util.List;
import java.util.stream.IntStream;
import sidestep.controller.internal.expression.Calculus;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.expression.Vectors;

/**
 * A body in water whose inputs are forces and torques, in SI. Its velocities are in its own axes,
 * and relative to the water.
 *
 * @param current the water's velocity in the world
 */
public record Underwater(Hull hull, List<Actuator> actuators, List<Double> current, double radius)
    implements Vehicle {
  private static final Pose POSE = RigidBody.POSE;
  private static final List<Expr> VELOCITY = Vectors.variables("vx", "vy", "vz", "wx", "wy", "wz");

  public Underwater {
    actuators = List.copyOf(actuators);
    current = List.copyOf(current);
  }

  @Override
  public Model model() {
    List<Expr> flow = current.stream().map(Expr::constant).toList();
    return Actuator.declare(actuators)
        .rates(
            POSE.position(),
            Vectors.plus(Quaternions.rotate(POSE.attitude(), VELOCITY.subList(0, 3)), flow))
        .rates(POSE.attitude(), Quaternions.rate(POSE.attitude(), VELOCITY.subList(3, 6)))
        .rates(VELOCITY, hull.accelerations(VELOCITY, Actuator.total(actuators)))
        .build();
  }

  @Override
  public Pose pose() {
    return POSE;
  }

  @Override
  public Tolerance tolerance() {
    return new Tolerance(0.1, Math.toRadians(10));
  }

  @Override
  public Tuning tune(Brief brief) {
    // The factors have no units. They come from a search over the paper's 6 g fish and a 14 kg
    // submarine, in still water and in a current.
    double reach = 10 * brief.tolerance().position();
    double horizon = 0.9 * (typicalSeconds(0, reach) + typicalSeconds(3, Math.PI / 2));
    double lever = 0.2 * reach;
    PoseCost cost = new PoseCost(POSE, brief, lever);
    Expr pose =
        cost.quadratic()
            .plus(cost.sideways(actuators).times(1.5 * reach))
            .plus(cost.undrivenTurn(actuators).times(6 * lever));
    Calculus calculus = new Calculus();
    List<Expr> rates = model().rates();
    List<Expr> overGoal =
        Vectors.of(
            3,
            i ->
                rates
                    .get(i)
                    .minus(
                        calculus.derivative(
                            brief.goal().target(POSE.position().get(i)), Expr.TIME)));
    Expr motion =
        Vectors.squaredNorm(Vectors.times(overGoal, Expr.constant(0.15 * horizon)))
            .plus(
                Vectors.squaredNorm(
                    Vectors.times(VELOCITY.subList(3, 6), Expr.constant(0.05 * reach * horizon))));
    List<Double> effort = actuators.stream().map(each -> each.effort(0.06 * reach)).toList();
    double stiffness =
        IntStream.range(0, 6)
            .mapToDouble(axis -> hull.stiffness(axis, Actuator.authority(actuators, axis)))
            .max()
            .orElseThrow();
    return new Tuning(
        new Cost(pose.plus(motion), Expr.ZERO, effort),
        horizon,
        Math.min(horizon / 32, 1 / stiffness),
        2);
  }

  /** The geometric mean, over three axes' driven ones, of the time to cover a distance. */
  private double typicalSeconds(int firstAxis, double distance) {
    return StrictMath.exp(
        IntStream.range(firstAxis, firstAxis + 3)
            .filter(axis -> Actuator.authority(actuators, axis) > 0)
            .mapToDouble(
                axis ->
                    StrictMath.log(
                        hull.secondsToCover(axis, Actuator.authority(actuators, axis), distance)))
            .average()
            .orElse(0));
  }
}
