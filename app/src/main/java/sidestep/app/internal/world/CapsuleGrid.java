package sidestep.app.internal.world;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/**
 * Fixed things, sorted into square buckets so that a query looks only at those near it. Any thread;
 * a query allocates nothing.
 */
final class CapsuleGrid {
  /**
   * Buckets for each thing. More make a ray take more steps, and fewer make it test more things.
   */
  private static final double FINENESS = 2;

  /** In sides, a little over the distance from a bucket's centre to its corners. */
  private static final double HALF_DIAGONAL = 0.71;

  private final double left;
  private final double bottom;
  private final double side;
  private final int columns;
  private final int rows;
  private final Capsule[][] buckets;

  CapsuleGrid(List<Capsule> things) {
    DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
    DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
    double sizes = 0;
    for (Capsule each : things.isEmpty() ? List.of(Capsule.wall(0, 0, 1, 1)) : things) {
      xs.accept(Math.min(each.x0(), each.x1()) - each.radius());
      xs.accept(Math.max(each.x0(), each.x1()) + each.radius());
      ys.accept(Math.min(each.y0(), each.y1()) - each.radius());
      ys.accept(Math.max(each.y0(), each.y1()) + each.radius());
      sizes += each.radius() * each.radius();
    }
    double width = xs.getMax() - xs.getMin();
    double height = ys.getMax() - ys.getMin();
    double count = FINENESS * Math.max(1, things.size());
    // The discs' own area keeps the buckets few where large ones lie on top of each other.
    side = Math.max(Math.sqrt(Math.max(width * height, sizes) / count), (width + height) / count);
    left = xs.getMin() - side / 2;
    bottom = ys.getMin() - side / 2;
    columns = (int) (width / side) + 2;
    rows = (int) (height / side) + 2;
    buckets = sorted(things);
  }

  private Capsule[][] sorted(List<Capsule> things) {
    List<List<Capsule>> lists =
        Stream.<List<Capsule>>generate(ArrayList::new).limit((long) columns * rows).toList();
    for (Capsule each : things) {
      int lastRow = row(Math.max(each.y0(), each.y1()) + each.radius());
      int firstColumn = column(Math.min(each.x0(), each.x1()) - each.radius());
      int lastColumn = column(Math.max(each.x0(), each.x1()) + each.radius());
      for (int row = row(Math.min(each.y0(), each.y1()) - each.radius()); row <= lastRow; row++) {
        for (int column = firstColumn; column <= lastColumn; column++) {
          if (each.distance(centreX(column), centreY(row)) < HALF_DIAGONAL * side) {
            lists.get(row * columns + column).add(each);
          }
        }
      }
    }
    Capsule[] none = new Capsule[0];
    return lists.stream().map(list -> list.toArray(none)).toArray(Capsule[][]::new);
  }

  private double centreX(int column) {
    return left + (column + 0.5) * side;
  }

  private double centreY(int row) {
    return bottom + (row + 0.5) * side;
  }

  private int column(double x) {
    return Math.max(0, Math.min(columns - 1, (int) ((x - left) / side)));
  }

  private int row(double y) {
    return Math.max(0, Math.min(rows - 1, (int) ((y - bottom) / side)));
  }

  /**
   * How far a ray goes along a unit vector before it meets something. It walks the buckets in its
   * order, by Amanatides and Woo's traversal.
   */
  double range(double x, double y, double cos, double sin) {
    double entry = Math.max(entry(x - left, cos, columns), entry(y - bottom, sin, rows));
    int column = column(x + entry * cos);
    int row = row(y + entry * sin);
    double nextColumn = exit(x - left, cos, column);
    double nextRow = exit(y - bottom, sin, row);
    double nearest = Double.POSITIVE_INFINITY;
    while (column >= 0 && column < columns && row >= 0 && row < rows) {
      for (Capsule each : buckets[row * columns + column]) {
        double range = each.range(x, y, cos, sin);
        nearest = range < nearest ? range : nearest;
      }
      if (nearest <= nextColumn && nearest <= nextRow) {
        break;
      } else if (nextColumn < nextRow) {
        column += cos > 0 ? 1 : -1;
        nextColumn += side / Math.abs(cos);
      } else {
        row += sin > 0 ? 1 : -1;
        nextRow += side / Math.abs(sin);
      }
    }
    return nearest;
  }

  /** Along one axis, the range at which a ray from outside reaches the grid. */
  private double entry(double from, double slope, int count) {
    return slope == 0 ? 0 : Math.max(0, ((slope > 0 ? 0 : count * side) - from) / slope);
  }

  /** Along one axis, the range at which a ray leaves a bucket. */
  private double exit(double from, double slope, int index) {
    return slope == 0
        ? Double.POSITIVE_INFINITY
        : ((slope > 0 ? index + 1 : index) * side - from) / slope;
  }

  /** The gap from a body to the nearest thing, or the limit if that is less. */
  double gap(PlacedBody body, double limit) {
    double around = body.reach() + Math.max(0, limit);
    int firstColumn = column(body.x() - around);
    int lastColumn = column(body.x() + around);
    int lastRow = row(body.y() + around);
    double least = limit;
    for (int row = row(body.y() - around); row <= lastRow; row++) {
      for (int column = firstColumn; column <= lastColumn; column++) {
        Capsule[] bucket = buckets[row * columns + column];
        double margin = Math.max(0, least) + HALF_DIAGONAL * side;
        if (bucket.length > 0 && body.mayBeWithin(margin, centreX(column), centreY(row))) {
          for (Capsule each : bucket) {
            if (body.mayBeWithin(Math.max(0, least), each)) {
              least = Math.min(least, body.gap(each));
            }
          }
        }
      }
    }
    return least;
  }
}
