package sidestep.controller.internal.navigation.cover;

import sidestep.controller.internal.law.expression.Elementary;

/** A point of a stroke, or of the trail that a robot has left. */
public record Point(double x, double y) {
  public double distance(Point other) {
    return Math.sqrt((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y));
  }

  Point toward(Point other, double share) {
    return new Point(x + share * (other.x - x), y + share * (other.y - y));
  }

  double bearing(Point other) {
    return Elementary.atan2(other.y - y, other.x - x);
  }

  /** To the nearest point between two others. */
  public double distance(Point from, Point to) {
    double dx = to.x - from.x;
    double dy = to.y - from.y;
    double toward = (x - from.x) * dx + (y - from.y) * dy;
    return distance(from.toward(to, toward <= 0 ? 0 : Math.min(1, toward / (dx * dx + dy * dy))));
  }
}
