package sidestep.controller.internal.navigation.vehicle.marine;

import java.util.List;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.navigation.vehicle.Actuator;

/**
 * How water resists a body, on each of the six axes of {@link Actuator#AXES}, in SI.
 *
 * @param inertia three masses and three moments of inertia, each with the water that moves along
 * @param linearDrag force or torque for each unit of speed
 * @param quadraticDrag force or torque for each unit of speed squared
 */
public record Hull(List<Double> inertia, List<Double> linearDrag, List<Double> quadraticDrag) {
  public Hull {
    inertia = List.copyOf(inertia);
    linearDrag = List.copyOf(linearDrag);
    quadraticDrag = List.copyOf(quadraticDrag);
  }

  /** The accelerations under a force and torque, at a velocity through the water, in body axes. */
  List<Expr> accelerations(List<Expr> velocity, List<Expr> wrench) {
    List<Expr> momentum = Vectors.of(6, i -> velocity.get(i).times(inertia.get(i)));
    List<Expr> spin = velocity.subList(3, 6);
    // Mv̇ = Mv × ω + F and Jω̇ = Jω × ω + T, as in the paper, less the drag.
    List<Expr> turning =
        Vectors.concat(
            Vectors.cross(momentum.subList(0, 3), spin),
            Vectors.cross(momentum.subList(3, 6), spin));
    return Vectors.of(
        6,
        i ->
            turning
                .get(i)
                .plus(wrench.get(i))
                .minus(drag(i, velocity.get(i)))
                .over(inertia.get(i)));
  }

  /** The force or torque against a speed. */
  public Expr drag(int axis, Expr speed) {
    return speed.abs().times(quadraticDrag.get(axis)).plus(linearDrag.get(axis)).times(speed);
  }

  /** How steeply drag rises with speed, at the top speed under a push. */
  private double dragSlope(int axis, double push) {
    return Math.sqrt(Math.pow(linearDrag.get(axis), 2) + 4 * quadraticDrag.get(axis) * push);
  }

  /** The speed through the water at which drag balances full push; infinite with no drag. */
  double topSpeed(List<Actuator> actuators) {
    double speed = 0;
    for (int axis = 0; axis < 3; axis++) {
      speed = Math.hypot(speed, steadySpeed(axis, Actuator.authority(actuators, axis)));
    }
    return speed;
  }

  /** The fastest that any speed settles under full push, per second. */
  double stiffness(List<Actuator> actuators) {
    return IntStream.range(0, 6)
        .mapToDouble(
            axis -> dragSlope(axis, Actuator.authority(actuators, axis)) / inertia.get(axis))
        .max()
        .orElseThrow();
  }

  /** The root of q·v² + l·v = push, in the form that holds for q = 0 too. */
  double steadySpeed(int axis, double push) {
    return push > 0 ? 2 * push / (linearDrag.get(axis) + dragSlope(axis, push)) : 0;
  }

  /** About how long it takes to cover a distance or an angle from rest to rest. */
  double secondsToCover(int axis, double push, double distance) {
    double secondsPerUnit = (linearDrag.get(axis) + dragSlope(axis, push)) / (2 * push);
    return Math.hypot(
        2 * Math.sqrt(distance * inertia.get(axis) / push), distance * secondsPerUnit);
  }
}
