package sidestep.controller.internal.perception.world;

import java.util.BitSet;

/**
 * A map's square cells. One that is neither occupied nor unknown is free. Nobody writes to the
 * sets.
 *
 * @param corners the grid of the cells' corners; a cell has the number of its lowest corner
 */
public record OccupancyMap(Grid corners, BitSet occupied, BitSet unknown) {
  /** The cell size in metres at which a saved map places a robot about as well as a lidar can. */
  public static final double FINE_CELL = 0.02;

  /** Says which cells are occupied. Row 0 is the lowest. */
  public interface Cells {
    boolean isOccupied(int column, int row);
  }

  /** Whether a point is on a cell that is not unknown. */
  public boolean isKnown(double x, double y) {
    int column = (int) Math.floor(corners.column(x, y));
    int row = (int) Math.floor(corners.row(x, y));
    return column >= 0
        && row >= 0
        && column + 1 < corners.columns()
        && row + 1 < corners.rows()
        && !unknown.get(corners.node(column, row));
  }

  /** The area of its free cells. */
  public double floorArea() {
    double cells = (corners.columns() - 1.0) * (corners.rows() - 1);
    return (cells - occupied.cardinality() - unknown.cardinality())
        * corners.spacing()
        * corners.spacing();
  }

  /** A map of so many cells, all of them known, whose rows lie along the world's x. */
  public static OccupancyMap of(
      double left, double bottom, double cell, int columns, int rows, Cells cells) {
    Grid corners = new Grid(left, bottom, 1, 0, cell, columns + 1, rows + 1);
    BitSet occupied = new BitSet();
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        occupied.set(corners.node(column, row), cells.isOccupied(column, row));
      }
    }
    return new OccupancyMap(corners, occupied, new BitSet());
  }
}
