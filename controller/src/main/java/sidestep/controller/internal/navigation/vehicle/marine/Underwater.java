package sidestep.controller.internal.navigation.vehicle.marine;

import java.util.List;
import java.util.Optional;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.model.Quaternions;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.navigation.vehicle.Actuator;
import sidestep.controller.internal.navigation.vehicle.HandControl;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.navigation.vehicle.Tuning;
import sidestep.controller.internal.navigation.vehicle.TuningRequest;
import sidestep.controller.internal.navigation.vehicle.Vehicle;

/**
 * A body in water whose inputs are forces and torques, in SI. Its velocities are in its own axes,
 * and relative to the water.
 *
 * @param water the water's velocity in the world
 */
public record Underwater(Hull hull, List<Actuator> actuators, List<Double> water, double radius)
    implements Vehicle {
  private static final PoseStates POSE = PoseStates.SPATIAL;
  static final Tolerance TOLERANCE = new Tolerance(0.1, Math.toRadians(10));
  static final List<Expr> VELOCITY = Vectors.variables("vx", "vy", "vz", "wx", "wy", "wz");

  public Underwater {
    actuators = List.copyOf(actuators);
    water = List.copyOf(water);
  }

  @Override
  public Model model() {

    return Actuator.declare(actuators)
        .rates(
            POSE.position(),
            Vectors.plus(Quaternions.rotate(POSE.attitude(), VELOCITY.subList(0, 3)), current()))
        .rates(POSE.attitude(), Quaternions.rate(POSE.attitude(), VELOCITY.subList(3, 6)))
        .rates(VELOCITY, hull.accelerations(VELOCITY, Actuator.total(actuators)))
        .build();
  }

  @Override
  public PoseStates pose() {
    return POSE;
  }

  @Override
  public Tolerance tolerance() {
    return TOLERANCE;
  }

  @Override
  public Tuning tune(TuningRequest request) {
    return new MarineTuning(hull, actuators)
        .tune(request, radius(), POSE, model().rates().subList(0, 3), VELOCITY.subList(3, 6));
  }

  @Override
  public double topSpeed() {
    return hull.topSpeed(actuators) + water.stream().reduce(0.0, StrictMath::hypot);
  }

  @Override
  public List<Expr> brake() {
    return new MarineTuning(hull, actuators).brake(VELOCITY);
  }

  @Override
  public Optional<Handling> handling(Tolerance tolerance) {
    return marine().handling(radius, tolerance, 2 / hull.stiffness(actuators));
  }

  @Override
  public Optional<HandControl> handControl() {
    return handControl(maxTilt());
  }

  @Override
  public Optional<HandControl> handControl(double maxTilt) {
    return Optional.of(MarineHandControl.of(this, marine(), VELOCITY, POSE.attitude(), maxTilt));
  }

  @Override
  public List<Expr> trackingErrors(double seconds) {
    return marine().errors(model(), VELOCITY, seconds);
  }

  @Override
  public double maxTilt() {
    return marine().maxTilt();
  }

  private MarineHandling marine() {
    return new MarineHandling(hull, actuators(), pose(), 0);
  }

  @Override
  public List<Expr> current() {
    return water.stream().map(Expr::constant).toList();
  }
}
