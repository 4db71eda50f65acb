package sidestep.controller.internal.localisation;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.expression.Elementary;
import sidestep.controller.internal.scan.Beams;
import sidestep.controller.internal.scan.Transform;
import sidestep.controller.internal.world.OccupancyMap;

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

  private static final double LONGEST_BEAM = 30;

  /** A return that is this near to a surfel's line came from that surface. */
  private static final double SAME_SURFACE = 0.06;

  /** A surfel stays put after so many returns. Otherwise the map could follow a pose's error. */
  private static final int SETTLED = 60;

  // Each return adds to a surfel's evidence, and each beam through it takes one away.
  private static final int EVIDENCE_OF_RETURN = 2;
  private static final int MOST_EVIDENCE = 10;

  /** A beam that passes this near to a surfel's centre goes through it. */
  private static final double CORE = 0.012;

  /** The half-length of the line that gives a return its normal. */
  private static final double FIT_METERS = 0.1;

  /** Neighbouring returns that are farther apart than this are not on one surface. */
  private static final double GAP_METERS = 0.4;

  /** Returns that scatter more than this about a line, in square metres, are not on one. */
  private static final double STRAIGHT = 0.025 * 0.025;

  private final SurfelMap surfels = new SurfelMap(0);
  private final Ray ray = new Ray();
  private final LineFit line = new LineFit();
  private final Consumer<Surfel> seeThrough = this::seeThrough;
  private final Consumer<Surfel> consider = this::consider;
  private @Nullable SeenFloor floor;
  private Transform last = Transform.IDENTITY;
  private int scans;
  private int skipped;
  private double[] xs = {};
  private double[] ys = {};
  private int count;
  private @Nullable Surfel nearest;

  SurfelMap surfels() {
    return surfels;
  }

  /** Takes a scan, and the robot's pose at its end. */
  public void add(Beams beams, Transform pose) {
    floor = floor == null ? new SeenFloor(pose) : floor;
    double motion =
        pose.distance(last) + Math.abs(Elementary.wrap(pose.heading() - last.heading()));
    if (scans >= KEY_SCANS && motion < KEY_MOTION && ++skipped < KEY_SCANS) {
      return;
    }
    last = pose;
    scans = Math.min(KEY_SCANS, scans + 1);
    skipped = 0;
    if (xs.length < beams.count()) {
      xs = new double[beams.count()];
      ys = new double[beams.count()];
    }
    ray.place(pose.x(), pose.y(), pose.heading());
    count = 0;
    for (int beam = 0; beam < beams.count(); beam++) {
      if (aim(beams, beam)) {
        surfels.forAlong(ray, ray.range, CORE, seeThrough);
        xs[count] = ray.endX;
        ys[count++] = ray.endY;
      }
    }
    for (int beam = 0, point = 0; beam < beams.count(); beam++) {
      if (aim(beams, beam)) {
        fitNormal(point++);
        absorb();
        double facing = -(line.normalX * ray.directionX + line.normalY * ray.directionY);
        floor.mark(ray, ray.range - SeenFloor.MARGIN / Math.max(0.1, facing));
      }
    }
  }

  /** What has been seen so far, in cells of {@link #FINE_CELL}. */
  public OccupancyMap map() {
    return map(FINE_CELL);
  }

  /** What has been seen so far, in cells of the given size. */
  public OccupancyMap map(double cell) {
    return MapDrawing.of(surfels, floor == null ? new SeenFloor(last) : floor, cell);
  }

  private boolean aim(Beams beams, int beam) {
    ray.aim(beams, beam);
    return beams.hit(beam) && ray.range < LONGEST_BEAM;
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

  /** Gives the line a return's normal. One that is on no line is taken to face the lidar. */
  private void fitNormal(int point) {
    int first = extend(point, -1);
    int last = extend(point, 1);
    line.fit(xs, ys, count, first, last);
    double facing = -(line.normalX * ray.directionX + line.normalY * ray.directionY);
    if (last - first < 2 || line.variance > STRAIGHT) {
      line.normalX = -ray.directionX;
      line.normalY = -ray.directionY;
      line.variance = STRAIGHT;
    } else if (facing < 0) {
      line.normalX = -line.normalX;
      line.normalY = -line.normalY;
    }
  }

  /** The farthest neighbour of a return, one way round, that its line is fitted to. */
  private int extend(int point, int way) {
    int end = point;
    while (end + way >= 0 && end + way < count && distance(end, point) < FIT_METERS) {
      double gap = distance(end, end + way);
      // Along a surface the gaps change slowly. A sudden one is the edge of a nearer thing.
      int before = Math.max(0, Math.min(count - 1, end - way));
      if (gap > GAP_METERS || gap > SAME_SURFACE + 2 * distance(end, before)) {
        break;
      }
      end += way;
    }
    return end;
  }

  private double distance(int one, int other) {
    double dx = xs[one] - xs[other];
    double dy = ys[one] - ys[other];
    return Math.sqrt(dx * dx + dy * dy);
  }

  /** Averages the ray's end into the surfel that it struck, which may be a new one. */
  private void absorb() {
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
    surfel.roughness += share * (line.variance - surfel.roughness);
    double normalX = surfel.normalX + share * (line.normalX - surfel.normalX);
    double normalY = surfel.normalY + share * (line.normalY - surfel.normalY);
    double length = Math.sqrt(normalX * normalX + normalY * normalY);
    surfel.normalX = normalX / length;
    surfel.normalY = normalY / length;
    surfels.add(surfel);
  }

  private void consider(Surfel surfel) {
    if (surfel.facing(line.normalX, line.normalY) > 0.2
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
