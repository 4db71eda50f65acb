package sidestep.controller.internal.perception.localisation;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.Transform;
import sidestep.controller.internal.perception.world.OccupancyMap;

/**
 * Builds a map from scans whose poses are known. It keeps each surface as surfels at the mean of
 * the returns from it, which is far finer than a cell, and forgets those that are seen through.
 * Lengths are in metres. One thread.
 */
public final class MapBuilder {
  /** The cell size at which a saved map places a robot about as well as the surfels do. */
  public static final double FINE_CELL = 0.02;

  /** A scan is used if the robot has gone this many metres or radians since the last that was. */
  private static final double KEY_MOTION = 0.08;

  /** Otherwise one in so many is, once there have been as many. */
  private static final int KEY_SCANS = 8;

  /** A return that is this near to a surfel's line came from that surface. */
  private static final double SAME_SURFACE = 0.06;

  /** A surfel stays put after so many returns. Otherwise the map could follow a pose's error. */
  private static final int SETTLED = 60;

  // Each return adds to a surfel's evidence, and each beam through it takes one away.
  private static final int EVIDENCE_OF_RETURN = 2;
  private static final int MOST_EVIDENCE = 10;

  /** A beam that passes this near to a surfel's centre goes through it. */
  private static final double CORE = 0.012;

  private final SurfelMap surfels = new SurfelMap(0);
  private final Ray ray = new Ray();
  private final PointCloud own = new PointCloud();
  private final Consumer<Surfel> seeThrough = this::seeThrough;
  private final Consumer<Surfel> consider = this::consider;
  private @Nullable FreeSpace floor;
  private Transform last = Transform.IDENTITY;
  private int scans;
  private int skipped;
  private @Nullable Surfel nearest;

  SurfelMap surfels() {
    return surfels;
  }

  /** Takes a scan, and the robot's pose at its end. */
  public void add(Beams beams, Transform pose) {
    add(own.of(beams), pose);
  }

  void add(PointCloud scan, Transform pose) {
    floor = floor == null ? new FreeSpace(pose) : floor;
    double motion =
        pose.distance(last) + Math.abs(Elementary.wrap(pose.heading() - last.heading()));
    if (scans >= KEY_SCANS && motion < KEY_MOTION && ++skipped < KEY_SCANS) {
      return;
    }
    last = pose;
    scans = Math.min(KEY_SCANS, scans + 1);
    skipped = 0;
    floor.markUnder(scan.body, pose);
    ray.place(pose.x(), pose.y(), pose.heading());
    for (int i = 0; i < scan.count; i++) {
      ray.aim(scan, i);
      surfels.forAlong(ray, ray.range, CORE, seeThrough);
    }
    for (int i = 0; i < scan.count; i++) {
      ray.aim(scan, i);
      absorb(scan.roughness[i]);
      double facing = -(ray.normalX * ray.directionX + ray.normalY * ray.directionY);
      floor.mark(ray, ray.range - FreeSpace.MARGIN / (ray.onLine ? Math.max(0.1, facing) : 0.2));
    }
  }

  /** What has been seen so far, in cells of {@link #FINE_CELL}. */
  public OccupancyMap map() {
    return map(FINE_CELL);
  }

  /** What has been seen so far, in cells of the given size. */
  public OccupancyMap map(double cell) {
    return MapDrawing.of(surfels, floor == null ? new FreeSpace(last) : floor, cell);
  }

  private void seeThrough(Surfel surfel) {
    double along = ray.along(surfel);
    if (ray.beside(surfel) < CORE
        && along > 0
        && along < ray.range
        && Math.abs(surfel.height(ray.endX, ray.endY)) > SAME_SURFACE
        && --surfel.evidence <= 0) {
      surfels.remove(surfel);
    }
  }

  /** Averages the ray's end into the surfel that it struck, which may be a new one. */
  private void absorb(double roughness) {
    nearest = null;
    surfels.forNear(ray.endX, ray.endY, SAME_SURFACE, consider);
    Surfel surfel = nearest == null ? new Surfel() : nearest;
    surfel.evidence = Math.min(MOST_EVIDENCE, surfel.evidence + EVIDENCE_OF_RETURN);
    if (surfel.returns == SETTLED) {
      return;
    }
    if (nearest != null) {
      surfels.remove(surfel);
    }
    double share = 1.0 / ++surfel.returns;
    surfel.x += share * (ray.endX - surfel.x);
    surfel.y += share * (ray.endY - surfel.y);
    surfel.roughness += share * (roughness - surfel.roughness);
    double normalX = surfel.normalX + share * (ray.normalX - surfel.normalX);
    double normalY = surfel.normalY + share * (ray.normalY - surfel.normalY);
    double length = Math.sqrt(normalX * normalX + normalY * normalY);
    surfel.normalX = normalX / length;
    surfel.normalY = normalY / length;
    surfels.add(surfel);
  }

  private void consider(Surfel surfel) {
    if (surfel.facing(ray.normalX, ray.normalY) > 0.2
        && Math.abs(surfel.height(ray.endX, ray.endY)) < SAME_SURFACE
        && Math.abs(surfel.offset(ray.endX, ray.endY)) < 0.7 * Surfel.SPACING
        && (nearest == null || separation(surfel) < separation(nearest))) {
      nearest = surfel;
    }
  }

  private double separation(Surfel surfel) {
    double dx = surfel.x - ray.endX;
    double dy = surfel.y - ray.endY;
    return dx * dx + dy * dy;
  }
}
