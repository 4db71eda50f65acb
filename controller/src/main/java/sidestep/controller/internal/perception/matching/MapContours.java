package sidestep.controller.internal.perception.matching;

import java.util.Arrays;
import java.util.BitSet;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;

/**
 * Turns a map's cells into surfels. It walks round each group of occupied cells and fits lines to
 * their faces, so that a slanting wall is a straight one and not a flight of stairs, whose risers
 * would seem to fix the robot's place along it. Lengths are in cells until a surfel is made.
 */
public final class MapContours {
  // The outward normals of a cell's four faces, anticlockwise.
  private static final int[] NORMAL_X = {1, 0, -1, 0};
  private static final int[] NORMAL_Y = {0, 1, 0, -1};

  /** Faces that scatter more than this about a line, in cells squared, are not one wall. */
  private static final double STRAIGHT = 0.33;

  /** Occupied cells that go on for more surfels than this are a block, not one blurred surface. */
  private static final double THICKEST = 4.2;

  private final OccupancyMap map;
  private final Grid grid;
  private final SurfelMap surfels;
  private final BitSet walked = new BitSet();
  private final LineFit line = new LineFit();
  private final boolean marksFreeSpace;
  private final double spacing;
  private double[] xs = new double[64];
  private double[] ys = new double[64];
  private int[] sides = new int[64];
  private int count;

  private MapContours(OccupancyMap map) {
    this.map = map;
    grid = map.corners();
    surfels = new SurfelMap(grid.spacing());
    spacing = Surfel.SPACING / grid.spacing();
    int cells = (grid.columns() - 1) * (grid.rows() - 1);
    marksFreeSpace = map.occupied().cardinality() + map.unknown().cardinality() < cells;
  }

  public static SurfelMap of(OccupancyMap map) {
    MapContours contours = new MapContours(map);
    map.occupied().stream().forEach(contours::startFrom);
    return contours.surfels;
  }

  private void startFrom(int cell) {
    int column = cell % grid.columns();
    int row = cell / grid.columns();
    for (int side = 0; side < 4; side++) {
      if (!walked.get(4 * cell + side)
          && !isOccupied(column + NORMAL_X[side], row + NORMAL_Y[side])) {
        walk(column, row, side);
        int stride = Math.max(1, Math.min(count / 8, (int) spacing));
        for (int face = 0; face < count; face += stride) {
          if (!marksFreeSpace || facesFreeSpace(face)) {
            addSurfels(face);
          }
        }
      }
    }
  }

  /** Lists the middles of the faces round a contour, with the occupied cells on the right. */
  private void walk(int firstColumn, int firstRow, int firstSide) {
    int column = firstColumn;
    int row = firstRow;
    int side = firstSide;
    count = 0;
    while (!walked.get(4 * grid.node(column, row) + side)) {
      walked.set(4 * grid.node(column, row) + side);
      if (count == xs.length) {
        xs = Arrays.copyOf(xs, 2 * count);
        ys = Arrays.copyOf(ys, 2 * count);
        sides = Arrays.copyOf(sides, 2 * count);
      }
      xs[count] = column + 0.5 + 0.5 * NORMAL_X[side];
      ys[count] = row + 0.5 + 0.5 * NORMAL_Y[side];
      sides[count++] = side;
      int ahead = (side + 3) % 4;
      int nextColumn = column + NORMAL_X[ahead];
      int nextRow = row + NORMAL_Y[ahead];
      if (isOccupied(nextColumn + NORMAL_X[side], nextRow + NORMAL_Y[side])) {
        column = nextColumn + NORMAL_X[side];
        row = nextRow + NORMAL_Y[side];
        side = (side + 1) % 4;
      } else if (isOccupied(nextColumn, nextRow)) {
        column = nextColumn;
        row = nextRow;
      } else {
        side = ahead;
      }
    }
  }

  /**
   * The back of a wall faces the unknown, and a beam that is matched to it is a wall's width out.
   */
  private boolean facesFreeSpace(int face) {
    for (double out = 0.5; out < 3 * Math.max(1, spacing); out++) {
      int column = (int) Math.floor(xs[face] + out * NORMAL_X[sides[face]]);
      int row = (int) Math.floor(ys[face] + out * NORMAL_Y[sides[face]]);
      if (!isInside(column, row) || isOccupied(column, row)) {
        return false;
      }
      if (!map.unknown().get(grid.node(column, row))) {
        return true;
      }
    }
    return false;
  }

  private void addSurfels(int face) {
    int half = (int) Math.round(4 * Math.max(1, spacing));
    if (!fitsWall(face, half) && !(half > 4 && fitsWall(face, 3))) {
      line.x = xs[face];
      line.y = ys[face];
      line.normalX = NORMAL_X[sides[face]];
      line.normalY = NORMAL_Y[sides[face]];
      line.variance = STRAIGHT / 2;
    }
    double height = (xs[face] - line.x) * line.normalX + (ys[face] - line.y) * line.normalY;
    double column = xs[face] - height * line.normalX;
    double row = ys[face] - height * line.normalY;
    double cell = grid.spacing();
    int parts = (int) Math.ceil(0.99 / spacing);
    for (int part = 0; part < parts; part++) {
      double along = (part + 0.5) / parts - 0.5;
      double u = column - along * line.normalY;
      double v = row + along * line.normalX;
      Surfel surfel = new Surfel();
      surfel.x = grid.x() + cell * (u * grid.cos() - v * grid.sin());
      surfel.y = grid.y() + cell * (u * grid.sin() + v * grid.cos());
      surfel.normalX = line.normalX * grid.cos() - line.normalY * grid.sin();
      surfel.normalY = line.normalX * grid.sin() + line.normalY * grid.cos();
      surfel.roughness = line.variance * cell * cell;
      surfel.backing = backing(column, row) * cell;
      surfels.add(surfel);
    }
  }

  /**
   * Fits a line to the faces about one, or to those on either side of it if they are much
   * straighter. That keeps a corner sharp.
   */
  private boolean fitsWall(int face, int half) {
    double least = STRAIGHT;
    int best = -1;
    for (int shift = 0; shift <= 2 && count > 4 * half; shift++) {
      int first = face - shift * half + count;
      int from = first % count;
      int to = (first + 2 * half) % count;
      line.fit(xs, ys, count, first, first + 2 * half);
      double variance = line.variance * (shift == 1 ? 0.5 : 1);
      double chord = Math.abs(xs[to] - xs[from]) + Math.abs(ys[to] - ys[from]);
      if (line.variance < STRAIGHT && variance < least && chord > half) {
        least = variance;
        best = first;
      }
    }
    if (best >= 0) {
      line.fit(xs, ys, count, best, best + 2 * half);
    }
    return best >= 0;
  }

  /** How far the occupied cells go on behind a point of the line, less the first cell. */
  private double backing(double column, double row) {
    double step = 0.25;
    double thickness = 0;
    for (double depth = step / 2; depth < THICKEST * Math.max(1, spacing); depth += step) {
      if (isOccupied(
          (int) Math.floor(column - depth * line.normalX),
          (int) Math.floor(row - depth * line.normalY))) {
        thickness = depth + step / 2;
      } else if (depth > 1) {
        return Math.max(0, thickness - 1);
      }
    }
    return 0;
  }

  private boolean isOccupied(int column, int row) {
    return isInside(column, row) && map.occupied().get(grid.node(column, row));
  }

  private boolean isInside(int column, int row) {
    return column >= 0 && row >= 0 && column < grid.columns() - 1 && row < grid.rows() - 1;
  }
}
