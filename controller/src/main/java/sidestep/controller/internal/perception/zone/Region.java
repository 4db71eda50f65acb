package sidestep.controller.internal.perception.zone;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Surface;

/**
 * A part of the plane that is bounded by polygons, as the signed distance from it: below zero
 * inside. Immutable, and a query allocates nothing.
 */
public final class Region implements Surface {
  public static final Region NOWHERE = new Region(List.of(), false);

  /** The distance from a region that has no edge. It is finite, so that sums of it are too. */
  public static final double FAR = 1e9;

  private static final int EDGES_IN_LEAF = 4;

  /** Each is x, y, x, y, and so on. Its last corner is joined to its first. */
  private final List<double[]> rings;

  private final boolean unbounded;

  /** The x and y of each edge's two ends, in the order of the rings. */
  private final double[] edges;

  /**
   * The left, bottom, right and top of each node of a binary tree over the edges. Edges that follow
   * each other lie close together, so halving their list makes a good tree with no sorting.
   */
  private final double[] boxes;

  /**
   * The rings must not cross. A point is inside if an odd number of them enclose it or, for a
   * region that is {@code unbounded}, an even number.
   */
  public Region(List<double[]> rings, boolean unbounded) {
    this.rings = List.copyOf(rings);
    this.unbounded = unbounded;
    edges =
        rings.stream()
            .flatMapToDouble(
                ring ->
                    IntStream.range(0, 2 * ring.length)
                        .mapToDouble(i -> ring[(i / 4 * 2 + i % 4) % ring.length]))
            .toArray();
    boxes = new double[4 * Math.max(2, count())];
    box(1, 0, count());
  }

  private int count() {
    return edges.length / 4;
  }

  private void box(int node, int from, int to) {
    for (int axis = 0; axis < 2; axis++) {
      int own = axis;
      DoubleSummaryStatistics range =
          IntStream.range(2 * from, 2 * to)
              .mapToDouble(end -> edges[2 * end + own])
              .summaryStatistics();
      boxes[4 * node + axis] = range.getMin();
      boxes[4 * node + 2 + axis] = range.getMax();
    }
    if (to - from > EDGES_IN_LEAF) {
      box(2 * node, from, (from + to) / 2);
      box(2 * node + 1, (from + to) / 2, to);
    }
  }

  /** Do not write to them. */
  public List<double[]> rings() {
    return rings;
  }

  public boolean isEmpty() {
    return count() == 0 && !unbounded;
  }

  /** The least x (0) or y (1) of its edges; +∞ if it has none. */
  public double lowest(int axis) {
    return boxes[4 + axis];
  }

  /** The greatest x (0) or y (1) of its edges; −∞ if it has none. */
  public double highest(int axis) {
    return boxes[6 + axis];
  }

  public boolean contains(double x, double y) {
    return crossesOddly(1, 0, count(), x, y) != unbounded;
  }

  public double distance(double x, double y) {
    double distance = Math.sqrt(leastSquared(1, 0, count(), x, y, FAR * FAR));
    return contains(x, y) ? -distance : distance;
  }

  /** It leaves out the bend round a corner, as a Gauss-Newton step would. */
  @Override
  public void sample(double x, double y, double[] parts) {
    Arrays.fill(parts, 0);
    double squared = leastSquared(1, 0, count(), x, y, FAR * FAR);
    parts[0] = contains(x, y) ? -Math.sqrt(squared) : Math.sqrt(squared);
    int edge = within(1, 0, count(), x, y, squared);
    if (edge >= 0 && squared > 0) {
      double share = share(edge, x, y);
      parts[1] = (x - along(edge, 0, share)) / parts[0];
      parts[2] = (y - along(edge, 1, share)) / parts[0];
    }
  }

  private double leastSquared(int node, int from, int to, double x, double y, double known) {
    double least = known;
    if (to - from <= EDGES_IN_LEAF) {
      for (int edge = from; edge < to; edge++) {
        least = Math.min(least, squaredToEdge(edge, x, y));
      }
      return least;
    }
    int middle = (from + to) / 2;
    int nearer = squaredToBox(2 * node, x, y) <= squaredToBox(2 * node + 1, x, y) ? 0 : 1;
    for (int i = 0; i < 2; i++) {
      int half = i ^ nearer;
      if (squaredToBox(2 * node + half, x, y) < least) {
        least =
            leastSquared(
                2 * node + half, half == 0 ? from : middle, half == 0 ? middle : to, x, y, least);
      }
    }
    return least;
  }

  /** An edge that is no further than the root of {@code squared}, or −1. */
  private int within(int node, int from, int to, double x, double y, double squared) {
    if (to - from <= EDGES_IN_LEAF) {
      for (int edge = from; edge < to; edge++) {
        if (squaredToEdge(edge, x, y) <= squared) {
          return edge;
        }
      }
      return -1;
    }
    // A box's corner and an edge's end round differently.
    if (squaredToBox(node, x, y) > squared * (1 + 1e-9)) {
      return -1;
    }
    int first = within(2 * node, from, (from + to) / 2, x, y, squared);
    return first >= 0 ? first : within(2 * node + 1, (from + to) / 2, to, x, y, squared);
  }

  /** Whether a ray from a point toward +x crosses an odd number of edges. */
  private boolean crossesOddly(int node, int from, int to, double x, double y) {
    if (y < boxes[4 * node + 1] || y > boxes[4 * node + 3] || x > boxes[4 * node + 2]) {
      return false;
    }
    if (to - from > EDGES_IN_LEAF) {
      return crossesOddly(2 * node, from, (from + to) / 2, x, y)
          != crossesOddly(2 * node + 1, (from + to) / 2, to, x, y);
    }
    boolean odd = false;
    for (int edge = from; edge < to; edge++) {
      double low = edges[4 * edge + 1];
      double high = edges[4 * edge + 3];
      odd ^= (low > y) != (high > y) && x < along(edge, 0, (y - low) / (high - low));
    }
    return odd;
  }

  private double squaredToBox(int node, double x, double y) {
    double dx = Math.max(0, Math.max(boxes[4 * node] - x, x - boxes[4 * node + 2]));
    double dy = Math.max(0, Math.max(boxes[4 * node + 1] - y, y - boxes[4 * node + 3]));
    return dx * dx + dy * dy;
  }

  private double squaredToEdge(int edge, double x, double y) {
    double share = share(edge, x, y);
    double dx = x - along(edge, 0, share);
    double dy = y - along(edge, 1, share);
    return dx * dx + dy * dy;
  }

  /** How far along an edge its nearest point is. */
  private double share(int edge, double x, double y) {
    double dx = edges[4 * edge + 2] - edges[4 * edge];
    double dy = edges[4 * edge + 3] - edges[4 * edge + 1];
    double toward = (x - edges[4 * edge]) * dx + (y - edges[4 * edge + 1]) * dy;
    double squared = dx * dx + dy * dy;
    return toward <= 0 ? 0 : toward >= squared ? 1 : toward / squared;
  }

  private double along(int edge, int axis, double share) {
    return edges[4 * edge + axis] + share * (edges[4 * edge + 2 + axis] - edges[4 * edge + axis]);
  }
}
