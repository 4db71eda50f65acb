package sidestep.controller.internal.navigation.cover;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Hands out strokes in turn: each is the one that is the shortest drive from the end of the last.
 */
final class Tour {
  /** A point at which a stroke may be begun. */
  private record Entry(Stroke stroke, int first) {
    Point point() {
      return stroke.points().get(first);
    }
  }

  private final ReachableFloor space;
  private final double turnRadius;
  private final Map<Integer, List<Entry>> entries = new LinkedHashMap<>();
  private final int[] queue;

  /** {@code turnRadius} is 0 for a robot that turns on the spot. */
  Tour(ReachableFloor space, double turnRadius) {
    this.space = space;
    this.turnRadius = turnRadius;
    queue = new int[space.depths.length];
  }

  void add(Stroke stroke) {
    entriesOf(stroke)
        .forEach(
            entry ->
                entries
                    .computeIfAbsent(nodeOf(entry.point()), unused -> new ArrayList<>())
                    .add(entry));
  }

  private static Stream<Entry> entriesOf(Stroke stroke) {
    int last = stroke.points().size() - 1;
    return (stroke.closed() ? IntStream.rangeClosed(0, last) : IntStream.of(0, last))
        .mapToObj(first -> new Entry(stroke, first));
  }

  /** A point on the floor's edge may be nearest to a node that is just outside. */
  private int nodeOf(Point point) {
    return IntStream.of(
            space.cells.near(List.of(point), 1.5 * space.cells.grid().spacing(), space.reached))
        .findFirst()
        .orElse(space.cells.node(point));
  }

  /** Takes out the next stroke for a robot at a point, and gives its points in their order. */
  Optional<List<Point>> take(Point from, double heading) {
    Optional<Entry> next =
        nearest(from, entry -> isEasy(from, heading, entry.point()))
            .or(
                () ->
                    entries.values().stream()
                        .flatMap(List::stream)
                        .min(Comparator.comparingDouble(entry -> entry.point().distance(from))));
    next.ifPresent(
        taken ->
            entriesOf(taken.stroke)
                .forEach(
                    entry ->
                        entries.computeIfPresent(
                            nodeOf(entry.point()),
                            (node, all) -> {
                              all.removeIf(each -> each.stroke.equals(taken.stroke));
                              return all.isEmpty() ? null : all;
                            })));
    return next.map(entry -> entry.stroke.from(entry.first));
  }

  /**
   * A car cannot drive straight to a point inside its turning circles, so it skips some stripes.
   */
  private boolean isEasy(Point from, double heading, Point to) {
    Transform off = new Transform(from.x(), from.y(), heading).to(new Transform(to.x(), to.y(), 0));
    double aside = Math.abs(off.y()) - turnRadius;
    return off.x() * off.x() + aside * aside >= turnRadius * turnRadius;
  }

  private Optional<Entry> nearest(Point from, Predicate<Entry> wanted) {
    BitSet seen = new BitSet();
    queue[0] = nodeOf(from);
    seen.set(queue[0]);
    for (int i = 0, count = 1; i < count && !entries.isEmpty(); i++) {
      List<Entry> here = entries.get(queue[i]);
      if (here != null && here.stream().anyMatch(wanted)) {
        return here.stream().filter(wanted).findFirst();
      }
      for (int way = 0; way < 4; way++) {
        int next = space.cells.beside(queue[i], way);
        if (space.reached.get(next) && !seen.get(next)) {
          seen.set(next);
          queue[count++] = next;
        }
      }
    }
    return Optional.empty();
  }
}
