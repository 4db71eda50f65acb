package sidestep.bench.drives;

import java.awt.geom.Path2D;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.maps.RosMapWriter;
import sidestep.bench.draws.Draws;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;

/** A map as its blocked cells. It judges true bodies, and measures shortest ways, by itself. */
final class Floor {
  /** The steps of a shortest way, which is then within 3% of the true one. */
  private static final int[][] STEPS = {{1, 0}, {1, 1}, {2, 1}, {1, 2}};

  private final Path file;
  private final DistanceField corners;
  private final Grid grid;

  Floor(Path file) {
    this.file = file;
    corners = new RosMap(file).distances(1, Double.POSITIVE_INFINITY, false, List.of());
    grid = corners.grid();
  }

  /** A hall with a wall across it, a door in that, and boxes that stand clear of the door. */
  static Floor rooms(Draws draws, Body body, Path folder) {
    double unit = Math.max(body.length(), body.turnRadius());
    double cell = Draws.rounded(body.radius() / draws.uniform(4, 10));
    int side = (int) (unit * draws.uniform(9, 14) / cell);
    int door =
        (int)
            (2
                * body.radius()
                * (body.turnRadius() > 0 ? draws.uniform(1.8, 4) : draws.uniform(1.3, 3))
                / cell);
    int sill = (int) (draws.uniform(0.25, 0.6) * side);
    int wall = side / 2;
    List<int[]> boxes =
        new ArrayList<>(
            List.of(
                new int[] {wall, 0, wall + 3, sill},
                new int[] {wall, sill + door, wall + 3, side}));
    for (int i = 0; i < 8; i++) {
      int[] box = {(int) draws.uniform(0, side), (int) draws.uniform(0, side), 0, 0};
      box[2] = box[0] + 1 + (int) (unit * draws.uniform(0.1, 1.5) / cell);
      box[3] = box[1] + 1 + (int) (unit * draws.uniform(0.1, 1.5) / cell);
      if (Math.hypot((box[0] + box[2]) / 2.0 - wall, (box[1] + box[3] - door) / 2.0 - sill) * cell
          > 3.5 * unit) {
        boxes.add(box);
      }
    }
    OccupancyMap.Cells inBox =
        (x, y) ->
            boxes.stream().anyMatch(box -> x >= box[0] && y >= box[1] && x < box[2] && y < box[3]);
    Path file = folder.resolve("map.yaml");
    RosMapWriter.write(OccupancyMap.of(0, 0, cell, side, side, inBox), file);
    return new Floor(file);
  }

  Path file() {
    return file;
  }

  /** A pose at which the circle that the body turns in has a gap within a range. */
  Pose anywhere(Draws draws, double least, double most) {
    while (true) {
      int node = (int) draws.uniform(0, grid.size() - 1);
      if (corners.atNode(node) >= least && corners.atNode(node) <= most) {
        return new Pose(grid.worldX(node), grid.worldY(node), 0, draws.uniform(-Math.PI, Math.PI));
      }
    }
  }

  /** The length of the shortest way for a disc; infinite if there is none. */
  double shortest(Pose from, Pose to, double radius) {
    double[] lengths = new double[grid.size()];
    Arrays.fill(lengths, Double.POSITIVE_INFINITY);
    int goal = grid.nearest(to.x(), to.y());
    PriorityQueue<double[]> open = new PriorityQueue<>(Comparator.comparingDouble(each -> each[0]));
    open.add(new double[] {0, grid.nearest(from.x(), from.y())});
    while (!open.isEmpty() && Double.isInfinite(lengths[goal])) {
      double[] next = open.remove();
      int node = (int) next[1];
      if (Double.isFinite(lengths[node])) {
        continue;
      }
      lengths[node] = next[0];
      for (int way = 0; way < 4 * STEPS.length; way++) {
        int[] step = STEPS[way / 4];
        int sign = way % 4 < 2 ? 1 : -1;
        int across = sign * (way % 2 == 0 ? step[0] : -step[1]);
        int up = sign * (way % 2 == 0 ? step[1] : step[0]);
        int other = grid.node(node % grid.columns() + across, node / grid.columns() + up);
        if (Double.isInfinite(lengths[other]) && corners.atNode(other) >= radius) {
          open.add(
              new double[] {
                next[0] + Math.sqrt(across * across + up * up) * grid.spacing(), other
              });
        }
      }
    }
    return lengths[goal];
  }

  /**
   * Whether a corner of a blocked cell is inside the body, or a corner of the body inside a cell.
   */
  boolean touches(Body body, Pose at) {
    int centre = grid.nearest(at.x(), at.y());
    if (corners.atNode(centre) > body.reach() + grid.spacing()) {
      return false;
    }
    Path2D outline = new Path2D.Double();
    outline.moveTo(0, 0);
    body.corners().stream().limit(1).forEach(corner -> outline.moveTo(corner[0], corner[1]));
    body.corners().forEach(corner -> outline.lineTo(corner[0], corner[1]));
    double cos = Math.cos(at.heading());
    double sin = Math.sin(at.heading());
    int span = (int) (body.reach() / grid.spacing()) + 2;
    for (int i = 0; i < (2 * span + 1) * (2 * span + 1); i++) {
      int node =
          grid.node(
              centre % grid.columns() + i % (2 * span + 1) - span,
              centre / grid.columns() + i / (2 * span + 1) - span);
      double x = grid.worldX(node) - at.x();
      double y = grid.worldY(node) - at.y();
      if (corners.atNode(node) == 0
          && (body.corners().isEmpty()
              ? Math.hypot(x, y) < body.radius()
              : outline.contains(x * cos + y * sin, y * cos - x * sin))) {
        return true;
      }
    }
    return body.corners().stream()
        .anyMatch(
            c -> isBlocked(at.x() + c[0] * cos - c[1] * sin, at.y() + c[0] * sin + c[1] * cos));
  }

  private boolean isBlocked(double x, double y) {
    int column = (int) Math.floor(grid.column(x, y));
    int row = (int) Math.floor(grid.row(x, y));
    return IntStream.range(0, 4)
        .allMatch(i -> corners.atNode(grid.node(column + i % 2, row + i / 2)) == 0);
  }
}
