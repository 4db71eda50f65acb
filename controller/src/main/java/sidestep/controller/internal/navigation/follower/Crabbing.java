package sidestep.controller.internal.navigation.follower;

import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.navigation.path.Progress;
import sidestep.controller.internal.navigation.planner.Motion;
import sidestep.controller.internal.navigation.vehicle.Handling;

/**
 * Turns a hull's reference into a current, so that its way through the water is bow first.
 * Allocates nothing.
 */
final class Crabbing {
  /** A boat heads into a current as if it had at least this share of its speed. */
  private static final double STEERAGE = 0.2;

  /** The share of its rate of turn at which it does so. */
  private static final double TURN_RATE = 0.4;

  private final Handling handling;
  private double currentX;
  private double currentY;

  Crabbing(Handling handling) {
    this.handling = handling;
  }

  /** Takes the outputs of {@link Motion}. */
  void observe(double[] robot) {
    currentX = robot[Motion.CURRENT];
    currentY = robot[Motion.CURRENT + 1];
  }

  double flow() {
    return Math.sqrt(currentX * currentX + currentY * currentY);
  }

  /** How fast the current runs to the right of a heading. */
  double flowAcross(double heading) {
    return currentX * Elementary.sin(heading) - currentY * Elementary.cos(heading);
  }

  /**
   * Moves an angle from the path's heading on for a time. No hull holds its place across a current
   * while it turns, so a turn has none.
   */
  double advance(double angle, Progress at, double seconds) {
    if (currentX == 0 && currentY == 0) {
      return 0;
    }
    double heading = at.get(Path.HEADING);
    double cos = Elementary.cos(heading);
    double sin = Elementary.sin(heading);
    double forward = at.slope(0) * cos + at.slope(1) * sin;
    double gear = forward < -1e-3 ? -1 : 1;
    double along = forward * at.speed() - currentX * cos - currentY * sin;
    double wanted =
        Elementary.atan2(
            gear * flowAcross(heading), Math.max(gear * along, STEERAGE * handling.speed()));
    double straightness = 1 - handling.lever() * Math.abs(at.slope(Path.HEADING));
    double most = TURN_RATE * handling.speed() / handling.lever() * seconds;
    return angle + Math.max(-most, Math.min(most, straightness * wanted - angle));
  }
}
