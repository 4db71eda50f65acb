package sidestep.controller.internal.perception.costmap;

import java.util.Arrays;
import sidestep.controller.internal.perception.world.Grid;

/** A square of a grid's nodes around the robot, with a mark at each. One thread. */
final class RollingWindow {
  private final Grid grid;
  private final int side;
  private final double[] lows;
  private final double[] highs;
  private final double[] corners = new double[8];
  private byte[] marks;
  private byte[] spare = {};
  private int firstColumn;
  private int firstRow;

  /** It reaches at least a radius from its centre. */
  RollingWindow(Grid grid, double radius) {
    this.grid = grid;
    side = 2 * (int) Math.ceil(radius / grid.spacing()) + 3;
    marks = new byte[side * side];
    lows = new double[side];
    highs = new double[side];
  }

  /** Moves its centre to a point, and drops every mark. */
  void clearAround(double x, double y) {
    Arrays.fill(marks, (byte) 0);
    centre(x, y);
  }

  /** Moves its centre to a point, and keeps the marks that are still inside. */
  void scrollTo(double x, double y) {
    int oldColumn = firstColumn;
    int oldRow = firstRow;
    centre(x, y);
    int across = firstColumn - oldColumn;
    int up = firstRow - oldRow;
    byte[] old = marks;
    marks = spare.length == old.length ? spare : new byte[old.length];
    spare = old;
    Arrays.fill(marks, (byte) 0);
    int width = side - Math.abs(across);
    for (int row = Math.max(0, -up); width > 0 && row < Math.min(side, side - up); row++) {
      System.arraycopy(
          old,
          (row + up) * side + Math.max(0, across),
          marks,
          row * side + Math.max(0, -across),
          width);
    }
  }

  private void centre(double x, double y) {
    firstColumn = (int) Math.round(grid.column(x, y)) - side / 2;
    firstRow = (int) Math.round(grid.row(x, y)) - side / 2;
  }

  /** The mark at one of the grid's nodes; 0 outside the window. */
  int get(int column, int row) {
    int u = column - firstColumn;
    int v = row - firstRow;
    return u < 0 || v < 0 || u >= side || v >= side ? 0 : marks[v * side + u];
  }

  /** The least mark of a node and its eight neighbours. */
  int leastAround(int column, int row) {
    int least = Byte.MAX_VALUE;
    for (int i = 0; i < 9 && least > 0; i++) {
      least = Math.min(least, get(column + i % 3 - 1, row + i / 3 - 1));
    }
    return least;
  }

  /** Marks the nodes within a radius of its centre. */
  void fillMiddle(double radius, byte mark) {
    double nodes = radius / grid.spacing();
    for (int row = 0; row < side; row++) {
      int up = row - side / 2;
      if (Math.abs(up) <= nodes) {
        int half = Math.min(side / 2, (int) Math.sqrt(nodes * nodes - up * up));
        Arrays.fill(marks, row * side + side / 2 - half, row * side + side / 2 + half + 1, mark);
      }
    }
  }

  /** Marks the nodes between two rays, from one distance to a further one. */
  void fillWedge(Rays rays, int one, int other, double near, double distance, byte mark) {
    corner(0, rays.x(one, near), rays.y(one, near));
    corner(2, rays.x(one, distance), rays.y(one, distance));
    corner(4, rays.x(other, distance), rays.y(other, distance));
    corner(6, rays.x(other, near), rays.y(other, near));
    int bottom = side;
    int top = 0;
    for (int i = 1; i < corners.length; i += 2) {
      bottom = Math.min(bottom, Math.max(0, (int) Math.ceil(corners[i])));
      top = Math.max(top, Math.min(side, (int) Math.floor(corners[i]) + 1));
    }
    if (bottom >= top) {
      return;
    }
    Arrays.fill(lows, bottom, top, side);
    Arrays.fill(highs, bottom, top, -1);
    for (int i = 0; i < corners.length; i += 2) {
      trace(i, (i + 2) % corners.length);
    }
    for (int row = bottom; row < top; row++) {
      int last = Math.min(side - 1, (int) (highs[row] + 1) - 1);
      for (int column = Math.max(0, side - (int) (side - lows[row])); column <= last; column++) {
        marks[row * side + column] = mark;
      }
    }
  }

  private void corner(int at, double x, double y) {
    corners[at] = grid.column(x, y) - firstColumn;
    corners[at + 1] = grid.row(x, y) - firstRow;
  }

  /** Widens each row's span to where an edge crosses it. */
  private void trace(int from, int to) {
    double rise = corners[to + 1] - corners[from + 1];
    double slope = rise == 0 ? 0 : (corners[to] - corners[from]) / rise;
    int last = Math.min(side - 1, (int) Math.floor(Math.max(corners[from + 1], corners[to + 1])));
    int first = Math.max(0, (int) Math.ceil(Math.min(corners[from + 1], corners[to + 1])));
    for (int row = first; row <= last; row++) {
      double column = corners[from] + slope * (row - corners[from + 1]);
      lows[row] = column < lows[row] ? column : lows[row];
      highs[row] = column > highs[row] ? column : highs[row];
    }
  }
}
