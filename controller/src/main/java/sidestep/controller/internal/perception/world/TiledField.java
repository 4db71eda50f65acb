package sidestep.controller.internal.perception.world;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A map's distance field with more obstacles laid over it, and cut off at a cap so that each of
 * them changes only the tiles near it. It is immutable, and a changed copy shares the other tiles:
 * the control thread and a planner each keep the one that they were given, without a lock.
 */
public final class TiledField extends DistanceField {
  public static final int SHIFT = 5;

  /** The nodes along a tile's side. */
  public static final int SIDE = 1 << SHIFT;

  /** A tile's value for the cap. */
  public static final char FAR = Character.MAX_VALUE;

  /** The nodes along a side of an open floor. */
  private static final int OPEN_NODES = 1 << 15;

  /**
   * A tile's new distances, by rows, in steps of the cap over {@link #FAR}.
   *
   * @param distances null if all are at the cap
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Patch(int column, int row, char @Nullable [] distances) {}

  /** The map that lies under the tiles, and the node of theirs at which its grid begins. */
  private record Base(DistanceField map, int column, int row) {}

  private final @Nullable Base base;
  private final double cap;
  private final double step;
  private final char[] @Nullable [] @Nullable [] tiles;

  /** A second layer of tiles, on the same grid. */
  private final char[] @Nullable [] @Nullable [] under;

  /** Where this grid begins among the tiles' nodes. */
  private final int firstColumn;

  private final int firstRow;

  private TiledField(
      Grid grid,
      @Nullable Base base,
      double cap,
      char[] @Nullable [] @Nullable [] tiles,
      char[] @Nullable [] @Nullable [] under,
      int firstColumn,
      int firstRow) {
    super(grid);
    this.base = base;
    this.cap = cap;
    this.tiles = tiles;
    this.under = under;
    this.firstColumn = firstColumn;
    this.firstRow = firstRow;
    step = cap / FAR;
  }

  private static TiledField empty(Grid grid, @Nullable Base base, double cap) {
    char[] @Nullable [] @Nullable [] none = new char[tiles(grid.rows())][][];
    return new TiledField(grid, base, cap, none, none, 0, 0);
  }

  /** A map with nothing laid over it yet. */
  public static TiledField over(DistanceField map, double cap) {
    return empty(map.grid(), new Base(map, 0, 0), cap);
  }

  /** A map whose edges are free, with open floor all round it. */
  public static TiledField amid(DistanceField map, double cap) {
    Grid grid = map.grid();
    int half = OPEN_NODES / 2;
    return empty(
        grid.window(-half, -half, grid.columns() + OPEN_NODES, grid.rows() + OPEN_NODES),
        new Base(map, half, half),
        cap);
  }

  /** An empty floor around a point. It takes no memory until there is something on it. */
  public static TiledField open(double x, double y, double spacing, double cap) {
    double half = spacing * OPEN_NODES / 2;
    return empty(new Grid(x - half, y - half, 1, 0, spacing, OPEN_NODES, OPEN_NODES), null, cap);
  }

  /** How many tiles hold so many nodes. */
  public static int tiles(int nodes) {
    return (nodes + SIDE - 1) >> SHIFT;
  }

  public double cap() {
    return cap;
  }

  /** A tile's distances as a {@link Patch} has them. Do not write to them. */
  public char @Nullable [] tile(int column, int row) {
    return tile(tiles, column, row);
  }

  private static char @Nullable [] tile(
      char[] @Nullable [] @Nullable [] layer, int column, int row) {
    char[] @Nullable [] band = layer[row];
    return band == null ? null : band[column];
  }

  /** With the obstacles that have been laid over another copy of the same map. */
  public TiledField and(TiledField other) {
    return new TiledField(grid(), base, cap, tiles, other.tiles, 0, 0);
  }

  public TiledField with(List<Patch> patches) {
    if (patches.isEmpty()) {
      return this;
    }
    char[] @Nullable [] @Nullable [] copy = tiles.clone();
    int copied = -1;
    char[] @Nullable [] band = {};
    for (Patch patch : patches) {
      if (patch.row() != copied) {
        copied = patch.row();
        char[] @Nullable [] old = copy[copied];
        band = old == null ? new char[tiles(grid().columns())][] : old.clone();
        copy[copied] = band;
      }
      band[patch.column()] = patch.distances();
    }
    return new TiledField(grid(), base, cap, copy, under, 0, 0);
  }

  @Override
  public double atNode(int node) {
    int row = node / grid().columns();
    return node(node - row * grid().columns(), row);
  }

  @Override
  double node(int column, int row) {
    int u = firstColumn + Math.max(0, Math.min(grid().columns() - 1, column));
    int v = firstRow + Math.max(0, Math.min(grid().rows() - 1, row));
    char[] tile = tile(u >> SHIFT, v >> SHIFT);
    char[] other = tile(under, u >> SHIFT, v >> SHIFT);
    int at = ((v & (SIDE - 1)) << SHIFT) + (u & (SIDE - 1));
    int steps = Math.min(tile == null ? FAR : tile[at], other == null ? FAR : other[at]);
    double laid = steps == FAR ? cap : step * steps;
    double mapped = base == null ? cap : base.map().node(u - base.column(), v - base.row());
    return laid < mapped ? laid : mapped;
  }

  /** The box around the points, the map and the tiles, with a tile to spare. */
  @Override
  public DistanceField around(double fromX, double fromY, double toX, double toY) {
    Grid grid = grid();
    int from = grid.nearest(fromX, fromY);
    int to = grid.nearest(toX, toY);
    int left = Math.min(from % grid.columns(), to % grid.columns());
    int right = Math.max(from % grid.columns(), to % grid.columns());
    int bottom = Math.min(from, to) / grid.columns();
    int top = Math.max(from, to) / grid.columns();
    if (base != null) {
      left = Math.min(left, base.column());
      right = Math.max(right, base.column() + base.map().grid().columns());
      bottom = Math.min(bottom, base.row());
      top = Math.max(top, base.row() + base.map().grid().rows());
    }
    for (int row = 0; row < tiles.length; row++) {
      boolean used = tiles[row] != null || under[row] != null;
      for (int column = 0; used && column < tiles(grid.columns()); column++) {
        if (tile(column, row) != null || tile(under, column, row) != null) {
          left = Math.min(left, column * SIDE);
          right = Math.max(right, (column + 1) * SIDE);
          bottom = Math.min(bottom, row * SIDE);
          top = Math.max(top, (row + 1) * SIDE);
        }
      }
    }
    left = Math.max(0, left - SIDE);
    bottom = Math.max(0, bottom - SIDE);
    int wide = Math.min(grid.columns(), right + SIDE) - left;
    int high = Math.min(grid.rows(), top + SIDE) - bottom;
    return new TiledField(
        grid.window(left, bottom, wide, high), base, cap, tiles, under, left, bottom);
  }
}
