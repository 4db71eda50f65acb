package sidestep.controller.internal.perception.world;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Makes the distance field of a picture's blocked cells, by Felzenszwalb and Huttenlocher's
 * transform. The nodes are the cells' corners: from one of them, the nearest point of any square is
 * another, so the distances are exact.
 */
public final class CellDistances {
  private CellDistances() {}

  /**
   * The distance field of a grid of cells. All beyond the grid is blocked.
   *
   * @param corners the grid of the cells' corners
   * @param blocked by the node at a cell's lowest corner
   * @param split into how many parts each side of a cell is cut
   */
  public static DistanceField of(Grid corners, BitSet blocked, int split, List<Circle> circles) {
    Grid grid =
        new Grid(
            corners.x(),
            corners.y(),
            corners.cos(),
            corners.sin(),
            corners.spacing() / split,
            (corners.columns() - 1) * split + 1,
            (corners.rows() - 1) * split + 1);
    int columns = grid.columns();
    float[] field = new float[grid.size()];
    Arrays.fill(field, (float) (columns + grid.rows()));
    for (int cell = blocked.nextSetBit(0); cell >= 0; cell = blocked.nextSetBit(cell + 1)) {
      int first = (cell / corners.columns() * columns + cell % corners.columns()) * split;
      for (int row = 0; row <= split; row++) {
        Arrays.fill(field, first + row * columns, first + row * columns + split + 1, 0);
      }
    }
    for (Circle circle : circles) {
      circle.forNodesAround(
          grid,
          node -> field[node] *= circle.distance(grid.worldX(node), grid.worldY(node)) > 0 ? 1 : 0);
    }
    blockEdges(grid, field);
    transform(grid, field);
    return DistanceField.of(grid, field);
  }

  /**
   * Turns marks into distances, in place. A node is marked by 0, and any other holds more spacings
   * than matter. The array may be longer than the grid.
   */
  public static void transform(Grid grid, float[] field) {
    int columns = grid.columns();
    for (int node = columns; node < grid.size(); node++) {
      field[node] = Math.min(field[node], field[node - columns] + 1);
    }
    for (int node = grid.size() - columns - 1; node >= 0; node--) {
      field[node] = Math.min(field[node], field[node + columns] + 1);
    }
    alongRows(grid, field);
  }

  private static void blockEdges(Grid grid, float[] field) {
    Arrays.fill(field, 0, grid.columns(), 0);
    Arrays.fill(field, field.length - grid.columns(), field.length, 0);
    for (int row = 0; row < grid.rows(); row++) {
      field[grid.node(0, row)] = 0;
      field[grid.node(grid.columns(), row)] = 0;
    }
  }

  /**
   * With g the distance along its column, a node's is the least of the parabolas (i − q)² + g(q)².
   */
  private static void alongRows(Grid grid, float[] field) {
    int count = grid.columns();
    double[] heights = new double[count];
    int[] lowest = new int[count];
    double[] from = new double[count];
    for (int first = 0; first < grid.size(); first += count) {
      int top = -1;
      for (int q = 0; q < count; q++) {
        heights[q] = (double) field[first + q] * field[first + q];
        double crossing = Double.NEGATIVE_INFINITY;
        for (; top >= 0; top--) {
          int p = lowest[top];
          crossing = (heights[q] - heights[p]) / (2.0 * (q - p)) + (q + p) / 2.0;
          if (crossing > from[top]) {
            break;
          }
        }
        lowest[++top] = q;
        from[top] = crossing;
      }
      for (int i = count - 1; i >= 0; i--) {
        while (from[top] > i) {
          top--;
        }
        double across = i - lowest[top];
        field[first + i] =
            (float) (grid.spacing() * Math.sqrt(across * across + heights[lowest[top]]));
      }
    }
  }
}
