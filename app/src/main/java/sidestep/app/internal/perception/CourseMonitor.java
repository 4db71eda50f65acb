package sidestep.app.internal.perception;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Notices scans that move another way than the wheels do. A lidar that is turned on its mounting
 * fits the map well, and gives a heading that is out by that turn. One thread.
 */
final class CourseMonitor {
  private static final double STRETCH_METERS = 0.06;
  private static final int STRETCHES = 2;

  /** No slip of the wheels bends a short stretch by this much. */
  private static final double MOST_RADIANS = 0.5;

  private @Nullable Transform reckonedFrom;
  private Transform matchedFrom = Transform.IDENTITY;
  private int astray;

  void restart() {
    reckonedFrom = null;
    astray = 0;
  }

  /** Takes a pose by odometry and by a scan, and says whether they have disagreed for too long. */
  boolean disagrees(Transform reckoned, Transform matched) {
    if (reckonedFrom != null) {
      double driven = reckonedFrom.distance(reckoned);
      if (driven < STRETCH_METERS) {
        return false;
      }
      Transform wheels = reckonedFrom.to(reckoned);
      Transform scans = matchedFrom.to(matched);
      double off = Math.atan2(scans.y(), scans.x()) - Math.atan2(wheels.y(), wheels.x());
      // Wheels that spin, and a pose that jumps, say nothing of the direction.
      double share = matchedFrom.distance(matched) / driven;
      if (share > 0.5 && share < 2) {
        astray = Math.abs(Elementary.wrap(off)) > MOST_RADIANS ? astray + 1 : 0;
      }
    }
    reckonedFrom = reckoned;
    matchedFrom = matched;
    return astray >= STRETCHES;
  }
}
