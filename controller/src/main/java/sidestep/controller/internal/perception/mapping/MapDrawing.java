package sidestep.controller.internal.perception.mapping;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import sidestep.controller.internal.perception.matching.Surfel;
import sidestep.controller.internal.perception.matching.SurfelMap;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;

/** Draws surfels and the floor that was seen as cells: thin closed walls round unbroken floor. */
final class MapDrawing {
  /** Surfels of one surface are joined across a gap up to this wide, which no robot could pass. */
  private static final double WIDEST_GAP = 0.13;

  /** The floor spreads this far from where beams crossed it: up to walls, and between beams. */
  private static final double SPREAD = 1.5 * FreeSpace.MARGIN;

  /** In square metres. Anything that stood in such a patch would have been struck. */
  private static final double LARGEST_SPECK = 0.25;

  /** A larger patch beside a wall may be the inside of something. */
  private static final double LARGEST_NOOK = 0.005;

  /** Surfels whose normals have a lower cosine than this are the two sides of a wall. */
  private static final double BACK_TO_BACK = -0.7;

  private static final double BESIDE = 0.8 * Surfel.SPACING;
  private static final double BORDER = 0.25;

  private final Grid grid;
  private final BitSet occupied = new BitSet();
  private final BitSet free = new BitSet();

  private MapDrawing(Grid grid) {
    this.grid = grid;
  }

  /** The cells are a multiple of the given size, the least that makes at most so many of them. */
  static OccupancyMap of(List<Surfel> all, FreeSpace floor, double finest, double most) {
    SurfelMap surfels = SurfelMap.of(0, all.stream().map(Surfel::copy).toList());
    MapDrawing drawing = new MapDrawing(gridAround(all, floor, finest, most));
    double cell = drawing.grid.spacing();
    all.forEach(surfel -> drawing.drawWall(surfel, surfels));
    floor.forEach((x, y) -> drawing.free.set(drawing.cell(x, y)));
    drawing.free.andNot(drawing.occupied);
    for (int pass = 0; pass < Math.max(1, Math.round(SPREAD / cell)); pass++) {
      drawing.spreadFloor();
    }
    drawing.fillSpecks();
    return new OccupancyMap(drawing.grid, drawing.occupied, drawing.unknown());
  }

  private static Grid gridAround(
      List<Surfel> surfels, FreeSpace floor, double finest, double most) {
    DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
    DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
    FreeSpace.Squares include =
        (x, y) -> {
          xs.accept(x);
          ys.accept(y);
        };
    surfels.forEach(surfel -> include.accept(surfel.x, surfel.y));
    floor.forEach(include);
    if (xs.getCount() == 0) {
      include.accept(0, 0);
    }
    double area =
        (xs.getMax() - xs.getMin() + 4 * BORDER) * (ys.getMax() - ys.getMin() + 4 * BORDER);
    double cell = finest * Math.max(1, Math.ceil(Math.sqrt(area / most) / finest));
    double border = BORDER + 2 * cell;
    double left = Math.floor((xs.getMin() - border) / cell) * cell;
    double bottom = Math.floor((ys.getMin() - border) / cell) * cell;
    int columns = (int) ((xs.getMax() + border - left) / cell) + 2;
    int rows = (int) ((ys.getMax() + border - bottom) / cell) + 2;
    return new Grid(left, bottom, 1, 0, cell, columns, rows);
  }

  /** Joins a surfel to those beside it, and to the nearest beyond them on each side. */
  private void drawWall(Surfel surfel, SurfelMap surfels) {
    Surfel[] beyond = {surfel, surfel};
    double[] gaps = {WIDEST_GAP, WIDEST_GAP};
    surfels.forNear(
        surfel.x,
        surfel.y,
        WIDEST_GAP,
        other -> {
          double offset = surfel.offset(other.x, other.y);
          double height = surfel.height(other.x, other.y);
          double gap = Math.sqrt(offset * offset + height * height);
          int side = offset > 0 ? 1 : 0;
          if (other.facing(surfel.normalX, surfel.normalY) < BACK_TO_BACK) {
            return;
          }
          if (gap < BESIDE) {
            drawLine(surfel, other);
          } else if (gap < gaps[side]) {
            gaps[side] = gap;
            beyond[side] = other;
          }
        });
    drawLine(surfel, beyond[0]);
    drawLine(surfel, beyond[1]);
  }

  private void drawLine(Surfel from, Surfel to) {
    double dx = to.x - from.x;
    double dy = to.y - from.y;
    int steps = 1 + (int) (Math.max(Math.abs(dx), Math.abs(dy)) / grid.spacing());
    for (int step = 0; step <= steps; step++) {
      occupied.set(cell(from.x + dx * step / steps, from.y + dy * step / steps));
    }
  }

  private void spreadFloor() {
    BitSet before = (BitSet) free.clone();
    for (int cell = before.nextSetBit(0); cell >= 0; cell = before.nextSetBit(cell + 1)) {
      free.set(cell - 1, cell + 2);
      free.set(cell - grid.columns());
      free.set(cell + grid.columns());
    }
    free.andNot(occupied);
  }

  /** Frees each small patch of unknown cells that lies in the floor or in a corner. */
  private void fillSpecks() {
    BitSet unvisited = unknown();
    // A large patch is visited piece by piece, and each piece touches an earlier one.
    BitSet wide = new BitSet();
    int[] steps = {-1, 1, -grid.columns(), grid.columns()};
    double cellArea = grid.spacing() * grid.spacing();
    int[] patch = new int[(int) (LARGEST_SPECK / cellArea) + steps.length + 1];
    for (int first = unvisited.nextSetBit(0); first >= 0; first = unvisited.nextSetBit(first)) {
      boolean touchesWall = false;
      boolean touchesFloor = false;
      boolean large = false;
      int size = 1;
      patch[0] = first;
      unvisited.clear(first);
      for (int i = 0; i < size; i++) {
        for (int step : steps) {
          int next = Math.max(0, patch[i] + step);
          touchesWall |= occupied.get(next);
          touchesFloor |= free.get(next);
          large |= wide.get(next) || size == patch.length;
          if (unvisited.get(next) && size < patch.length) {
            unvisited.clear(next);
            patch[size++] = next;
          }
        }
      }
      // The first patch is all that lies outside.
      double largest = touchesWall ? LARGEST_NOOK : LARGEST_SPECK;
      boolean speck = first > 0 && !large && touchesFloor && size * cellArea < largest;
      Arrays.stream(patch, 0, size).forEach(speck ? free::set : wide::set);
    }
  }

  private BitSet unknown() {
    BitSet unknown = new BitSet();
    for (int row = 0; row < grid.rows() - 1; row++) {
      unknown.set(grid.node(0, row), grid.node(grid.columns() - 1, row));
    }
    unknown.andNot(free);
    unknown.andNot(occupied);
    return unknown;
  }

  private int cell(double x, double y) {
    return grid.node((int) grid.column(x, y), (int) grid.row(x, y));
  }
}
