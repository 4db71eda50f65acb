package sidestep.controller.internal.perception.matching;

import java.util.BitSet;
import java.util.List;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;

/** Draws round obstacles as cells, so that scans can be matched to them. Lengths are in metres. */
public final class CircleMap {
  private static final double MOST_CELLS = 16e6;

  private CircleMap() {}

  /** A cell is occupied if its centre is in a circle, and otherwise free. */
  public static OccupancyMap of(List<Circle> circles) {
    double left = circles.stream().mapToDouble(c -> c.x() - c.radius()).min().orElse(0);
    double right = circles.stream().mapToDouble(c -> c.x() + c.radius()).max().orElse(0);
    double bottom = circles.stream().mapToDouble(c -> c.y() - c.radius()).min().orElse(0);
    double top = circles.stream().mapToDouble(c -> c.y() + c.radius()).max().orElse(0);
    double longest = Math.max(right - left, top - bottom);
    double cell = Math.max(OccupancyMap.FINE_CELL, longest / Math.sqrt(MOST_CELLS));
    int columns = (int) ((right - left) / cell) + 6;
    int rows = (int) ((top - bottom) / cell) + 6;
    Grid grid = new Grid(left - 2 * cell, bottom - 2 * cell, 1, 0, cell, columns, rows);
    BitSet occupied = new BitSet();
    for (Circle circle : circles) {
      double column = grid.column(circle.x(), circle.y());
      double row = grid.row(circle.x(), circle.y());
      double radius = circle.radius() / cell;
      occupied.set(grid.node((int) column, (int) row));
      for (int j = (int) Math.round(row - radius); j < Math.round(row + radius); j++) {
        double half = Math.sqrt(Math.max(0, radius * radius - (j + 0.5 - row) * (j + 0.5 - row)));
        occupied.set(
            grid.node((int) Math.round(column - half), j),
            grid.node((int) Math.round(column + half), j));
      }
    }
    return new OccupancyMap(grid, occupied, new BitSet());
  }
}
