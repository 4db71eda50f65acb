package sidestep.controller.internal.perception.costmap;

import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.world.Transform;

/**
 * A scan's beams in the world's axes. A few beams in a row that did not come back are left out as
 * dropouts, and a longer run of them is open space, unless the map has a wall there. Then they are
 * dark: something has swallowed them, anywhere on their way. A workspace for one thread.
 */
final class Rays {
  /** Dropouts span no more than this angle. */
  private static final double DROPOUT = Math.toRadians(3.5);

  private static final int PARTS = 7;

  private double[] values = {};
  private int count;
  private double step;

  Rays of(Beams beams, Transform pose, MappedWalls walls) {
    values = values.length < PARTS * beams.count() ? new double[PARTS * beams.count()] : values;
    double cos = Elementary.cos(pose.heading());
    double sin = Elementary.sin(pose.heading());
    count = 0;
    step = beams.step();
    for (int beam = 0; beam < beams.count(); ) {
      int end = beam + 1;
      while (!beams.hit(beam) && end < beams.count() && !beams.hit(end)) {
        end++;
      }
      boolean kept =
          beams.hit(beam)
              || end - beam > beams.count() / 4
              || Math.abs(Elementary.wrap(beams.bearing(end - 1) - beams.bearing(beam))) > DROPOUT;
      for (; kept && beam < end; beam++) {
        double x = beams.x(beam, 0);
        double y = beams.y(beam, 0);
        double alongX = beams.x(beam, 1) - x;
        double alongY = beams.y(beam, 1) - y;
        int at = PARTS * count++;
        values[at] = pose.x() + cos * x - sin * y;
        values[at + 1] = pose.y() + sin * x + cos * y;
        values[at + 2] = cos * alongX - sin * alongY;
        values[at + 3] = sin * alongX + cos * alongY;
        values[at + 4] = beams.hit(beam) ? beams.range(beam) : Double.POSITIVE_INFINITY;
        values[at + 5] = beams.share(beam);
        values[at + 6] = beams.hit(beam) ? Double.POSITIVE_INFINITY : walls.along(this, count - 1);
      }
      beam = end;
    }
    return this;
  }

  int count() {
    return count;
  }

  /** The usual angle from one beam to the next. */
  double step() {
    return step;
  }

  /** How far through the turn it was measured, from 0 to 1. */
  double share(int ray) {
    return values[PARTS * ray + 5];
  }

  boolean isDark(int ray) {
    return Double.isFinite(toWall(ray));
  }

  /** How far a dark ray should have gone. */
  double toWall(int ray) {
    return values[PARTS * ray + 6];
  }

  /** Infinite if it did not come back. */
  double range(int ray) {
    return values[PARTS * ray + 4];
  }

  double x(int ray, double distance) {
    return values[PARTS * ray] + distance * values[PARTS * ray + 2];
  }

  double y(int ray, double distance) {
    return values[PARTS * ray + 1] + distance * values[PARTS * ray + 3];
  }

  /** The chord between two rays at a metre, which for a small angle is the angle. */
  double spread(int ray, int other) {
    double dx = values[PARTS * ray + 2] - values[PARTS * other + 2];
    double dy = values[PARTS * ray + 3] - values[PARTS * other + 3];
    return Math.sqrt(dx * dx + dy * dy);
  }
}
