package sidestep.controller.internal.perception.costmap;

import static java.util.Objects.requireNonNull;
import static sidestep.controller.internal.perception.world.TiledField.SHIFT;
import static sidestep.controller.internal.perception.world.TiledField.SIDE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.perception.scan.WallChanges;
import sidestep.controller.internal.perception.world.CellDistances;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.TiledField;

/**
 * The nodes at which the lidar has met something that is not on the map, and the discs that the
 * robot has felt. One return marks a node, and it stays marked until beams have gone through it
 * often enough. One thread.
 */
final class ObstacleLayer {
  /** The mark of a node that beams passed without coming back, as they do from a dark thing too. */
  static final byte OPEN = 1;

  /** The mark of a node that beams passed on their way to a surface. */
  static final byte PASSED = 2;

  // The evidence that a scan adds or takes away. Beams that only graze a node take away 1.
  private static final int HIT = 4;
  private static final int SEEN_THROUGH = 6;
  static final int MOST = 12;

  /** The returns' own scatter thickens an obstacle by about this, which covers a fine grid's. */
  private static final double SCATTER = 0.015;

  /** Distances are worked out for so many tiles each way at once, which bounds the workspace. */
  private static final int BLOCK_TILES = 16;

  private final TiledField unseen;
  private final Grid grid;
  private final int columns;
  private final int rows;
  private final int border;
  private final byte[] @Nullable [] @Nullable [] evidence;

  /** The tiles whose distances may have changed, by rows. */
  private final BitSet stale = new BitSet();

  private final char[] fresh = new char[SIDE * SIDE];
  private float[] work = {};
  private TiledField field;
  private List<Circle> felt = List.of();
  private long openings;

  ObstacleLayer(TiledField unseen) {
    this.unseen = unseen;
    field = unseen;
    grid = unseen.grid();
    columns = TiledField.tiles(grid.columns());
    rows = TiledField.tiles(grid.rows());
    border = (int) Math.ceil(unseen.cap() / grid.spacing()) + 1;
    evidence = new byte[rows][][];
  }

  void forget() {
    Arrays.fill(evidence, null);
    stale.clear();
    field = unseen;
    felt = List.of();
  }

  private byte @Nullable [] tile(int column, int row) {
    byte[] @Nullable [] band = row < 0 || row >= rows ? null : evidence[row];
    return band == null || column < 0 || column >= columns ? null : band[column];
  }

  private static int inTile(int u, int v) {
    return ((v & (SIDE - 1)) << SHIFT) + (u & (SIDE - 1));
  }

  /** Takes a return. Several at one node in one scan count as several. */
  void mark(double x, double y) {
    add((int) Math.round(grid.column(x, y)), (int) Math.round(grid.row(x, y)), HIT);
  }

  /** Takes walls that may have been placed less exactly. One beam through a node clears it. */
  void lay(WallChanges walls) {
    Arrays.stream(walls.removed())
        .forEach(node -> erase(node % grid.columns(), node / grid.columns()));
    Arrays.stream(walls.added())
        .forEach(node -> add(node % grid.columns(), node / grid.columns(), 1));
  }

  private void add(int u, int v, int evidenceAdded) {
    if (u < 0 || v < 0 || u >= grid.columns() || v >= grid.rows()) {
      return;
    }
    byte[] tile = tile(u >> SHIFT, v >> SHIFT);
    if (tile == null) {
      byte[] @Nullable [] band = evidence[v >> SHIFT];
      band = band == null ? new byte[columns][] : band;
      evidence[v >> SHIFT] = band;
      tile = new byte[SIDE * SIDE];
      band[u >> SHIFT] = tile;
    }
    int at = inTile(u, v);
    if (tile[at] == 0) {
      touch(u, v);
    }
    tile[at] = (byte) Math.min(MOST, tile[at] + evidenceAdded);
  }

  /** Takes all that the robot remembers having felt. No beam clears these. */
  void feel(List<Circle> discs) {
    Stream.concat(
            felt.stream().filter(each -> !discs.contains(each)),
            discs.stream().filter(each -> !felt.contains(each)))
        .forEach(each -> forNodesIn(each, this::touch));
    felt = discs;
  }

  private interface Visitor {
    void visit(int u, int v);
  }

  private void forNodesIn(Circle disc, Visitor visitor) {
    double column = grid.column(disc.x(), disc.y());
    double row = grid.row(disc.x(), disc.y());
    double radius = disc.radius() / grid.spacing();
    for (int v = Math.max(0, (int) (row - radius));
        v <= Math.min(grid.rows() - 1, row + radius);
        v++) {
      for (int u = Math.max(0, (int) (column - radius));
          u <= Math.min(grid.columns() - 1, column + radius);
          u++) {
        if ((u - column) * (u - column) + (v - row) * (v - row) <= radius * radius) {
          visitor.visit(u, v);
        }
      }
    }
  }

  /** Drops the marks inside a disc. */
  void erase(Circle disc) {
    forNodesIn(disc, this::erase);
  }

  private void erase(int u, int v) {
    byte[] tile = tile(u >> SHIFT, v >> SHIFT);
    int at = inTile(u, v);
    if (tile != null && tile[at] > 0) {
      tile[at] = 0;
      touch(u, v);
    }
  }

  /** Weakens every mark outside a disc by the least step. {@link #MOST} of these leave none. */
  void fade(Circle spared) {
    forMarks(
        (u, v) -> {
          int node = grid.node(u, v);
          byte[] tile = requireNonNull(tile(u >> SHIFT, v >> SHIFT));
          if (spared.distance(grid.worldX(node), grid.worldY(node)) > 0
              && --tile[inTile(u, v)] == 0) {
            touch(u, v);
          }
        });
  }

  /** How many of its fields have lacked an obstacle that the one before had. */
  long openings() {
    return openings;
  }

  /** Drops the marks at and beside some returns, given by their x and y in turn. */
  void erase(double[] points) {
    for (int i = 0; i < points.length; i += 2) {
      int column = (int) Math.round(grid.column(points[i], points[i + 1]));
      int row = (int) Math.round(grid.row(points[i], points[i + 1]));
      for (int near = 0; near < 9; near++) {
        erase(column + near % 3 - 1, row + near / 3 - 1);
      }
    }
  }

  /**
   * Weakens the nodes that a scan's beams went through, within a radius of a point. A node on an
   * edge or a thin leg has a neighbour in its shadow, and so is not taken to be seen through.
   */
  void clear(RollingWindow beams, double x, double y, double radius) {
    int reach = (int) (radius / grid.spacing()) / SIDE + 1;
    int middle = (int) grid.column(x, y) >> SHIFT;
    int level = (int) grid.row(x, y) >> SHIFT;
    for (int row = level - reach; row <= level + reach; row++) {
      for (int column = middle - reach; column <= middle + reach; column++) {
        byte[] tile = tile(column, row);
        for (int at = 0; tile != null && at < tile.length; at++) {
          if (tile[at] > 0) {
            weaken(tile, at, column * SIDE + (at & (SIDE - 1)), row * SIDE + (at >> SHIFT), beams);
          }
        }
      }
    }
  }

  private void weaken(byte[] tile, int at, int u, int v, RollingWindow beams) {
    if (beams.get(u, v) > 0) {
      tile[at] =
          (byte) Math.max(0, tile[at] - (beams.leastAround(u, v) == PASSED ? SEEN_THROUGH : 1));
      if (tile[at] == 0) {
        touch(u, v);
      }
    }
  }

  private void touch(int u, int v) {
    int left = Math.max(0, (u - border) >> SHIFT);
    int right = Math.min(columns - 1, (u + border) >> SHIFT);
    int top = Math.min(rows - 1, (v + border) >> SHIFT);
    for (int row = Math.max(0, (v - border) >> SHIFT); row <= top; row++) {
      stale.set(row * columns + left, row * columns + right + 1);
    }
  }

  /** The map with the marked nodes laid over it. Only tiles that have changed are new. */
  TiledField field() {
    List<TiledField.Patch> patches = new ArrayList<>();
    boolean opened = false;
    while (!stale.isEmpty()) {
      opened |= renewBlock(patches);
    }
    openings += opened ? 1 : 0;
    patches.sort(Comparator.comparingInt(TiledField.Patch::row));
    field = field.with(patches);
    return field;
  }

  /**
   * Works out the stale tiles that lie near the first, and says whether one has lost an obstacle.
   */
  private boolean renewBlock(List<TiledField.Patch> patches) {
    int first = stale.nextSetBit(0);
    int bottom = first / columns;
    int[] block =
        stale.stream()
            .takeWhile(tile -> tile / columns < bottom + BLOCK_TILES)
            .filter(tile -> Math.abs(tile % columns - first % columns) < BLOCK_TILES)
            .toArray();
    IntSummaryStatistics across =
        Arrays.stream(block).map(tile -> tile % columns).summaryStatistics();
    int top = block[block.length - 1] / columns;
    int u = across.getMin() * SIDE - border;
    int v = bottom * SIDE - border;
    Grid box =
        grid.window(u, v, (across.getMax() + 1) * SIDE + border - u, (top + 1) * SIDE + border - v);
    measure(box, u, v);
    boolean opened = false;
    for (int tile : block) {
      int column = tile % columns;
      int row = tile / columns;
      boolean near = copyOut((row * SIDE - v) * box.columns() + column * SIDE - u, box.columns());
      if (!Arrays.equals(near ? fresh : null, field.tile(column, row))) {
        opened |= hasOpened(field.tile(column, row));
        patches.add(new TiledField.Patch(column, row, near ? fresh.clone() : null));
      }
      stale.clear(tile);
    }
    return opened;
  }

  /** Noise moves an outline by a node or two, and a thing that has gone by far more. */
  private boolean hasOpened(char @Nullable [] old) {
    int most = 0;
    for (int at = 0; old != null && at < old.length; at++) {
      most = Math.max(most, fresh[at] - old[at]);
    }
    return most > TiledField.FAR / 4;
  }

  /** Works out the distances over a box whose first node is (u, v). */
  private void measure(Grid box, int u, int v) {
    work = work.length < box.size() ? new float[box.size() * 5 / 4] : work;
    Arrays.fill(work, 0, box.size(), border + 1);
    for (int row = v >> SHIFT; row <= (v + box.rows()) >> SHIFT; row++) {
      for (int column = u >> SHIFT; column <= (u + box.columns()) >> SHIFT; column++) {
        byte[] tile = tile(column, row);
        for (int at = 0; tile != null && at < tile.length; at++) {
          if (tile[at] > 0) {
            seed(box, column * SIDE + (at & (SIDE - 1)) - u, row * SIDE + (at >> SHIFT) - v);
          }
        }
      }
    }
    felt.forEach(disc -> forNodesIn(disc, (column, row) -> seed(box, column - u, row - v)));
    CellDistances.transform(box, work);
  }

  private void seed(Grid box, int column, int row) {
    if (column >= 0 && row >= 0 && column < box.columns() && row < box.rows()) {
      work[row * box.columns() + column] = 0;
    }
  }

  /** Fills in a tile's values, and says whether any is under the cap. */
  private boolean copyOut(int first, int stride) {
    // A return may be half a diagonal from its node.
    float inflation = (float) Math.max(0, Math.sqrt(0.5) * grid.spacing() - SCATTER);
    float scale = (float) (TiledField.FAR / unseen.cap());
    int all = TiledField.FAR;
    for (int at = 0; at < fresh.length; at++) {
      int steps =
          (int) ((work[first + (at >> SHIFT) * stride + (at & (SIDE - 1))] - inflation) * scale);
      fresh[at] = (char) Math.max(0, Math.min(TiledField.FAR, steps));
      all &= fresh[at];
    }
    return all != TiledField.FAR;
  }

  /** The x and y of each marked node, in turn. */
  double[] points() {
    DoubleStream.Builder points = DoubleStream.builder();
    forMarks((u, v) -> points.add(grid.worldX(grid.node(u, v))).add(grid.worldY(grid.node(u, v))));
    return points.build().toArray();
  }

  private void forMarks(Visitor visitor) {
    for (int row = 0; row < rows; row++) {
      for (int column = 0; evidence[row] != null && column < columns; column++) {
        byte[] tile = tile(column, row);
        for (int at = 0; tile != null && at < tile.length; at++) {
          if (tile[at] > 0) {
            visitor.visit(column * SIDE + (at & (SIDE - 1)), row * SIDE + (at >> SHIFT));
          }
        }
      }
    }
  }
}
