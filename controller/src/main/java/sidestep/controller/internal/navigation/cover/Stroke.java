package sidestep.controller.internal.navigation.cover;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A line for the tool's middle to follow, either way. A {@code closed} one may be begun anywhere.
 */
record Stroke(List<Point> points, boolean closed) {
  double length() {
    return IntStream.range(1, points.size())
        .mapToDouble(i -> points.get(i - 1).distance(points.get(i)))
        .sum();
  }

  /** The points in turn, from one at which it may be begun. */
  List<Point> from(int first) {
    int count = points.size();
    if (closed) {
      return IntStream.rangeClosed(0, count)
          .mapToObj(i -> points.get((first + i) % count))
          .toList();
    }
    return first == 0
        ? points
        : IntStream.range(0, count).mapToObj(i -> points.get(count - 1 - i)).toList();
  }

  /** The stretches that are wanted, each with any gaps of up to so many points. */
  List<Stroke> trimmed(Predicate<Point> wanted, int gap) {
    int[] kept =
        IntStream.range(0, points.size()).filter(i -> wanted.test(points.get(i))).toArray();
    List<Stroke> parts = new ArrayList<>();
    for (int first = 0, last = 0; last < kept.length; last++) {
      if (last + 1 == kept.length || kept[last + 1] - kept[last] > gap) {
        boolean whole =
            closed
                && first == 0
                && last + 1 == kept.length
                && kept[0] + points.size() - kept[last] <= gap;
        parts.add(whole ? this : new Stroke(points.subList(kept[first], kept[last] + 1), false));
        first = last + 1;
      }
    }
    return parts;
  }
}
