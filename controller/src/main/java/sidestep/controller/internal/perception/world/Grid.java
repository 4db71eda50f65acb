package sidestep.controller.internal.perception.world;

/**
 * A square lattice of nodes in the plane, numbered by rows.
 *
 * @param x of node 0
 * @param y of node 0
 * @param cos of the angle from the world's x to the rows
 * @param sin of the angle by which the grid is turned
 */
public record Grid(
    double x, double y, double cos, double sin, double spacing, int columns, int rows) {
  public int size() {
    return columns * rows;
  }

  /** A point's place along the rows, in spacings. */
  public double column(double worldX, double worldY) {
    return ((worldX - x) * cos + (worldY - y) * sin) / spacing;
  }

  public double row(double worldX, double worldY) {
    return ((worldY - y) * cos - (worldX - x) * sin) / spacing;
  }

  /** The node nearest to a point, which may be outside. */
  public int nearest(double worldX, double worldY) {
    return node((int) (column(worldX, worldY) + 0.5), (int) (row(worldX, worldY) + 0.5));
  }

  /** Beyond an edge, the node on that edge. */
  public int node(int column, int row) {
    return Math.max(0, Math.min(rows - 1, row)) * columns
        + Math.max(0, Math.min(columns - 1, column));
  }

  /** The part of the lattice that begins at one of its nodes, or beyond its edges. */
  public Grid window(int column, int row, int wide, int high) {
    return new Grid(
        x + spacing * (column * cos - row * sin),
        y + spacing * (column * sin + row * cos),
        cos,
        sin,
        spacing,
        wide,
        high);
  }

  public double worldX(int node) {
    int row = node / columns;
    return x + spacing * (node % columns * cos - row * sin);
  }

  public double worldY(int node) {
    int row = node / columns;
    return y + spacing * (node % columns * sin + row * cos);
  }
}
