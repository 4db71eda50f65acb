package sidestep.controller.internal.navigation.vehicle.marine;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.navigation.vehicle.Actuator;
import sidestep.controller.internal.navigation.vehicle.PoseCost;
import sidestep.controller.internal.navigation.vehicle.Tuning;
import sidestep.controller.internal.navigation.vehicle.TuningRequest;

/** The cost and horizon for a vehicle in water. */
record MarineTuning(Hull hull, List<Actuator> actuators) {
  /**
   * Per second. A faster loop on the speeds would ring on the tenth of a second that real thrusters
   * lag by.
   */
  static final double BANDWIDTH = 2;

  /**
   * Derives them.
   *
   * @param groundVelocity the rate of each position state
   * @param spin the states that are rates of turn
   */
  Tuning tune(
      TuningRequest request,
      double radius,
      PoseStates pose,
      List<Expr> groundVelocity,
      List<Expr> spin) {
    // The factors have no units. They come from a search over the paper's 6 g fish and a 14 kg
    // submarine, in still water and in a current.
    // A tolerance beyond the hull's size says when it has arrived, and not that it may dawdle.
    double reach =
        10
            * Math.min(
                request.tolerance().position(), radius > 0 ? radius : Double.POSITIVE_INFINITY);
    double horizon = 0.9 * (typicalSeconds(0, reach) + typicalSeconds(3, Math.PI / 2));
    double lever = 0.2 * reach;
    PoseCost cost = new PoseCost(pose, request, lever);
    Expr away =
        cost.quadratic()
            .plus(cost.sideways(actuators).times(1.5 * reach))
            .plus(cost.undrivenTurn(actuators).times(6 * lever));
    Calculus calculus = new Calculus();
    List<Expr> overGoal =
        Vectors.minus(
            groundVelocity,
            calculus.column(
                pose.position().stream().map(request.goal()::target).toList(), Expr.TIME));
    double speedWeight = 0.15 * horizon;
    double spinWeight = 0.05 * reach * horizon;
    Expr motion =
        Vectors.squaredNorm(overGoal)
            .times(speedWeight * speedWeight)
            .plus(Vectors.squaredNorm(spin).times(spinWeight * spinWeight));
    List<Double> effort =
        actuators.stream()
            .map(
                each ->
                    each.effort(
                        Math.max(
                            0.06 * reach,
                            weighedAcceleration(each, speedWeight, spinWeight) / BANDWIDTH)))
            .toList();

    return new Tuning(
        new Cost(away.plus(motion), Expr.ZERO, effort),
        horizon,
        Math.min(horizon / 32, 1 / hull.stiffness(actuators)),
        2,
        3 * reach);
  }

  /**
   * For v̇ = a·u at a cost of (wv)² + (eu)², the best feedback has a bandwidth of w·a/e. This is
   * w·a.
   */
  private double weighedAcceleration(Actuator actuator, double speedWeight, double spinWeight) {
    return IntStream.range(0, 6)
        .mapToDouble(
            axis ->
                (axis < 3 ? speedWeight : spinWeight)
                    * actuator.effect().get(axis)
                    * actuator.limits().reach()
                    / hull.inertia().get(axis))
        .reduce(0, StrictMath::hypot);
  }

  /**
   * The time to cover a distance along the driven ones of three axes: a mean that favours the
   * strong.
   */
  private double typicalSeconds(int firstAxis, double distance) {
    double[] seconds =
        IntStream.range(firstAxis, firstAxis + 3)
            .filter(axis -> Actuator.authority(actuators, axis) > 0)
            .mapToDouble(
                axis -> hull.secondsToCover(axis, Actuator.authority(actuators, axis), distance))
            .toArray();
    // An axis that a thruster only grazes must not stretch the horizon.
    double cap = 5 * Arrays.stream(seconds).min().orElse(1);
    return StrictMath.exp(
        Arrays.stream(seconds)
            .filter(each -> each <= cap)
            .map(StrictMath::log)
            .average()
            .orElse(0));
  }

  /** Each input pushes against the motion along its own effect, within its limits. */
  List<Expr> brake(List<Expr> velocity) {
    return actuators.stream()
        .map(
            each -> {
              List<Expr> effect = each.effect().stream().map(Expr::constant).toList();
              // For v̇ = a·u, this feedback has the rate 2·BANDWIDTH.
              double response =
                  IntStream.range(0, 6)
                      .mapToDouble(
                          axis ->
                              each.effect().get(axis)
                                  * each.effect().get(axis)
                                  / hull.inertia().get(axis))
                      .sum();
              return Vectors.dot(effect, velocity)
                  .times(-2 * BANDWIDTH / response)
                  .max(Expr.constant(each.limits().lower()))
                  .min(Expr.constant(each.limits().upper()));
            })
        .toList();
  }
}
