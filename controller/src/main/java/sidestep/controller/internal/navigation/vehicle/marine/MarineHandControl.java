package sidestep.controller.internal.navigation.vehicle.marine;

import java.util.Collections;
import java.util.List;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.Quaternions;
import sidestep.controller.internal.navigation.vehicle.Actuator;
import sidestep.controller.internal.navigation.vehicle.HandControl;
import sidestep.controller.internal.navigation.vehicle.Vehicle;

/** Thrust that holds a hull level and at a twist over the ground. */
final class MarineHandControl {
  /** Per second, for the speeds and for the lean. */
  private static final double GAIN = 1.5 * MarineTuning.BANDWIDTH;

  private static final double LEVELLING = GAIN / 3;

  private MarineHandControl() {}

  /**
   * For Mv̇ = f(v) + F and a wanted v*, it asks for F = M·k·(v* − v) − f. On each axis f is taken
   * at that axis's v* and the others' v, so that drag still damps and Munk's moment is cancelled.
   * Rolling and pitching get no f, which would cancel the moment that rights the hull.
   *
   * @param velocity the states along and about the body's axes; zero for those that it lacks
   * @param attitude a quaternion, in the states
   */
  static HandControl of(
      Vehicle vehicle, MarineHandling hull, List<Expr> velocity, List<Expr> attitude) {
    Model model = vehicle.model();
    List<Expr> up = vehicle.pose().up();
    // It slows down to change its depth, and begins that only as it does slow down.
    double share = 1 / hull.mostSurgeTimesHeave();
    Expr climbing = HandControl.VERTICAL.abs().times(share);
    Expr forward =
        HandControl.FORWARD.over(climbing.times(HandControl.FORWARD.abs()).max(Expr.ONE));
    Expr vertical = HandControl.VERTICAL.over(climbing.times(velocity.get(0).abs()).max(Expr.ONE));
    List<Expr> linear =
        Vectors.minus(
            Vectors.plus(
                List.of(forward, HandControl.SIDEWAYS, Expr.ZERO), Vectors.times(up, vertical)),
            Quaternions.rotate(Quaternions.conjugate(attitude), vehicle.current()));
    List<Expr> angular =
        Vectors.plus(
            Vectors.times(up, HandControl.TURN),
            Vectors.cross(Vectors.constants(0, 0, LEVELLING), up));
    List<Expr> wanted = Vectors.concat(linear, angular);

    List<Expr> idle = Collections.nCopies(model.inputs().size(), Expr.ZERO);
    Calculus calculus = new Calculus();
    List<Expr> wrench =
        Vectors.of(
            6,
            axis -> {
              Expr speed = velocity.get(axis);
              boolean leans = axis == 3 || axis == 4;
              Expr unpushed =
                  leans || speed.is(0)
                      ? Expr.ZERO
                      : Graph.substitute(
                          model.rateOf(speed, calculus),
                          Vectors.concat(List.of(speed), model.inputs()),
                          Vectors.concat(List.of(wanted.get(axis)), idle));
              Expr feedback = wanted.get(axis).minus(speed).times(GAIN);
              return feedback.minus(unpushed).times(hull.hull().inertia().get(axis));
            });
    List<Limits> ranges = hull.handRanges(vehicle.radius(), vehicle.tolerance());
    return new HandControl(ranges, 0, Actuator.allocate(hull.actuators(), wrench, velocity));
  }
}
