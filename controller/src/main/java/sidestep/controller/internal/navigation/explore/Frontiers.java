package sidestep.controller.internal.navigation.explore;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.world.CellDistances;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Where seen floor borders on floor that has not been seen, and the nearest place from which a
 * robot could look past that border (Yamauchi, 1997). It allocates.
 */
public final class Frontiers {
  /** An unknown cell that is nearer than this to a wall is that wall's edge, in metres. */
  private static final double LEAST_ROOM = 0.08;

  /** A way counts if it leaves this much beside the body, which a path needs with its margins. */
  private static final double SPARE = 0.04;

  /** A lookout has the frontier within this of the body's reach. */
  private static final double SIGHT = 0.2;

  /** Says where the robot may not go, though there is floor. */
  public interface Bounds {
    boolean exclude(double x, double y);
  }

  private final Grid cells;
  private final OccupancyMap map;
  private final DistanceField floor;
  private final Footprint body;
  private final Bounds bounds;

  /** From each cell to the nearest frontier. */
  private final float[] distances;

  /**
   * Finds them on a map.
   *
   * @param floor the distance to all that a path must go round
   * @param spent discs in which frontiers have been tried in vain
   */
  public Frontiers(
      OccupancyMap map, DistanceField floor, Footprint body, Bounds bounds, List<Circle> spent) {
    this.map = map;
    this.floor = floor;
    this.body = body;
    this.bounds = bounds;
    Grid corners = map.corners();
    double half = corners.spacing() / 2;
    cells =
        new Grid(
            corners.x() + half * (corners.cos() - corners.sin()),
            corners.y() + half * (corners.sin() + corners.cos()),
            corners.cos(),
            corners.sin(),
            corners.spacing(),
            corners.columns(),
            corners.rows());
    distances = new float[cells.size()];
    Arrays.fill(distances, (float) (cells.columns() + cells.rows()));
    map.unknown().stream()
        .filter(cell -> IntStream.range(0, 4).anyMatch(way -> isFree(beside(cell, way))))
        .filter(cell -> room(cell) >= LEAST_ROOM)
        .filter(
            cell ->
                spent.stream()
                    .allMatch(disc -> disc.distance(cells.worldX(cell), cells.worldY(cell)) > 0))
        .forEach(cell -> distances[cell] = 0);
    CellDistances.transform(cells, distances);
  }

  /** Whether a robot at a point would still have a frontier before it. */
  public boolean areInSightOf(Transform point) {
    return distances[cells.nearest(point.x(), point.y())] <= sight() + 2 * cells.spacing();
  }

  /** The frontiers that a robot at a point is meant to see past. */
  public Circle sightOf(Transform point) {
    return new Circle(point.x(), point.y(), sight() + 3 * cells.spacing());
  }

  private double sight() {
    return body.reach() + SIGHT;
  }

  /** The lookout that is the shortest drive away, facing its frontier; empty if there is none. */
  public Optional<Transform> nearest(Transform from) {
    return nearest(from, cell -> distances[cell] <= sight()).map(this::facingFrontier);
  }

  /** A pose as it is if the robot may stop there, or else the nearest at which it may. */
  public Transform roomNear(Transform pose) {
    int own = cells.nearest(pose.x(), pose.y());
    return nearest(pose, cell -> true)
        .filter(cell -> cell != own)
        .map(cell -> new Transform(cells.worldX(cell), cells.worldY(cell), pose.heading()))
        .orElse(pose);
  }

  private Optional<Integer> nearest(Transform from, IntPredicate wanted) {
    BitSet reached = new BitSet();
    Deque<Integer> open = new ArrayDeque<>(List.of(cells.nearest(from.x(), from.y())));
    for (Integer cell = open.poll(); cell != null; cell = open.poll()) {
      if (wanted.test(cell)
          && room(cell) >= body.reach() + SPARE
          && !bounds.exclude(cells.worldX(cell), cells.worldY(cell))) {
        return Optional.of(cell);
      }
      for (int way = 0; way < 4; way++) {
        int next = beside(cell, way);
        if (!reached.get(next) && mayPass(next, from)) {
          open.add(next);
        }
        reached.set(next);
      }
    }
    return Optional.empty();
  }

  /** A robot may stand closer to a wall than it would choose to pass. */
  private boolean mayPass(int cell, Transform from) {
    Transform at = new Transform(cells.worldX(cell), cells.worldY(cell), 0);
    return at.distance(from) < body.radius()
        || (isFree(cell) && room(cell) >= body.radius() + SPARE && !bounds.exclude(at.x(), at.y()));
  }

  private Transform facingFrontier(int cell) {
    double across = distances[beside(cell, 0)] - distances[beside(cell, 1)];
    double up = distances[beside(cell, 2)] - distances[beside(cell, 3)];
    return new Transform(
        cells.worldX(cell),
        cells.worldY(cell),
        Elementary.atan2(up, across) + Elementary.atan2(cells.sin(), cells.cos()));
  }

  /** To the left, to the right, below and above. */
  private int beside(int cell, int way) {
    int step = way % 2 == 0 ? -1 : 1;
    return cells.node(
        cell % cells.columns() + (way < 2 ? step : 0),
        cell / cells.columns() + (way < 2 ? 0 : step));
  }

  /** The last column and row are corners, and no cells. */
  private boolean isFree(int cell) {
    return cell % cells.columns() < cells.columns() - 1
        && cell / cells.columns() < cells.rows() - 1
        && !map.unknown().get(cell)
        && !map.occupied().get(cell);
  }

  private double room(int cell) {
    return floor.near(cells.worldX(cell), cells.worldY(cell));
  }
}
