package sidestep.controller.internal.perception.world;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.model.Limits;

/** A polygon in a body's own axes: x ahead and y to the left. Its corners go anticlockwise. */
public record Outline(List<Corner> corners) {
  /** The edge is cut into about this many pieces, each of which one disc must hold. */
  private static final int PIECES = 480;

  /** The discs stand out from the outline by this share of the body's width. */
  private static final double EXCESS = 0.035;

  /** A point of the outline. */
  public record Corner(double x, double y) {
    Corner toward(Corner other, double share) {
      return new Corner(x + share * (other.x - x), y + share * (other.y - y));
    }

    double distance(Corner other) {
      return Math.sqrt((other.x - x) * (other.x - x) + (other.y - y) * (other.y - y));
    }

    /** Above zero if the way from a to b has this point on its left. */
    double side(Corner a, Corner b) {
      return (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
    }
  }

  /** The corners may be given either way round. */
  public Outline {
    List<Corner> ordered = new ArrayList<>(corners);
    if (area(corners) < 0) {
      Collections.reverse(ordered);
    }
    corners = List.copyOf(ordered);
  }

  /** A rectangle whose back is {@code rear} behind the body's position. */
  public static Outline rectangle(double length, double width, double rear) {
    return new Outline(
        List.of(
            new Corner(-rear, -width / 2),
            new Corner(length - rear, -width / 2),
            new Corner(length - rear, width / 2),
            new Corner(-rear, width / 2)));
  }

  private static double area(List<Corner> corners) {
    Corner origin = new Corner(0, 0);
    return IntStream.range(0, corners.size())
            .mapToDouble(i -> origin.side(corners.get(i), corners.get((i + 1) % corners.size())))
            .sum()
        / 2;
  }

  private Corner corner(int i) {
    return corners.get(i % corners.size());
  }

  /** From its back to its front. */
  public Limits along() {
    return extent(Corner::x);
  }

  /** From its right side to its left. */
  public Limits across() {
    return extent(Corner::y);
  }

  private Limits extent(ToDoubleFunction<Corner> axis) {
    DoubleSummaryStatistics all = corners.stream().mapToDouble(axis).summaryStatistics();
    return new Limits(all.getMin(), all.getMax());
  }

  public double length() {
    Limits along = along();
    return along.upper() - along.lower();
  }

  public double area() {
    return area(corners);
  }

  /** A point is inside if a ray from it crosses the edge an odd number of times. */
  public boolean contains(double x, double y) {
    boolean inside = false;
    for (int i = 0; i < corners.size(); i++) {
      Corner a = corner(i);
      Corner b = corner(i + 1);
      inside ^= (a.y > y) != (b.y > y) && x < a.x + (y - a.y) * (b.x - a.x) / (b.y - a.y);
    }
    return inside;
  }

  public boolean crossesItself() {
    for (int i = 0; i < corners.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (separates(i, j) && separates(j, i)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the line of one edge has the ends of another on its two sides. */
  private boolean separates(int edge, int other) {
    return corner(other).side(corner(edge), corner(edge + 1))
            * corner(other + 1).side(corner(edge), corner(edge + 1))
        < 0;
  }

  /**
   * Covers the polygon with few discs, the largest first. Each piece of the edge has a largest disc
   * that touches it from inside. Those are grown a little, and the one that holds the most pieces
   * is taken until none is left.
   */
  public Footprint footprint() {
    double perimeter =
        IntStream.range(0, corners.size())
            .mapToDouble(i -> corner(i).distance(corner(i + 1)))
            .sum();
    List<Corner> points = new ArrayList<>();
    for (int i = 0; i < corners.size(); i++) {
      int pieces = (int) Math.ceil(PIECES * corner(i).distance(corner(i + 1)) / perimeter);
      for (int k = 0; k < pieces; k++) {
        points.add(corner(i).toward(corner(i + 1), k / (double) pieces));
      }
    }
    int count = points.size();
    List<Circle> inscribed =
        IntStream.range(0, count)
            .mapToObj(i -> inscribed(points.get(i), points.get((i + 1) % count), perimeter))
            .toList();
    double halfWidth = inscribed.stream().mapToDouble(Circle::radius).max().orElseThrow();
    double excess = Math.max(2 * EXCESS * halfWidth, perimeter / PIECES);
    Map<Circle, BitSet> held = new LinkedHashMap<>();
    for (Circle disc : inscribed) {
      Circle grown = new Circle(disc.x(), disc.y(), disc.radius() + excess);
      BitSet pieces = new BitSet();
      IntPredicate holds =
          i -> grown.distance(points.get(i % count).x, points.get(i % count).y) <= 0;
      IntStream.range(0, count)
          .filter(i -> holds.test(i) && holds.test(i + 1))
          .forEach(pieces::set);
      held.put(grown, pieces);
    }
    List<Circle> parts = new ArrayList<>();
    while (held.values().stream().anyMatch(pieces -> !pieces.isEmpty())) {
      Map.Entry<Circle, BitSet> best =
          Collections.max(
              held.entrySet(), Comparator.comparingInt(each -> each.getValue().cardinality()));
      BitSet done = (BitSet) best.getValue().clone();
      parts.add(best.getKey());
      held.values().forEach(pieces -> pieces.andNot(done));
    }
    parts.sort(Comparator.comparingDouble(Circle::radius).reversed());
    return Footprint.of(this, List.copyOf(parts), halfWidth);
  }

  /** The largest disc inside the polygon that touches the middle of a piece of its edge. */
  private Circle inscribed(Corner from, Corner to, double limit) {
    Corner touch = from.toward(to, 0.5);
    double length = from.distance(to);
    Corner inward =
        new Corner(touch.x - (to.y - from.y) / length, touch.y + (to.x - from.x) / length);
    double radius = 0;
    for (double step = limit / 2; step > limit * 1e-7; step /= 2) {
      radius +=
          fromEdge(touch.toward(inward, radius + step)) >= (radius + step) * (1 - 1e-9) ? step : 0;
    }
    Corner centre = touch.toward(inward, radius);
    return new Circle(centre.x, centre.y, radius);
  }

  private double fromEdge(Corner point) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < corners.size(); i++) {
      Corner a = corner(i);
      Corner b = corner(i + 1);
      double length = a.distance(b);
      double along =
          ((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y)) / (length * length);
      least =
          Math.min(
              least, point.distance(a.toward(b, length > 0 ? Math.max(0, Math.min(1, along)) : 0)));
    }
    return least;
  }
}
