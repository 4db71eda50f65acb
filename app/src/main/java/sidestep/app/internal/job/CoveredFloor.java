package sidestep.app.internal.job;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import sidestep.controller.internal.navigation.cover.Point;

/** Where a tool has passed in the last job that covered a floor, for drawing. Any thread. */
public final class CoveredFloor {
  private static final int MOST_POINTS = 50_000;

  /**
   * A point that is within this share of the width of the line between its neighbours is left out.
   */
  private static final double STRAIGHT = 0.03;

  private final List<List<Point>> lines = new ArrayList<>();
  private final List<Point> skipped = new ArrayList<>();
  private double width;
  private int points;
  private long version;

  synchronized void begin(double toolWidth) {
    width = toolWidth;
    lines.clear();
    points = 0;
    version++;
  }

  /** {@code joined} says that the tool came there from the last point. */
  synchronized void add(Point point, boolean joined) {
    if (points == MOST_POINTS) {
      return;
    } else if (!joined || lines.isEmpty()) {
      lines.add(new ArrayList<>());
      skipped.clear();
    }
    List<Point> line = lines.get(lines.size() - 1);
    if (line.size() > 1) {
      skipped.add(line.get(line.size() - 1));
      Point from = line.get(line.size() - 2);
      if (skipped.stream().allMatch(each -> each.distance(from, point) < STRAIGHT * width)) {
        line.remove(line.size() - 1);
        points--;
      } else {
        skipped.clear();
      }
    }
    line.add(point);
    points++;
    version++;
  }

  /** It rises with each change, and is 0 before any. */
  public synchronized long version() {
    return version;
  }

  public synchronized double width() {
    return width;
  }

  /** The x and y of each line's points, in turn. */
  public synchronized List<double[]> lines() {
    return lines.stream()
        .map(
            line ->
                line.stream()
                    .flatMapToDouble(each -> DoubleStream.of(each.x(), each.y()))
                    .toArray())
        .toList();
  }
}
