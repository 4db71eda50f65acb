package sidestep.controller.internal.navigation.cover;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Elementary;

/** The edges of the reachable floor as closed strokes, by marching squares. */
final class Contours {
  private final ReachableFloor space;
  private final int columns;

  /**
   * From each side of a cell that an edge crosses to the next such side. The side to the right of a
   * node has twice its number, and the side above it one more.
   */
  private final Map<Integer, Integer> next = new LinkedHashMap<>();

  private Contours(ReachableFloor space) {
    this.space = space;
    columns = space.cells.grid().columns();
  }

  /** Their points are a {@code step} apart. */
  static List<Stroke> of(ReachableFloor space, double step) {
    Contours contours = new Contours(space);
    IntStream.range(0, space.depths.length - contours.columns - 1).forEach(contours::cross);
    List<Stroke> loops = new ArrayList<>();
    for (int first : List.copyOf(contours.next.keySet())) {
      List<Point> loop = new ArrayList<>();
      for (Integer side = contours.next.remove(first);
          side != null;
          side = contours.next.remove(side)) {
        loop.add(contours.crossing(side));
      }
      if (!loop.isEmpty()) {
        loop.add(loop.get(0));
        loops.add(resampled(new Stroke(loop, false), step));
      }
    }
    return loops;
  }

  private boolean isInside(int node) {
    return space.depths[node] >= 0;
  }

  /**
   * Going anticlockwise round a cell, joins each side that leaves the inside to the next that
   * enters.
   */
  private void cross(int node) {
    if (isInside(node) == isInside(node + 1)
        && isInside(node) == isInside(node + columns)
        && isInside(node) == isInside(node + columns + 1)) {
      return;
    }
    int[] corners = {node, node + 1, node + columns + 1, node + columns};
    int[] sides = {2 * node, 2 * (node + 1) + 1, 2 * (node + columns), 2 * node + 1};
    for (int i = 0; i < 4; i++) {
      if (isInside(corners[i]) && !isInside(corners[(i + 1) % 4])) {
        int last = i + 1;
        while (!isInside(corners[(last + 1) % 4])) {
          last++;
        }
        next.put(sides[i], sides[last % 4]);
      }
    }
  }

  private Point crossing(int side) {
    int from = side / 2;
    int to = from + (side % 2 == 0 ? 1 : columns);
    return space
        .cells
        .point(from)
        .toward(
            space.cells.point(to), space.depths[from] / (space.depths[from] - space.depths[to]));
  }

  private static Stroke resampled(Stroke loop, double step) {
    double length = loop.length();
    int count = (int) Math.max(1, Math.ceil(length / step));
    List<Point> points = new ArrayList<>(List.of(loop.points().get(0)));
    double along = 0;
    for (int i = 1; i < loop.points().size(); i++) {
      Point from = loop.points().get(i - 1);
      Point to = loop.points().get(i);
      while (points.size() < count && points.size() * length / count < along + from.distance(to)) {
        points.add(from.toward(to, (points.size() * length / count - along) / from.distance(to)));
      }
      along += from.distance(to);
    }
    return new Stroke(points, true);
  }

  /** The heading that most of some strokes run along or across. */
  static double grain(List<Stroke> strokes, int span) {
    // Four times an angle is the same for all four sides of a room.
    double cos = 0;
    double sin = 0;
    for (Stroke stroke : strokes) {
      for (int i = span; i < stroke.points().size(); i++) {
        double angle = 4 * stroke.points().get(i - span).bearing(stroke.points().get(i));
        cos += Elementary.cos(angle);
        sin += Elementary.sin(angle);
      }
    }
    double mean = Elementary.atan2(sin, cos) / 4;
    return refined(strokes, span, refined(strokes, span, mean, 0.2), 0.03);
  }

  /**
   * The mean of the headings that are within some radians of a guess, which leaves out the corners.
   */
  private static double refined(List<Stroke> strokes, int span, double guess, double within) {
    return guess
        + strokes.stream()
            .map(Stroke::points)
            .flatMapToDouble(
                points ->
                    IntStream.range(span, points.size())
                        .mapToDouble(i -> points.get(i - span).bearing(points.get(i))))
            .map(angle -> Elementary.wrap(4 * (angle - guess)) / 4)
            .filter(off -> Math.abs(off) < within)
            .average()
            .orElse(0);
  }
}
