package sidestep.controller.internal.navigation.cover;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import sidestep.controller.internal.perception.world.CellDistances;
import sidestep.controller.internal.perception.world.Grid;

/** Sets of a grid's nodes. The grid's rows lie along x. */
record Cells(Grid grid) {
  Point point(int node) {
    return new Point(grid.worldX(node), grid.worldY(node));
  }

  int node(Point point) {
    return grid.nearest(point.x(), point.y());
  }

  double area(BitSet nodes) {
    return nodes.cardinality() * grid.spacing() * grid.spacing();
  }

  /** To the left, to the right, below and above. At an edge it is the node itself. */
  int beside(int node, int way) {
    int step = way % 2 == 0 ? -1 : 1;
    return grid.node(
        node % grid.columns() + (way < 2 ? step : 0), node / grid.columns() + (way < 2 ? 0 : step));
  }

  boolean isOnEdge(int node) {
    int column = node % grid.columns();
    return column == 0
        || column == grid.columns() - 1
        || node < grid.columns()
        || node >= grid.size() - grid.columns();
  }

  /** Takes the nodes that are joined to one out of a set. */
  int[] takeJoined(BitSet set, int first) {
    int[] queue = {first};
    int count = 1;
    set.clear(first);
    for (int i = 0; i < count; i++) {
      for (int way = 0; way < 4; way++) {
        int next = beside(queue[i], way);
        if (set.get(next)) {
          set.clear(next);
          queue = count < queue.length ? queue : Arrays.copyOf(queue, 2 * count);
          queue[count++] = next;
        }
      }
    }
    return Arrays.copyOf(queue, count);
  }

  /** The connected parts of a set. */
  List<int[]> parts(BitSet set) {
    BitSet left = (BitSet) set.clone();
    List<int[]> parts = new ArrayList<>();
    for (int node = left.nextSetBit(0); node >= 0; node = left.nextSetBit(node)) {
      parts.add(takeJoined(left, node));
    }
    return parts;
  }

  /** From each node to the nearest of a set. */
  float[] distances(BitSet set) {
    float[] away = new float[grid.size()];
    Arrays.fill(away, (float) (grid.columns() + grid.rows()));
    set.stream().forEach(node -> away[node] = 0);
    CellDistances.transform(grid, away);
    return away;
  }

  /** Visits the nodes within a distance of the line between two points. */
  void near(Point from, Point to, double radius, IntConsumer visit) {
    int low =
        grid.nearest(Math.min(from.x(), to.x()) - radius, Math.min(from.y(), to.y()) - radius);
    int high =
        grid.nearest(Math.max(from.x(), to.x()) + radius, Math.max(from.y(), to.y()) + radius);
    int columns = grid.columns();
    for (int row = low / columns; row <= high / columns; row++) {
      for (int column = low % columns; column <= high % columns; column++) {
        if (new Point(grid.x() + column * grid.spacing(), grid.y() + row * grid.spacing())
                .distance(from, to)
            <= radius) {
          visit.accept(row * columns + column);
        }
      }
    }
  }

  /** The nodes of a set that are within a distance of a line. */
  int[] near(List<Point> line, double radius, BitSet set) {
    IntStream.Builder found = IntStream.builder();
    for (int i = Math.min(1, line.size() - 1); i < line.size(); i++) {
      near(
          line.get(Math.max(0, i - 1)),
          line.get(i),
          radius,
          node -> {
            if (set.get(node)) {
              set.clear(node);
              found.add(node);
            }
          });
    }
    // Each was taken out, so as to be found only once.
    int[] nodes = found.build().toArray();
    IntStream.of(nodes).forEach(set::set);
    return nodes;
  }

  /** Takes the nodes within a distance of a line out of a set. */
  void sweep(BitSet set, List<Point> line, double radius) {
    IntStream.of(near(line, radius, set)).forEach(set::clear);
  }
}
