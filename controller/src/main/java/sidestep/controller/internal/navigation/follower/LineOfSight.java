package sidestep.controller.internal.navigation.follower;

import java.util.function.Supplier;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.perception.world.DistanceField;

/** Finds the furthest point along a path that a robot can head straight for. Allocates nothing. */
final class LineOfSight {
  /** A line of sight may be this much tighter than the way that it cuts short. */
  private static final double CORNER_CUT = 0.6;

  private static final int MOST_PROBES = 256;

  /** What was found, and the least clearance on the way there. */
  double aimX;

  double aimY;
  double room;

  private final Supplier<DistanceField> field;
  private final double contact;
  private final double margin;
  private final double range;

  LineOfSight(Supplier<DistanceField> field, double radius, double margin, double range) {
    this.field = field;
    this.contact = field.get().contact(radius);
    this.margin = margin;
    this.range = range;
  }

  /** Says whether the goal, at the path's last knot, is in sight. If not, the aim is set. */
  boolean look(Path path, int first, int last, double x, double y, double goalX, double goalY) {
    room = Math.min(margin, Math.min(clearance(x, y), clearance(goalX, goalY)));
    if (sees(x, y, goalX, goalY)) {
      return true;
    }
    room = Math.min(margin, clearance(x, y));
    for (int knot = first; knot <= last; knot++) {
      double nextX = path.get(0, knot);
      double nextY = path.get(1, knot);
      room = Math.min(room, clearance(nextX, nextY));
      if (knot > first + 2
          && (path.measure(knot - 2) - path.measure(first) > range || !sees(x, y, nextX, nextY))) {
        break;
      }
      aimX = nextX;
      aimY = nextY;
    }
    return false;
  }

  /** How far a robot could go from a point in a unit direction, up to a limit. */
  double freeRun(double x, double y, double towardX, double towardY, double limit) {
    double needed = CORNER_CUT * room;
    double run = 0;
    for (int probe = 0; probe < MOST_PROBES && run < limit; probe++) {
      double spare = clearance(x + run * towardX, y + run * towardY) - needed;
      if (spare < 0 && probe > 0) {
        return run;
      }
      run += Math.max(spare, field.get().grid().spacing());
    }
    return Math.min(run, limit);
  }

  /** Whether nothing at all stands between two points. */
  boolean isOpen(double x, double y, double toX, double toY) {
    room = -contact / CORNER_CUT / 2;
    return sees(x, y, toX, toY);
  }

  private boolean sees(double x, double y, double toX, double toY) {
    double length = Math.sqrt((toX - x) * (toX - x) + (toY - y) * (toY - y));
    return length == 0 || freeRun(x, y, (toX - x) / length, (toY - y) / length, length) >= length;
  }

  private double clearance(double x, double y) {
    return field.get().near(x, y) - contact;
  }
}
