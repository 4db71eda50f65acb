package sidestep.controller.internal.navigation.design;

import java.util.List;
import sidestep.controller.internal.law.costate.Curvature;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.navigation.follower.Reference;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.Tracking;
import sidestep.controller.internal.navigation.vehicle.Handling;

/**
 * The cost of a robot that may be given a guide. It is (1 − w)·Σe² + w·(the parking terms), where w
 * rises from 0 to 1 as the {@link Reference} comes to the guide's end, and is 1 throughout if there
 * is no guide. A plan sees both parts as soon as that end is within its horizon. The e are the
 * {@link TrackingErrors}.
 */
record GuideCost(Cost cost, Curvature curvature) {

  /**
   * Joins the two parts.
   *
   * @param unramped the model whose inputs are the robot's own
   * @param planned the model that the law plans with
   */
  static GuideCost of(Course course, Model unramped, Model planned, Cost parking) {
    Tracking tracking = course.tracking().orElseThrow();
    Handling handling = tracking.handling();
    List<Expr> errors = TrackingErrors.of(course.task().robot(), unramped, tracking);
    Expr share = parkingShare(tracking, Expr.TIME);
    Expr rest = Expr.ONE.minus(share);
    Expr parked =
        parking
            .running()
            .plus(course.task().robot().vehicle().parkingMotion(handling))
            .plus(parking.effortRate(planned.inputs()))
            .times(share);
    // Effort only keeps the steps well posed. Full input counts as a distance off the guide that is
    // small beside both the body and what one step of it changes.
    double effort =
        Math.min(
            handling.length() / 100,
            tracking.settling() * handling.acceleration() * tracking.timing().step() / 8);
    return new GuideCost(
        new Cost(
            Vectors.squaredNorm(errors).times(rest).plus(parked),
            Expr.ZERO,
            planned.limits().stream()
                .map(range -> 2 * effort * effort / (range.reach() * range.reach()))
                .toList(),
            parking.trimmed()),
        Curvature.aboveRoots(parked)
            .plus(
                errors.stream().map(error -> new Curvature.Square(rest.times(2), error)).toList()));
  }

  /** w. It rises over the settling time that ends at {@link Setpoint#PARKED_SECONDS}. */
  static Expr parkingShare(Tracking tracking, Expr seconds) {
    Expr since = seconds.minus(Setpoint.PARKED_SECONDS.variable()).times(1 / tracking.settling());
    return since.plus(1).max(Expr.ZERO).min(Expr.ONE).squared();
  }
}
