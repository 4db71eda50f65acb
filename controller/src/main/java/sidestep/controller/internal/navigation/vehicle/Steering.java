package sidestep.controller.internal.navigation.vehicle;

import sidestep.controller.internal.law.expression.Elementary;

/**
 * What limits the arcs of a steered vehicle.
 *
 * @param turnRadius at full lock
 * @param rate of the steering angle, in radians a second
 */
public record Steering(double turnRadius, double wheelbase, double rate) {
  /** The steering angle that gives a curvature. */
  public double angle(double curvature) {
    return Elementary.atan(wheelbase * curvature);
  }
}
