package sidestep.bench.faults.site;

import sidestep.controller.internal.perception.world.Transform;

/**
 * A robot's true shape from above, in its own axes: a rectangle, grown all round by a radius. A
 * round robot's rectangle is a point.
 */
public record Outline(double back, double front, double halfWidth, double radius) {
  public static Outline round(double radius) {
    return new Outline(0, 0, 0, radius);
  }

  public boolean isRound() {
    return corner() == 0;
  }

  /** The point of the outline that leads, for a robot that moves at a bearing from its heading. */
  Transform foremost(Transform at, double bearing) {
    double cos = Math.cos(bearing);
    double sin = Math.sin(bearing);
    double toSide =
        isRound()
            ? 0
            : Math.min((cos > 0 ? front : back) / Math.abs(cos), halfWidth / Math.abs(sin));
    return at.then((toSide + radius) * cos, (toSide + radius) * sin, 0);
  }

  /** From the robot's position to the furthest corner of the rectangle. */
  public double corner() {
    return Math.hypot(Math.max(back, front), halfWidth);
  }

  /** The radius of the circle that the robot turns in. */
  public double reach() {
    return corner() + radius;
  }

  /** The distance to a point, which is given in the robot's axes. */
  public double gapTo(double ahead, double left) {
    return Math.hypot(
            Math.max(0, Math.max(ahead - front, -back - ahead)),
            Math.max(0, Math.abs(left) - halfWidth))
        - radius;
  }
}
