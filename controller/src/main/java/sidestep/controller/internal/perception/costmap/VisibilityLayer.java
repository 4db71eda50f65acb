package sidestep.controller.internal.perception.costmap;

import sidestep.controller.internal.perception.world.CellDistances;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.Transform;

/** The floor near the robot that its lidar has looked across, now or on its way. One thread. */
final class VisibilityLayer {
  private static final byte SEEN = 1;

  /**
   * What lies this many spacings behind a surface counts as seen. The obstacle itself keeps the
   * robot off, and the edge of this coarser grid must not stand in front of it.
   */
  private static final double BEHIND = 2;

  /** A blind sector up to this chord, such as a post's, is looked across while it is narrow. */
  private static final double WIDEST_POST = 0.5;

  /** The share of the robot's radius that may hide in such a sector. */
  private static final double HIDDEN = 0.75;

  /** Seen floor is remembered at least this far from the robot, for backing out of a dead end. */
  private static final double MEMORY_METERS = 5;

  private final LiveMap map;
  private final Grid grid;
  private final RollingWindow window;
  private final double range;
  private final int half;

  /** {@code range} is as far as obstacles are marked. */
  VisibilityLayer(LiveMap map, double range) {
    this.map = map;
    this.range = range;
    Grid fine = map.unseen().grid();
    double spacing = LiveMap.SEEN_SPACING;
    double scale = fine.spacing() / spacing;
    grid =
        new Grid(
            fine.x(),
            fine.y(),
            fine.cos(),
            fine.sin(),
            spacing,
            (int) (fine.columns() * scale),
            (int) (fine.rows() * scale));
    window = new RollingWindow(grid, Math.max(MEMORY_METERS, range));
    half = (int) (Math.min(range, 1.2 * map.stopping() + 2 * map.body().reach()) / spacing) + 2;
  }

  /** Forgets it all. A robot is taken to have been put down with the room to turn. */
  void restart(Transform pose) {
    window.clearAround(pose.x(), pose.y());
    window.fillMiddle(1.5 * map.body().reach() + BEHIND * grid.spacing(), SEEN);
  }

  /** Takes a scan, and gives the distance to unseen floor as far out as the robot needs to stop. */
  DistanceField update(Rays rays, Transform pose) {
    window.scrollTo(pose.x(), pose.y());
    for (int ray = 0; ray < rays.count(); ray++) {
      int next = (ray + 1) % rays.count();
      double spread = rays.spread(ray, next);
      if (spread < WIDEST_POST && !rays.isDark(ray) && !rays.isDark(next)) {
        double surface = Math.min(rays.range(ray), rays.range(next)) + BEHIND * grid.spacing();
        double resolved = Math.max(HIDDEN * map.body().radius(), 2 * grid.spacing()) / spread;
        window.fillWedge(rays, ray, next, 0, Math.min(range, Math.min(surface, resolved)), SEEN);
      }
    }
    int left = (int) Math.round(grid.column(pose.x(), pose.y())) - half;
    int bottom = (int) Math.round(grid.row(pose.x(), pose.y())) - half;
    int side = 2 * half + 1;
    Grid near = grid.window(left, bottom, side, side);
    float[] distances = new float[near.size()];
    for (int row = 1; row < side - 1; row++) {
      for (int column = 1; column < side - 1; column++) {
        distances[row * side + column] = isSeen(left + column, bottom + row) ? side : 0;
      }
    }
    CellDistances.transform(near, distances);
    return DistanceField.of(near, distances);
  }

  /** How far a ray goes over seen floor; infinite if that is further than a limit. */
  double seenAlong(Rays rays, int ray, double limit) {
    for (double distance = 0; distance < limit; distance += grid.spacing() / 2) {
      double x = rays.x(ray, distance);
      double y = rays.y(ray, distance);
      if (!isSeen((int) Math.round(grid.column(x, y)), (int) Math.round(grid.row(x, y)))) {
        return distance;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /** No obstacle can be marked beyond the grid, so the robot must stay on it. */
  private boolean isSeen(int column, int row) {
    return window.get(column, row) == SEEN
        && Math.min(column, row) >= -BEHIND
        && column <= grid.columns() + BEHIND
        && row <= grid.rows() + BEHIND;
  }
}
