package sidestep.app.internal.perception;

import java.util.BitSet;
import java.util.IntSummaryStatistics;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;

/**
 * Adds what a lidar has seen to the map that the robot drove on. The map keeps its lattice and,
 * unless they may change, all of its walls, among which may be some that no beam meets, such as
 * glass. A wall that is seen again adds nothing, so a map can be saved any number of times. Lengths
 * are in metres.
 */
final class MapMerge {
  /**
   * A surface that is seen this near to a wall is that wall, seen from a pose that is a bit out.
   */
  private static final double SAME_WALL = 0.06;

  /** Of unknown cells, round what has been added beyond the map's edge. */
  private static final double BORDER = 0.25;

  private final Grid grid;
  private final int reach;

  private MapMerge(Grid grid) {
    this.grid = grid;
    reach = (int) Math.ceil(SAME_WALL / grid.spacing() - 1e-6);
  }

  static OccupancyMap of(OccupancyMap loaded, OccupancyMap seen, boolean mayChange) {
    return new MapMerge(around(loaded.corners(), seen.corners())).merge(loaded, seen, mayChange);
  }

  /** The first grid's lattice, over both grids and a border. */
  private static Grid around(Grid own, Grid other) {
    IntSummaryStatistics columns = new IntSummaryStatistics();
    IntSummaryStatistics rows = new IntSummaryStatistics();
    for (Grid each : new Grid[] {own, other}) {
      int last = each.size() - 1;
      for (int corner : new int[] {0, each.columns() - 1, last - each.columns() + 1, last}) {
        columns.accept((int) Math.round(own.column(each.worldX(corner), each.worldY(corner))));
        rows.accept((int) Math.round(own.row(each.worldX(corner), each.worldY(corner))));
      }
    }
    int border = (int) (BORDER / own.spacing()) + 4;
    return own.window(
        columns.getMin() - border,
        rows.getMin() - border,
        columns.getMax() - columns.getMin() + 2 * border,
        rows.getMax() - rows.getMin() + 2 * border);
  }

  private OccupancyMap merge(OccupancyMap loaded, OccupancyMap seen, boolean mayChange) {
    BitSet walls = resampled(loaded.corners(), loaded.occupied());
    BitSet free = resampled(loaded.corners(), floorOf(loaded));
    BitSet struck = resampled(seen.corners(), seen.occupied());
    BitSet seenFloor = resampled(seen.corners(), floorOf(seen));
    if (mayChange) {
      walls.andNot(without(seenFloor, near(struck)));
    }
    BitSet nearWalls = near(walls);
    // What is new is followed up to the old walls, so that no gap is left between the two.
    BitSet added = without(struck, nearWalls);
    for (int step = 0; step < reach; step++) {
      added = grown(grown(added, 1), grid.columns());
      added.and(struck);
    }
    walls.or(added);
    // Beside a wall, floor must join other floor. Otherwise it may lie behind the wall.
    BitSet crossed = without(without(seenFloor, struck), walls);
    BitSet floor = without(crossed, nearWalls);
    for (int step = 0; step < reach; step++) {
      BitSet along = grown(floor, 1);
      floor = grown(floor, grid.columns());
      floor.or(along);
      floor.and(crossed);
    }
    free.or(floor);
    return cropped(loaded.corners(), walls, without(free, walls));
  }

  private BitSet near(BitSet cells) {
    BitSet near = cells;
    for (int step = 0; step < reach; step++) {
      near = grown(grown(near, 1), grid.columns());
    }
    return near;
  }

  /** The map keeps its extent, by which its places know it, unless it has grown beyond that. */
  private OccupancyMap cropped(Grid own, BitSet walls, BitSet free) {
    IntSummaryStatistics columns = new IntSummaryStatistics();
    IntSummaryStatistics rows = new IntSummaryStatistics();
    int left = (int) Math.round(grid.column(own.x(), own.y()));
    int bottom = (int) Math.round(grid.row(own.x(), own.y()));
    for (BitSet known : new BitSet[] {walls, free}) {
      for (int cell = known.nextSetBit(0); cell >= 0; cell = known.nextSetBit(cell + 1)) {
        columns.accept(cell % grid.columns() - left);
        rows.accept(cell / grid.columns() - bottom);
      }
    }
    int border = (int) (BORDER / grid.spacing());
    int firstColumn = columns.getMin() < 0 ? columns.getMin() - border : 0;
    int firstRow = rows.getMin() < 0 ? rows.getMin() - border : 0;
    int wide = columns.getMax() + 2 > own.columns() ? columns.getMax() + 2 + border : own.columns();
    int high = rows.getMax() + 2 > own.rows() ? rows.getMax() + 2 + border : own.rows();
    Grid corners = own.window(firstColumn, firstRow, wide - firstColumn, high - firstRow);
    BitSet occupied = new BitSet();
    BitSet unknown = new BitSet();
    for (int row = 0; row < corners.rows() - 1; row++) {
      for (int column = 0; column < corners.columns() - 1; column++) {
        int cell = grid.node(left + firstColumn + column, bottom + firstRow + row);
        if (!free.get(cell)) {
          (walls.get(cell) ? occupied : unknown).set(corners.node(column, row));
        }
      }
    }
    return new OccupancyMap(corners, occupied, unknown);
  }

  /** The cells that some of another grid's fall in. */
  private BitSet resampled(Grid from, BitSet cells) {
    BitSet here = new BitSet();
    // Steps shorter than this grid's cells leave none of them out.
    int parts = (int) Math.ceil(from.spacing() / grid.spacing() - 1e-6);
    double scale = from.spacing() / grid.spacing();
    double cos = scale * (from.cos() * grid.cos() + from.sin() * grid.sin());
    double sin = scale * (from.sin() * grid.cos() - from.cos() * grid.sin());
    parts = Math.abs(sin) > 1e-9 && scale > 0.5 ? 2 * parts : parts;
    double left = grid.column(from.x(), from.y());
    double bottom = grid.row(from.x(), from.y());
    for (int cell = cells.nextSetBit(0); cell >= 0; cell = cells.nextSetBit(cell + 1)) {
      int column = cell % from.columns();
      int row = cell / from.columns();
      for (int i = 0; i < parts; i++) {
        for (int j = 0; j < parts; j++) {
          double u = column + (i + 0.5) / parts;
          double v = row + (j + 0.5) / parts;
          here.set(grid.node((int) (left + u * cos - v * sin), (int) (bottom + u * sin + v * cos)));
        }
      }
    }
    return here;
  }

  private static BitSet floorOf(OccupancyMap map) {
    Grid corners = map.corners();
    BitSet all = new BitSet();
    for (int row = 0; row < corners.rows() - 1; row++) {
      all.set(corners.node(0, row), corners.node(corners.columns() - 1, row));
    }
    return without(without(all, map.occupied()), map.unknown());
  }

  /** With the cells that lie a step either way. */
  private static BitSet grown(BitSet cells, int step) {
    BitSet more = (BitSet) cells.clone();
    for (int cell = cells.nextSetBit(step); cell >= 0; cell = cells.nextSetBit(cell + 1)) {
      more.set(cell - step);
      more.set(cell + step);
    }
    return more;
  }

  private static BitSet without(BitSet cells, BitSet others) {
    BitSet rest = (BitSet) cells.clone();
    rest.andNot(others);
    return rest;
  }
}
