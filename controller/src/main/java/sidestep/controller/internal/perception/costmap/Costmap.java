package sidestep.controller.internal.perception.costmap;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Mover;
import sidestep.controller.internal.perception.world.TiledField;
import sidestep.controller.internal.perception.world.Touch;
import sidestep.controller.internal.perception.world.Transform;
import sidestep.controller.internal.perception.world.World;

/**
 * Turns one run's scans into what the robot knows of its surroundings. The same scans always give
 * the same {@link World}s, so a replay works them out again from its log. One thread, which is not
 * the control thread.
 */
public final class Costmap {
  /** Obstacles are marked at least this far off, and further for a robot that is slow to stop. */
  private static final double LEAST_RANGE = 4;

  /** Beyond this the beams of a cheap lidar are too far apart to find a table's leg. */
  private static final double MOST_RANGE = 8;

  /** They are cleared a little further off, so that noise leaves none behind at the limit. */
  private static final double CLEARING = 1.1;

  /** Beams clear the floor between them only if they are neighbours, or a dropout apart. */
  private static final double CLEARED_SPREAD = 0.09;

  /**
   * One return this near to the map's obstacles may be one of them, seen with noise. The mean of n
   * returns has 1/√n of that noise.
   */
  private static final double NOISE_METERS = 0.04;

  /** The error of the pose's heading, which no mean takes away. */
  private static final double POSE_RADIANS = 0.015;

  /** The returns within this distance of a beam are averaged. A narrower thing is blurred. */
  private static final double PATCH_METERS = 0.02;

  /** A beam that goes this much further than its neighbour has passed an edge. */
  private static final double EDGE_METERS = 0.15;

  /** On a map, what was seen besides is likely to have been moved after this long out of view. */
  private static final double MEMORY_SECONDS = 300;

  private final LiveMap map;
  private final MappedWalls walls;
  private final World first;
  private final double range;
  private final Beams beams;
  private final Rays rays = new Rays();
  private final ObstacleLayer obstacles;

  /** The walls of a map that is being built, where the beams have not come close to check them. */
  private final ObstacleLayer built;

  private final VisibilityLayer visibility;
  private final MoverTracker movers = new MoverTracker();
  private final NarrowGaps gaps = new NarrowGaps();

  /** Where the beams of the last scan went. */
  private final RollingWindow passed;

  private @Nullable PlacedScan last;
  private double fadedSeconds;

  /** {@code first} is the world before any scan. */
  public Costmap(LiveMap map, World first, double fieldOfView, MappedWalls walls) {
    this.walls = walls;
    this.first = first;
    this.map = map;
    range = Math.min(MOST_RANGE, Math.max(LEAST_RANGE, 1.5 * map.stopping() + map.body().reach()));
    beams = map.newBeams(fieldOfView);
    obstacles = new ObstacleLayer(map.unseen());
    built = new ObstacleLayer(map.unseen());
    visibility = new VisibilityLayer(map, range);
    passed = new RollingWindow(map.unseen().grid(), CLEARING * range);
  }

  public World update(PlacedScan scan) {
    Transform pose = scan.pose();
    if (last == null || scan.walls().anew()) {
      built.forget();
      obstacles.forget();
      movers.forget();
      visibility.restart(pose);
    }
    last = scan;
    rays.of(beams.of(scan.scan()), pose, walls);
    trace(passed, pose);
    obstacles.clear(passed, pose.x(), pose.y(), CLEARING * range);
    built.lay(scan.walls());
    built.clear(passed, pose.x(), pose.y(), range / CLEARING);
    // What stands on the robot's own map is background too.
    DistanceField own = built.field();
    List<Mover> moving =
        movers.update(
            rays, scan.seconds(), ray -> isMapped(ray) || isOn(own, ray), obstacles::erase);
    DistanceField seen = visibility.update(rays, pose);
    fade(pose, scan.seconds());
    mark();
    // A stray mark under the robot would count as contact, and excuse any other from the braking
    // check.
    for (Circle part : map.body().parts()) {
      Transform centre = pose.then(new Transform(part.x(), part.y(), 0));
      obstacles.erase(new Circle(centre.x(), centre.y(), part.radius()));
      built.erase(new Circle(centre.x(), centre.y(), part.radius()));
    }
    obstacles.feel(scan.touches().stream().map(Touch::place).toList());
    TiledField sighted = obstacles.field();
    DistanceField floor = walls.exist() ? sighted : sighted.and(built.field());
    return first.after(
        scan.number(),
        floor,
        sighted,
        seen,
        gaps.closing(moving, floor, map, pose),
        scan.touches(),
        scan.lookout(),
        obstacles.openings() + built.openings());
  }

  /**
   * Unless the map is fixed the marks are its walls, and stay. So do those that the robot could run
   * into unseen.
   */
  private void fade(Transform pose, double seconds) {
    if (walls.exist() && seconds - fadedSeconds > MEMORY_SECONDS / ObstacleLayer.MOST) {
      fadedSeconds = seconds;
      obstacles.fade(new Circle(pose.x(), pose.y(), map.stopping() + 2 * map.body().reach()));
    }
  }

  private void trace(RollingWindow window, Transform pose) {
    window.clearAround(pose.x(), pose.y());
    for (int ray = 0; ray < rays.count(); ray++) {
      int next = (ray + 1) % rays.count();
      double nearer = Math.min(rays.range(ray), rays.range(next));
      if (rays.spread(ray, next) >= CLEARED_SPREAD || rays.isDark(ray) || rays.isDark(next)) {
        continue;
      }
      if (Double.isFinite(nearer)) {
        window.fillWedge(
            rays, ray, next, 0, Math.min(nearer, CLEARING * range), ObstacleLayer.PASSED);
      } else {
        window.fillWedge(
            rays, ray, next, Beams.TOO_NEAR_METERS, CLEARING * range, ObstacleLayer.OPEN);
      }
    }
  }

  private void mark() {
    for (int ray = 0; ray < rays.count(); ray++) {
      double distance = rays.range(ray);
      if (rays.isDark(ray)) {
        markDark(ray);
      } else if (distance <= range && !movers.isMoving(ray) && (!isMapped(ray) || standsOut(ray))) {
        obstacles.mark(rays.x(ray, distance), rays.y(ray, distance));
        markEdge(ray, (ray + 1) % rays.count());
        markEdge(ray, (ray + rays.count() - 1) % rays.count());
      }
    }
  }

  /**
   * What swallowed a beam may begin where the seen floor ends. Beams from other places cut that
   * guess down to the thing's outline as the robot goes round.
   */
  private void markDark(int ray) {
    double distance =
        visibility.seenAlong(
            rays, ray, Math.min(range / CLEARING, rays.toWall(ray) - NOISE_METERS));
    if (Double.isFinite(distance)) {
      obstacles.mark(rays.x(ray, distance), rays.y(ray, distance));
    }
  }

  private boolean isMapped(int ray) {
    return isOn(map.unseen(), ray);
  }

  private boolean isOn(DistanceField field, int ray) {
    double distance = rays.range(ray);
    return field.near(rays.x(ray, distance), rays.y(ray, distance)) <= explained(distance, 1);
  }

  /** How far from the map the mean of some returns may lie, and still be of it. */
  private double explained(double distance, int returns) {
    return Math.min(
        NOISE_METERS / Math.sqrt(returns) + POSE_RADIANS * distance, map.unseen().cap() / 2);
  }

  /**
   * Whether the patch of surface round a return stands out from the map, as a pipe on a wall does.
   * The nearer the robot comes, the more beams fall on a patch, and the less it need stand out.
   */
  private boolean standsOut(int ray) {
    double distance = rays.range(ray);
    double x = rays.x(ray, distance);
    double y = rays.y(ray, distance);
    int returns = 1;
    for (int side = -1; side <= 1; side += 2) {
      for (int next = Math.floorMod(ray + side, rays.count());
          next != ray
              && rays.spread(ray, next) * distance < PATCH_METERS
              && Math.abs(rays.range(next) - distance) < NOISE_METERS;
          next = Math.floorMod(next + side, rays.count())) {
        x += rays.x(next, rays.range(next));
        y += rays.y(next, rays.range(next));
        returns++;
      }
    }
    return returns > 1 && map.unseen().at(x / returns, y / returns) > explained(distance, returns);
  }

  /**
   * Noise thickens an obstacle along the beams, but not across them. So where the next beam goes
   * past, the outline is widened toward it, by as much as rounding to the grid may take off.
   */
  private void markEdge(int ray, int next) {
    double distance = rays.range(ray);
    if (rays.range(next) > distance + EDGE_METERS) {
      double x = rays.x(ray, distance);
      double y = rays.y(ray, distance);
      double dx = rays.x(next, distance) - x;
      double dy = rays.y(next, distance) - y;
      double share =
          map.unseen().grid().spacing() / 2 / Math.max(1e-9, Math.sqrt(dx * dx + dy * dy));
      obstacles.mark(x + share * dx, y + share * dy);
    }
  }

  /** Whether its walls are those of a file, and not of a map that is being built. */
  public boolean hasFixedWalls() {
    return walls.exist();
  }

  /** The number of the last scan that it has taken; 0 before any. */
  public long scan() {
    return last == null ? 0 : last.number();
  }

  /** The x and y of the obstacles that are not on the map, in turn. */
  public double[] obstacles() {
    return obstacles.points();
  }
}
