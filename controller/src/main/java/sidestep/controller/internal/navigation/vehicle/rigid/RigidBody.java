package sidestep.controller.internal.navigation.vehicle.rigid;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.model.Quaternions;
import sidestep.controller.internal.navigation.vehicle.Actuator;
import sidestep.controller.internal.navigation.vehicle.HandControl;
import sidestep.controller.internal.navigation.vehicle.PoseCost;
import sidestep.controller.internal.navigation.vehicle.Tuning;
import sidestep.controller.internal.navigation.vehicle.TuningRequest;
import sidestep.controller.internal.navigation.vehicle.Vehicle;

/** A body in space whose inputs are its speeds and rates of turn, in its own axes and in SI. */
public record RigidBody(List<Actuator> actuators, double radius) implements Vehicle {
  private static final PoseStates POSE = PoseStates.SPATIAL;

  public RigidBody {
    actuators = List.copyOf(actuators);
  }

  @Override
  public Model model() {
    List<Expr> twist = Actuator.total(actuators);
    return Actuator.declare(actuators)
        .rates(POSE.position(), Quaternions.rotate(POSE.attitude(), twist.subList(0, 3)))
        .rates(POSE.attitude(), Quaternions.rate(POSE.attitude(), twist.subList(3, 6)))
        .build();
  }

  @Override
  public PoseStates pose() {
    return POSE;
  }

  @Override
  public Tuning tune(TuningRequest request) {
    double speed = authorities(0).max().orElse(1);
    double slowestTurn = authorities(3).min().orElse(1);
    double fastestTurn = authorities(3).max().orElse(1);
    // The factors have no units. They come from a search over bodies of 0.1 to 1 m/s and 0.5 to 10
    // rad/s.
    double horizon = Math.max(1, 2.2 / slowestTurn);
    double lever = 0.1 * speed * horizon;
    PoseCost cost = new PoseCost(POSE, request, lever);
    Expr running =
        cost.quadratic()
            .plus(cost.sideways(actuators).times(9 * lever))
            .plus(cost.undrivenTurn(actuators).times(4 * lever));
    List<Double> effort = actuators.stream().map(each -> each.effort(0.025 * lever)).toList();
    return new Tuning(
        new Cost(running, Expr.ZERO, effort),
        horizon * (request.cluttered() ? 2 : 1),
        Math.min(horizon / 20, 0.5 / fastestTurn),
        2,
        2 * speed * horizon);
  }

  /** The twist is taken along the body's own axes, since nothing keeps it level. */
  @Override
  public Optional<HandControl> handControl() {
    List<Expr> twist =
        Vectors.concat(
            HandControl.TWIST.subList(0, 3), List.of(Expr.ZERO, Expr.ZERO, HandControl.TURN));
    return Optional.of(
        new HandControl(
            IntStream.of(0, 1, 2, 5)
                .mapToObj(
                    axis ->
                        new Limits(
                            -Actuator.push(actuators, axis, -1), Actuator.push(actuators, axis, 1)))
                .toList(),
            0,
            Actuator.allocate(actuators, twist, Actuator.total(actuators))));
  }

  private DoubleStream authorities(int firstAxis) {
    return IntStream.range(firstAxis, firstAxis + 3)
        .mapToDouble(axis -> Actuator.authority(actuators, axis))
        .filter(most -> most > 0);
  }
}
