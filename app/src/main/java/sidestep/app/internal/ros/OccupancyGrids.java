package sidestep.app.internal.ros;

import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;

/** Writes maps as nav_msgs/OccupancyGrid. */
final class OccupancyGrids {
  private static final int OCCUPIED = 100;
  private static final int UNKNOWN = -1;

  private OccupancyGrids() {}

  /**
   * Writes what follows the header. A map of over {@code mostCells} is made coarser.
   *
   * @param meter a metre, in the map's units
   */
  static void write(OccupancyMap map, double meter, long mostCells, Cdr out) {
    Grid corners = map.corners();
    int stride = (int) Math.ceil(Math.sqrt(corners.size() / (double) mostCells));
    int width = (corners.columns() - 2) / stride + 1;
    int height = (corners.rows() - 2) / stride + 1;
    out.time(0).float32(stride * corners.spacing() / meter).int32(width).int32(height);
    out.pose(corners.x() / meter, corners.y() / meter, 0, Math.atan2(corners.sin(), corners.cos()));
    out.int32(width * height).reserve(width * height);
    for (int row = 0; row < height; row++) {
      for (int column = 0; column < width; column++) {
        out.int8(block(map, stride * column, stride * row, stride));
      }
    }
  }

  /** A square of cells is occupied if any of them is, and else unknown if any is. */
  private static int block(OccupancyMap map, int left, int bottom, int side) {
    Grid corners = map.corners();
    int value = 0;
    for (int row = bottom; row < bottom + side; row++) {
      for (int column = left; column < left + side; column++) {
        int cell = corners.node(column, row);
        if (map.occupied().get(cell)) {
          return OCCUPIED;
        }
        value = map.unknown().get(cell) ? UNKNOWN : value;
      }
    }
    return value;
  }
}
