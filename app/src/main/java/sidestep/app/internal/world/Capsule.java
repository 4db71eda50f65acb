package sidestep.app.internal.world;

import sidestep.controller.internal.perception.world.Circle;

/** A fixed thing: a wall of no thickness between two points, or a disc if they are one point. */
record Capsule(double x0, double y0, double x1, double y1, double radius) {
  /** Lets a ray that meets the very joint of two walls hit one of them. */
  private static final double OVERHANG = 1e-9;

  static Capsule wall(double x0, double y0, double x1, double y1) {
    return new Capsule(x0, y0, x1, y1, 0);
  }

  static Capsule disc(Circle circle) {
    return new Capsule(circle.x(), circle.y(), circle.x(), circle.y(), circle.radius());
  }

  boolean isDisc() {
    return radius > 0;
  }

  /** From a point to the surface; below zero inside a disc. */
  double distance(double x, double y) {
    return toSegment(x, y, x0, y0, x1, y1) - radius;
  }

  /** How far a ray goes along a unit vector before it meets this; infinite if it never does. */
  double range(double x, double y, double cos, double sin) {
    if (isDisc()) {
      return rangeToDisc(x0 - x, y0 - y, radius, cos, sin);
    }
    double across = cos * (y1 - y0) - sin * (x1 - x0);
    double share = ((x0 - x) * sin - (y0 - y) * cos) / across;
    if (!(share >= -OVERHANG && share <= 1 + OVERHANG)) {
      return Double.POSITIVE_INFINITY;
    }
    double range = ((x0 - x) * (y1 - y0) - (y0 - y) * (x1 - x0)) / across;
    return range >= 0 ? range : Double.POSITIVE_INFINITY;
  }

  /** The range from the origin to a disc at (x, y), which is 0 from inside it. */
  static double rangeToDisc(double x, double y, double radius, double cos, double sin) {
    double along = x * cos + y * sin;
    double aside = x * sin - y * cos;
    if (Math.abs(aside) > radius) {
      return Double.POSITIVE_INFINITY;
    }
    double halfChord = Math.sqrt(radius * radius - aside * aside);
    return along + halfChord < 0 ? Double.POSITIVE_INFINITY : Math.max(0, along - halfChord);
  }

  /** The distance from a point to the segment from a to b. */
  static double toSegment(double x, double y, double ax, double ay, double bx, double by) {
    double dx = bx - ax;
    double dy = by - ay;
    double along = (x - ax) * dx + (y - ay) * dy;
    double share = along > 0 ? Math.min(1, along / (dx * dx + dy * dy)) : 0;
    double awayX = x - ax - share * dx;
    double awayY = y - ay - share * dy;
    return Math.sqrt(awayX * awayX + awayY * awayY);
  }
}
