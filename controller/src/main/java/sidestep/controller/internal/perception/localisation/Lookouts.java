package sidestep.controller.internal.perception.localisation;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.matching.PointCloud;
import sidestep.controller.internal.perception.matching.Ray;
import sidestep.controller.internal.perception.matching.Surfel;
import sidestep.controller.internal.perception.matching.SurfelMap;
import sidestep.controller.internal.perception.world.Transform;

/** Chooses where a robot should creep to, for its scans to tell some places apart. */
final class Lookouts {
  private static final int BEARINGS = 24;
  private static final double STEP_METERS = 0.1;
  private static final double LONGEST_METERS = 0.8;

  /** Beside the body, and beyond where it stops. */
  private static final double SPARE_METERS = 0.08;

  /** More open floor than this ahead is no better. */
  private static final double OPEN_METERS = 2.5;

  private final SurfelMap map;

  /** The change of frame from the place that is being followed to each of those that fit. */
  private final List<Transform> rivals;

  Lookouts(SurfelMap map, Transform followed, List<Transform> alike) {
    this.map = map;
    rivals = alike.stream().map(each -> each.then(followed.inverse())).toList();
  }

  /**
   * A pose a little way off, toward open floor and rather ahead than behind. The way there has been
   * seen, and is free on the map whichever place is right. With no such way, it is a quarter turn.
   */
  Transform from(Transform pose, PointCloud scan, double reach) {
    Transform best = pose.then(0, 0, Math.PI / 2);
    double most = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < BEARINGS; i++) {
      double bearing = Elementary.wrap(2 * Math.PI * i / BEARINGS);
      double open = seenAlong(scan, bearing, reach + SPARE_METERS);
      double way = Math.min(LONGEST_METERS, open);
      Transform facing = pose.then(0, 0, bearing);
      double worth = open - Math.abs(bearing) / 2;
      if (way >= 2 * STEP_METERS && worth > most && isFree(facing, way, reach)) {
        most = worth;
        best = facing.then(way, 0, 0);
      }
    }
    return best;
  }

  /** How far a disc can go along a bearing, if a beam has come back from that way. */
  private static double seenAlong(PointCloud scan, double bearing, double radius) {
    Ray ray = new Ray();
    ray.place(0, 0, -bearing);
    double open = OPEN_METERS;
    boolean seen = false;
    for (int i = 0; i < scan.count; i++) {
      ray.aim(scan, i);
      seen |= ray.directionX > Elementary.cos(Math.PI / BEARINGS);
      if (ray.endX > 0 && Math.abs(ray.endY) < radius) {
        open = Math.min(open, ray.endX - Math.sqrt(radius * radius - ray.endY * ray.endY));
      }
    }
    return seen ? open : 0;
  }

  /** A map may hold what no lidar sees, such as a line across the top of a stair. */
  private boolean isFree(Transform facing, double way, double reach) {
    List<Surfel> met = new ArrayList<>();
    for (Transform rival : rivals) {
      for (double along = STEP_METERS; along < way + STEP_METERS; along += STEP_METERS) {
        Transform at = rival.then(facing.then(along, 0, 0));
        map.forNear(
            at.x(),
            at.y(),
            reach,
            each -> {
              if (at.distance(new Transform(each.x, each.y, 0)) < reach) {
                met.add(each);
              }
            });
      }
    }
    return met.isEmpty();
  }
}
