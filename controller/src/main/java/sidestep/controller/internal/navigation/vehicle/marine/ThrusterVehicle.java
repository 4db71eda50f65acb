package sidestep.controller.internal.navigation.vehicle.marine;

import static sidestep.controller.internal.law.model.PoseStates.HEADING;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Limits;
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
import sidestep.controller.internal.perception.estimate.WorldStates;

/**
 * A submarine or a boat, derived from where its thrusters are, in SI. Its velocities are in its own
 * axes and relative to the water. The current is among its states, so that an estimator can learn
 * it.
 *
 * @param lift buoyancy less weight, in N
 * @param righting the torque when it lies on its side, in N·m
 * @param afloat whether it keeps level on the surface, and so has a heading and no depth
 */
public record ThrusterVehicle(
    Hull hull,
    List<Thruster> thrusters,
    double lift,
    double righting,
    boolean afloat,
    double radius)
    implements Vehicle {
  /**
   * {@code position} is from the centre of mass; {@code direction} is the unit vector of a positive
   * push.
   */
  public record Thruster(
      String name, List<Double> position, List<Double> direction, Limits limits) {
    public Actuator actuator() {
      IntToDoubleFunction torque =
          i ->
              position.get((i + 1) % 3) * direction.get((i + 2) % 3)
                  - position.get((i + 2) % 3) * direction.get((i + 1) % 3);
      return new Actuator(
          name,
          limits,
          Stream.concat(direction.stream(), IntStream.range(0, 3).mapToDouble(torque).boxed())
              .toList());
    }
  }

  public ThrusterVehicle {
    thrusters = List.copyOf(thrusters);
  }

  public List<Actuator> actuators() {
    return thrusters.stream().map(Thruster::actuator).toList();
  }

  @Override
  public PoseStates pose() {
    return afloat ? PoseStates.PLANAR : PoseStates.SPATIAL;
  }

  /**
   * The speeds along the body's axes and then about them. Those that a boat does not have are zero.
   */
  public List<Expr> velocity() {
    return Vectors.of(6, i -> afloat && i >= 2 && i <= 4 ? Expr.ZERO : Underwater.VELOCITY.get(i));
  }

  @Override
  public List<Expr> current() {
    return List.of(
        Expr.variable("current_x"),
        Expr.variable("current_y"),
        afloat ? Expr.ZERO : Expr.variable("current_z"));
  }

  @Override
  public List<Expr> currentStates() {
    return current().subList(0, pose().position().size());
  }

  @Override
  public WorldStates worldStates(Model model, WorldStates pose) {
    return pose.withVector(
        model.states().indexOf(current().get(0)), model.states().indexOf(current().get(1)));
  }

  @Override
  public double drift() {
    return 0.1;
  }

  public List<Expr> quaternion() {
    return afloat ? Quaternions.fromAngles(HEADING, Expr.ZERO, Expr.ZERO) : pose().attitude();
  }

  /** The world's up, in the body's axes. */
  public List<Expr> up() {
    return Quaternions.rotate(Quaternions.conjugate(quaternion()), Vectors.constants(0, 0, 1));
  }

  @Override
  public Model model() {
    List<Expr> velocity = velocity();
    List<Expr> flow = velocity.subList(0, 3);
    // Buoyancy lifts it and rights it. Unequal added masses also turn it broadside: Munk's moment
    // Mv × v.
    List<Expr> momentum = Vectors.of(3, i -> flow.get(i).times(hull.inertia().get(i)));
    List<Expr> torque =
        Vectors.plus(
            Vectors.cross(Vectors.constants(0, 0, righting), up()), Vectors.cross(momentum, flow));
    List<Expr> wrench =
        Vectors.plus(
            Actuator.total(actuators()),
            Vectors.concat(Vectors.times(up(), Expr.constant(lift)), torque));

    PoseStates pose = pose();
    Model.Builder model =
        Actuator.declare(actuators())
            .rates(pose.position(), groundVelocity())
            .rates(
                pose.attitude(),
                afloat
                    ? velocity.subList(5, 6)
                    : Quaternions.rate(pose.attitude(), velocity.subList(3, 6)));
    List<Expr> accelerations = hull.accelerations(velocity, wrench);
    IntStream.range(0, 6)
        .filter(i -> !velocity.get(i).is(0))
        .forEach(i -> model.rate(velocity.get(i), accelerations.get(i)));
    current().stream().filter(part -> !part.is(0)).forEach(part -> model.rate(part, Expr.ZERO));
    return model.build();
  }

  private List<Expr> groundVelocity() {
    return Vectors.plus(Quaternions.rotate(quaternion(), velocity().subList(0, 3)), current())
        .subList(0, pose().position().size());
  }

  @Override
  public Tolerance tolerance() {
    return Underwater.TOLERANCE;
  }

  @Override
  public Tuning tune(TuningRequest request) {
    Tuning tuning =
        new MarineTuning(hull, actuators())
            .tune(request, radius(), pose(), groundVelocity(), velocity().subList(3, 6));

    return new Tuning(
        tuning.cost(),
        tuning.horizon(),
        Math.min(tuning.step(), rockingStep()),
        tuning.sweeps(),
        tuning.range());
  }

  /**
   * The thrust that cancels its buoyancy and the current, as nearly as it can. It fights the
   * righting moment only for a goal that leans.
   */
  @Override
  public List<Expr> trim(Goal goal) {
    List<Expr> back = Quaternions.conjugate(quaternion());
    List<Expr> flow = Quaternions.rotate(back, Vectors.times(current(), Expr.constant(-1)));
    List<Expr> force = Vectors.of(3, i -> hull.drag(i, flow.get(i)).minus(up().get(i).times(lift)));
    List<Expr> upAtGoal =
        afloat || !goal.hasAttitude(pose())
            ? Vectors.constants(0, 0, 1)
            : Graph.substitute(
                up(), pose().attitude(), pose().attitude().stream().map(goal::target).toList());
    List<Expr> torque = Vectors.cross(upAtGoal, Vectors.constants(0, 0, righting));
    return Actuator.allocate(actuators(), Vectors.concat(force, torque), velocity());
  }

  /** In still water. */
  @Override
  public double topSpeed() {
    return hull.topSpeed(actuators());
  }

  @Override
  public List<Expr> brake() {
    return new MarineTuning(hull, actuators()).brake(velocity());
  }

  @Override
  public Optional<Handling> handling(Tolerance tolerance) {
    return marine()
        .handling(radius, tolerance, Math.min(2 / hull.stiffness(actuators()), 2 * rockingStep()));
  }

  @Override
  public Optional<HandControl> handControl() {
    return handControl(maxTilt());
  }

  @Override
  public Optional<HandControl> handControl(double maxTilt) {
    return Optional.of(MarineHandControl.of(this, marine(), velocity(), quaternion(), maxTilt));
  }

  @Override
  public List<Expr> trackingErrors(double seconds) {
    return marine().errors(model(), velocity(), seconds);
  }

  @Override
  public double maxTilt() {
    return marine().maxTilt();
  }

  private MarineHandling marine() {
    return new MarineHandling(hull, actuators(), pose(), righting);
  }

  /** A step must follow its rocking, at √(righting / inertia) radians a second. */
  private double rockingStep() {
    return 0.5
        / (afloat
            ? 0
            : Math.sqrt(righting / Math.min(hull.inertia().get(3), hull.inertia().get(4))));
  }
}
