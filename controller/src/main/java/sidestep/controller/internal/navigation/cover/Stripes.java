package sidestep.controller.internal.navigation.cover;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.controller.internal.law.expression.Elementary;

/**
 * Lays parallel strokes over one patch of floor, evenly and no further apart than the tool allows.
 */
final class Stripes {
  private final ReachableFloor space;
  private final int[] patch;
  private final double cos;
  private final double sin;
  private final DoubleSummaryStatistics along;
  private final DoubleSummaryStatistics across;

  Stripes(ReachableFloor space, int[] patch, double heading) {
    this.space = space;
    this.patch = patch;
    cos = Elementary.cos(heading);
    sin = Elementary.sin(heading);
    along = IntStream.of(patch).mapToDouble(this::along).summaryStatistics();
    across = IntStream.of(patch).mapToDouble(this::across).summaryStatistics();
  }

  private double along(int node) {
    Point point = space.cells.point(node);
    return point.x() * cos + point.y() * sin;
  }

  private double across(int node) {
    Point point = space.cells.point(node);
    return point.y() * cos - point.x() * sin;
  }

  /**
   * Their points are a {@code step} apart. A gap that is no longer than a turn is driven through.
   */
  List<Stroke> laid(Swath swath, double step) {
    double cell = space.cells.grid().spacing();
    double breadth = across.getMax() - across.getMin() + cell;
    int count = (int) Math.ceil(breadth / swath.pitch());
    int steps = (int) Math.ceil((along.getMax() - along.getMin()) / step);
    double stride = steps == 0 ? step : (along.getMax() - along.getMin()) / steps;
    BitSet[] wanted = Stream.generate(BitSet::new).limit(count).toArray(BitSet[]::new);
    for (int node : patch) {
      int stripe = (int) ((across(node) - across.getMin() + cell / 2) / breadth * count);
      wanted[stripe].set((int) Math.round((along(node) - along.getMin()) / stride));
    }
    List<Stroke> strokes = new ArrayList<>();
    for (int stripe = 0; stripe < count; stripe++) {
      double side = across.getMin() - cell / 2 + (stripe + 0.5) * breadth / count;
      List<Point> line =
          IntStream.rangeClosed(0, steps)
              .mapToDouble(i -> along.getMin() + i * stride)
              .mapToObj(ahead -> new Point(ahead * cos - side * sin, ahead * sin + side * cos))
              .toList();
      Set<Point> needed = wanted[stripe].stream().mapToObj(line::get).collect(Collectors.toSet());
      for (Stroke free : new Stroke(line, false).trimmed(space::allows, 1)) {
        strokes.addAll(free.trimmed(needed::contains, (int) Math.ceil(2 * swath.width() / stride)));
      }
    }
    return strokes;
  }
}
