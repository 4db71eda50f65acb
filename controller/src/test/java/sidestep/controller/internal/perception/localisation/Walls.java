package sidestep.controller.internal.perception.localisation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;

/** A true world of straight walls with no thickness. */
final class Walls implements Tour.World {
  /** A way round the flat that passes through both doors. */
  static final double[][] LAP = {
    {1.5, 1.5}, {3.2, 1.6}, {6, 1.4}, {6.4, 3}, {5.8, 4.5}, {2.4, 4.5}, {1.6, 3.2}, {1.5, 1.5}
  };

  private final List<double[]> segments = new ArrayList<>();

  /** Two rooms of about 4 m by 6 m, with two doors between them and some furniture. */
  static Walls flat(Random random) {
    double width = 7.8 + random.nextDouble();
    double depth = 5.7 + 0.6 * random.nextDouble();
    double middle = 3.9 + 0.3 * random.nextDouble();
    return new Walls()
        .box(-0.3 * random.nextDouble(), -0.3 * random.nextDouble(), width, depth)
        .box(middle, -0.3, middle + 0.12, 0.9)
        .box(middle, 2.1, middle + 0.12, 3.9 + 0.1 * random.nextDouble())
        .box(middle, 5.1, middle + 0.12, depth)
        .box(-0.3, 4.2 + 0.5 * random.nextDouble(), 0.6 + 0.3 * random.nextDouble(), depth)
        .box(7.2 + 0.2 * random.nextDouble(), -0.3, width, 1.5 + random.nextDouble())
        .box(2.6, 2.5, 3.1 + 0.2 * random.nextDouble(), 3.3);
  }

  Walls wall(double fromX, double fromY, double toX, double toY) {
    segments.add(new double[] {fromX, fromY, toX, toY});
    return this;
  }

  Walls box(double left, double bottom, double right, double top) {
    return wall(left, bottom, right, bottom)
        .wall(right, bottom, right, top)
        .wall(right, top, left, top)
        .wall(left, top, left, bottom);
  }

  Walls copy() {
    Walls copy = new Walls();
    copy.segments.addAll(segments);
    return copy;
  }

  @Override
  public double range(double x, double y, double cos, double sin) {
    double least = Double.POSITIVE_INFINITY;
    for (double[] wall : segments) {
      double dx = wall[2] - wall[0];
      double dy = wall[3] - wall[1];
      double across = cos * dy - sin * dx;
      double range = ((wall[0] - x) * dy - (wall[1] - y) * dx) / across;
      if (range > 0 && range < least) {
        double share = ((wall[0] - x) * sin - (wall[1] - y) * cos) / across;
        least = share >= 0 && share <= 1 ? range : least;
      }
    }
    return least;
  }

  /** Cells are occupied within {@code blur} of a wall, on a grid that is turned by an angle. */
  OccupancyMap drawn(double cell, double angle, double blur) {
    double reach = 1;
    for (double[] wall : segments) {
      reach = Math.max(reach, 1 + Math.hypot(wall[0], wall[1]));
    }
    Transform corner = new Transform(0, 0, angle).then(new Transform(-reach, -reach, 0));
    int side = (int) (2 * reach / cell);
    Grid grid =
        new Grid(corner.x(), corner.y(), Math.cos(angle), Math.sin(angle), cell, side, side);
    BitSet occupied = new BitSet();
    for (double[] wall : segments) {
      double length = Math.hypot(wall[2] - wall[0], wall[3] - wall[1]);
      double cos = (wall[2] - wall[0]) / length;
      double sin = (wall[3] - wall[1]) / length;
      for (double along = 0; along <= length; along += cell / 8) {
        for (double aside = -blur; aside <= blur; aside += cell / 8) {
          double x = wall[0] + along * cos - aside * sin;
          double y = wall[1] + along * sin + aside * cos;
          occupied.set(grid.node((int) grid.column(x, y), (int) grid.row(x, y)));
        }
      }
    }
    return new OccupancyMap(grid, occupied, new BitSet());
  }

  /** The world in which a beam comes back from a random depth, up to a limit, in a map's cells. */
  static Tour.World solid(OccupancyMap map, double deepest, Random random) {
    Grid grid = map.corners();
    return (x, y, cos, sin) -> {
      double u = grid.column(x, y);
      double v = grid.row(x, y);
      double du = cos * grid.cos() + sin * grid.sin();
      double dv = sin * grid.cos() - cos * grid.sin();
      int column = (int) u;
      int row = (int) v;
      double entry = 0;
      while (column >= 0 && row >= 0 && column < grid.columns() && row < grid.rows()) {
        double nextColumn = Math.abs((column + (du > 0 ? 1 : 0) - u) / du);
        double nextRow = Math.abs((row + (dv > 0 ? 1 : 0) - v) / dv);
        double exit = Math.min(nextColumn, nextRow);
        if (map.occupied().get(grid.node(column, row))) {
          return grid.spacing() * (entry + deepest * random.nextDouble() * (exit - entry));
        }
        entry = exit;
        column += nextColumn < nextRow ? (int) Math.signum(du) : 0;
        row += nextColumn < nextRow ? 0 : (int) Math.signum(dv);
      }
      return Double.POSITIVE_INFINITY;
    };
  }
}
