package sidestep.app.internal.world;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;

/**
 * The surfaces that a map was made from. A mapper marks the cell that a return falls in, so the
 * best guess is a wall through the centres of neighbouring occupied cells.
 */
final class MapSurfaces {
  /** A wall's end, and a cell that stands alone, is a post with this radius in cells. */
  private static final double POST = 1 / 3.0;

  /** In cells. A longer wall is cut, so that each piece lies in few buckets. */
  private static final int LONGEST = 16;

  /** Four of a cell's eight neighbours, as {columns, rows}. The others are opposite them. */
  private static final int[][] DIRECTIONS = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}};

  private final Grid grid;
  private final BitSet solid;

  private MapSurfaces(OccupancyMap map) {
    grid = map.corners();
    solid = (BitSet) map.occupied().clone();
  }

  static List<Capsule> of(OccupancyMap map, boolean unknownIsFree) {
    MapSurfaces surfaces = new MapSurfaces(map);
    if (!unknownIsFree) {
      surfaces.fillPockets(map);
    }
    return surfaces.walls();
  }

  /**
   * An unknown patch that is mostly walled in is the inside of something, such as a cupboard. One
   * that is mostly open to the floor, or that reaches the map's edge, was just never looked at.
   */
  private void fillPockets(OccupancyMap map) {
    BitSet left = (BitSet) map.unknown().clone();
    int[] patch = new int[left.cardinality()];
    int[] steps = {1, -1, grid.columns(), -grid.columns()};
    for (int seed = left.nextSetBit(0); seed >= 0; seed = left.nextSetBit(seed)) {
      int size = 0;
      int walledMore = 0;
      boolean reachesEdge = false;
      patch[size++] = seed;
      left.clear(seed);
      for (int i = 0; i < size; i++) {
        for (int step : steps) {
          int next = patch[i] + step;
          if (next < 0 || !contains(next % grid.columns(), next / grid.columns())) {
            reachesEdge = true;
          } else if (left.get(next)) {
            left.clear(next);
            patch[size++] = next;
          } else if (!map.unknown().get(next)) {
            walledMore += map.occupied().get(next) ? 1 : -1;
          }
        }
      }
      for (int i = 0; i < size && walledMore > 0 && !reachesEdge; i++) {
        solid.set(patch[i]);
      }
    }
  }

  private List<Capsule> walls() {
    List<Capsule> things = new ArrayList<>();
    for (int cell = solid.nextSetBit(0); cell >= 0; cell = solid.nextSetBit(cell + 1)) {
      int column = cell % grid.columns();
      int row = cell / grid.columns();
      int links = 0;
      for (int[] way : DIRECTIONS) {
        boolean ahead = isLinked(column, row, way[0], way[1]);
        boolean behind = isLinked(column, row, -way[0], -way[1]);
        links += (ahead ? 1 : 0) + (behind ? 1 : 0);
        if (ahead && (!behind || isCut(column, row, way))) {
          things.add(wallFrom(column, row, way));
        }
      }
      if (links < 2) {
        things.add(Capsule.disc(new Circle(x(column, row), y(column, row), POST * grid.spacing())));
      }
    }
    return things;
  }

  private Capsule wallFrom(int column, int row, int[] way) {
    int endColumn = column;
    int endRow = row;
    do {
      endColumn += way[0];
      endRow += way[1];
    } while (isLinked(endColumn, endRow, way[0], way[1]) && !isCut(endColumn, endRow, way));
    return Capsule.wall(x(column, row), y(column, row), x(endColumn, endRow), y(endColumn, endRow));
  }

  private static boolean isCut(int column, int row, int[] way) {
    return (way[1] == 0 ? column : row) % LONGEST == 0;
  }

  /** A diagonal is needed only where no third cell closes the gap. That keeps corners square. */
  private boolean isLinked(int column, int row, int right, int up) {
    return isSolid(column + right, row + up)
        && (right == 0 || up == 0 || !(isSolid(column + right, row) || isSolid(column, row + up)));
  }

  private boolean isSolid(int column, int row) {
    return contains(column, row) && solid.get(row * grid.columns() + column);
  }

  private boolean contains(int column, int row) {
    return column >= 0 && row >= 0 && column < grid.columns() - 1 && row < grid.rows() - 1;
  }

  private double x(int column, int row) {
    return grid.x() + grid.spacing() * ((column + 0.5) * grid.cos() - (row + 0.5) * grid.sin());
  }

  private double y(int column, int row) {
    return grid.y() + grid.spacing() * ((column + 0.5) * grid.sin() + (row + 0.5) * grid.cos());
  }
}
