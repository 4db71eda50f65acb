package sidestep.controller.internal.navigation.vehicle;

import java.util.Collections;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Model;

/**
 * The parking terms of a robot that turns by its wheels' speeds, once a guide has brought it near.
 * They grow as the distance and the angle themselves and not as their squares, so they press on to
 * the end, and the plan is nearly the quickest.
 */
public final class WheeledParking {
  // The weights have no units. They come from a search over the robots of `sidestep drives`, and
  // time to park changes little within a factor of two.
  private static final double DISTANCE = 18;
  private static final double SIDEWAYS = 6;
  private static final double ARC = 2;

  private static final double MOTION = 0.4;

  /**
   * A shunt turns the robot, so it pays only while the sideways error is felt more finely than the
   * rest.
   */
  private static final double SIDEWAYS_TOLERANCE = 0.3;

  /** Full acceleration costs as much as being this share of a·settling² from the goal. */
  private static final double EFFORT = 0.75;

  private WheeledParking() {}

  public static Cost cost(Vehicle vehicle, TuningRequest request) {
    Handling handling = vehicle.handling(request.tolerance()).orElseThrow();
    double width = 2 * handling.lever();
    PoseCost cost = new PoseCost(vehicle.pose(), request, width);
    // Being drawn onto the goal's axis is of use only to a robot that must, and can, shunt along
    // it.
    Expr sideways =
        handling.strafes()
            ? Expr.ZERO
            : vehicle.reversesPoorly()
                ? cost.distance().plus(cost.overshoot())
                : cost.withTolerance(SIDEWAYS_TOLERANCE).sidewaysOnWheels(width);

    Expr lengths =
        cost.distance().times(DISTANCE).plus(sideways.times(SIDEWAYS)).plus(cost.arc().times(ARC));
    double effort = EFFORT * handling.acceleration() * handling.settling() * handling.settling();
    int wheels = vehicle.model().inputs().size();
    return new Cost(
        cost.quadratic().plus(lengths.times(width)),
        Expr.ZERO,
        Collections.nCopies(wheels, 2 * effort * effort / wheels));
  }

  /** Turning and reversing cost a little, so that of two quick plans the plainer one wins. */
  public static Expr motion(Vehicle vehicle, Handling handling) {
    Model model = vehicle.model();
    Expr turn = model.rateOf(vehicle.pose().heading(), new Calculus()).times(handling.lever());
    Expr astern = vehicle.pose().forwardSpeed(model).negated().max(Expr.ZERO);
    double peak = Math.min(handling.speed(), handling.acceleration() * handling.horizon() / 4);
    double seconds = 2 * handling.lever() / peak;
    return turn.squared().plus(astern.squared()).times(MOTION * seconds * seconds);
  }
}
