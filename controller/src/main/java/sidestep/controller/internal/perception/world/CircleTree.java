package sidestep.controller.internal.perception.world;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A bounding-volume hierarchy of circles, so that those far from a point cost next to nothing.
 * Immutable; a query allocates nothing.
 */
public final class CircleTree {
  private static final int LEAF = 4;

  /** Adds what one circle gives at a point to some sums. */
  public interface Term {
    /** The point is at (dx, dy) from the centre of the circle with that number. */
    void add(int circle, double dx, double dy, double[] sums);
  }

  private final Circle[] circles;
  private final int[] own;
  private final @Nullable CircleTree lower;
  private final @Nullable CircleTree upper;
  private final double left;
  private final double right;
  private final double bottom;
  private final double top;

  public CircleTree(List<Circle> circles) {
    this(circles.toArray(Circle[]::new), IntStream.range(0, circles.size()).toArray());
  }

  /**
   * It is cut across the middle of its longer side, which sets a group apart from far ones soon.
   */
  private CircleTree(Circle[] circles, int[] members) {
    this.circles = circles;
    left = least(members, i -> circles[i].x() - circles[i].radius());
    right = -least(members, i -> -circles[i].x() - circles[i].radius());
    bottom = least(members, i -> circles[i].y() - circles[i].radius());
    top = -least(members, i -> -circles[i].y() - circles[i].radius());
    IntToDoubleFunction side =
        right - left > top - bottom
            ? i -> circles[i].x() - (left + right) / 2
            : i -> circles[i].y() - (bottom + top) / 2;
    int[] below = Arrays.stream(members).filter(i -> side.applyAsDouble(i) < 0).toArray();
    int[] above = Arrays.stream(members).filter(i -> side.applyAsDouble(i) >= 0).toArray();
    boolean leaf = members.length <= LEAF || below.length == 0 || above.length == 0;
    own = leaf ? members : new int[0];
    lower = leaf ? null : new CircleTree(circles, below);
    upper = leaf ? null : new CircleTree(circles, above);
  }

  private static double least(int[] members, IntToDoubleFunction value) {
    return Arrays.stream(members).mapToDouble(value).min().orElse(Double.POSITIVE_INFINITY);
  }

  public boolean isEmpty() {
    return circles.length == 0;
  }

  /** From a point to the nearest rim; below zero inside a circle, and infinite if there is none. */
  public double distance(double x, double y) {
    return distance(x, y, Double.POSITIVE_INFINITY);
  }

  private double distance(double x, double y, double known) {
    double least = known;
    for (int i : own) {
      least = Math.min(least, circles[i].distance(x, y));
    }
    if (lower == null || upper == null) {
      return least;
    }
    double toLower = lower.squaredGap(x, y);
    double toUpper = upper.squaredGap(x, y);
    CircleTree near = toLower < toUpper ? lower : upper;
    CircleTree far = toLower < toUpper ? upper : lower;
    least = near.distance(x, y, least);
    double rest = toLower < toUpper ? toUpper : toLower;
    return rest == 0 || (least > 0 && rest < least * least) ? far.distance(x, y, least) : least;
  }

  private double squaredGap(double x, double y) {
    double dx = x < left ? left - x : x > right ? x - right : 0;
    double dy = y < bottom ? bottom - y : y > top ? y - top : 0;
    return dx * dx + dy * dy;
  }

  /** Adds the term of each circle that holds a point. */
  public void sum(double x, double y, Term term, double[] sums) {
    if (x < left || x > right || y < bottom || y > top) {
      return;
    }
    for (int i : own) {
      double dx = x - circles[i].x();
      double dy = y - circles[i].y();
      if (dx * dx + dy * dy < circles[i].radius() * circles[i].radius()) {
        term.add(i, dx, dy, sums);
      }
    }
    if (lower != null && upper != null) {
      lower.sum(x, y, term, sums);
      upper.sum(x, y, term, sums);
    }
  }
}
