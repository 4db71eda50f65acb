package sidestep.app.internal.world;

import java.util.List;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.Outline;

/**
 * A robot's true outline at a pose, and not the discs that the controller covers it with. A gap
 * below zero is the depth of an overlap. One thread; allocates nothing.
 */
final class PlacedBody {
  private final List<Outline.Corner> corners;
  private final double reach;
  private final double[] xs;
  private final double[] ys;

  // The rectangle that holds it, in its own frame.
  private final Limits along;
  private final Limits across;

  private double x;
  private double y;
  private double z;
  private double cos = 1;
  private double sin;

  PlacedBody(Footprint footprint) {
    corners = footprint.outline().map(Outline::corners).orElse(List.of());
    reach =
        corners.stream()
            .mapToDouble(corner -> StrictMath.hypot(corner.x(), corner.y()))
            .max()
            .orElse(footprint.radius());
    xs = new double[corners.size()];
    ys = new double[corners.size()];
    Limits round = Limits.symmetric(reach);
    along = footprint.outline().map(Outline::along).orElse(round);
    across = footprint.outline().map(Outline::across).orElse(round);
  }

  void place(double atX, double atY, double atZ, double heading) {
    x = atX;
    y = atY;
    z = atZ;
    if (xs.length > 0) {
      cos = StrictMath.cos(heading);
      sin = StrictMath.sin(heading);
      for (int i = 0; i < xs.length; i++) {
        xs[i] = x + cos * corners.get(i).x() - sin * corners.get(i).y();
        ys[i] = y + sin * corners.get(i).x() + cos * corners.get(i).y();
      }
    }
  }

  double x() {
    return x;
  }

  double y() {
    return y;
  }

  /** The radius of the circle about its position that holds it. */
  double reach() {
    return reach;
  }

  /** A quick test that spares most calls of {@link #gap}. It is false only if the gap is wider. */
  boolean mayBeWithin(double margin, Capsule thing) {
    return mayBeWithin(margin + thing.radius(), thing.x0(), thing.y0(), thing.x1(), thing.y1());
  }

  boolean mayBeWithin(double margin, double pointX, double pointY) {
    return mayBeWithin(margin, pointX, pointY, pointX, pointY);
  }

  /** A segment is too far off if both its ends are beyond the same side of the rectangle. */
  private boolean mayBeWithin(double margin, double x0, double y0, double x1, double y1) {
    double ahead0 = cos * (x0 - x) + sin * (y0 - y);
    double ahead1 = cos * (x1 - x) + sin * (y1 - y);
    double aside0 = cos * (y0 - y) - sin * (x0 - x);
    double aside1 = cos * (y1 - y) - sin * (x1 - x);
    return overlaps(along, margin, ahead0, ahead1) && overlaps(across, margin, aside0, aside1);
  }

  private static boolean overlaps(Limits extent, double margin, double from, double to) {
    return (from <= extent.upper() + margin || to <= extent.upper() + margin)
        && (from >= extent.lower() - margin || to >= extent.lower() - margin);
  }

  double gap(Capsule thing) {
    if (xs.length == 0) {
      return thing.distance(x, y) - reach;
    }
    return thing.isDisc() ? gapTo(thing.x0(), thing.y0()) - thing.radius() : gapToWall(thing);
  }

  /** Only a round robot moves in space. */
  double gapTo(double pointX, double pointY, double pointZ) {
    double dx = pointX - x;
    double dy = pointY - y;
    return Math.sqrt(dx * dx + dy * dy + (pointZ - z) * (pointZ - z)) - reach;
  }

  double gapTo(double pointX, double pointY) {
    if (xs.length == 0) {
      return gapTo(pointX, pointY, z);
    }
    double least = Double.POSITIVE_INFINITY;
    boolean inside = false;
    for (int i = 0, j = xs.length - 1; i < xs.length; j = i++) {
      least = Math.min(least, Capsule.toSegment(pointX, pointY, xs[j], ys[j], xs[i], ys[i]));
      inside ^=
          (ys[i] > pointY) != (ys[j] > pointY)
              && pointX < xs[i] + (pointY - ys[i]) / (ys[j] - ys[i]) * (xs[j] - xs[i]);
    }
    return inside ? -least : least;
  }

  /** A wall that crosses the outline is as deep as its ends, or the middle of what is cut off. */
  private double gapToWall(Capsule wall) {
    double dx = wall.x1() - wall.x0();
    double dy = wall.y1() - wall.y0();
    double least = Math.min(gapTo(wall.x0(), wall.y0()), gapTo(wall.x1(), wall.y1()));
    double first = Double.POSITIVE_INFINITY;
    double last = Double.NEGATIVE_INFINITY;
    for (int i = 0, j = xs.length - 1; i < xs.length; j = i++) {
      least = Math.min(least, wall.distance(xs[i], ys[i]));
      double before = dx * (ys[j] - wall.y0()) - dy * (xs[j] - wall.x0());
      double after = dx * (ys[i] - wall.y0()) - dy * (xs[i] - wall.x0());
      if ((before > 0) != (after > 0)) {
        double onEdge = before / (before - after);
        double share =
            ((xs[j] + onEdge * (xs[i] - xs[j]) - wall.x0()) * dx
                    + (ys[j] + onEdge * (ys[i] - ys[j]) - wall.y0()) * dy)
                / (dx * dx + dy * dy);
        if (share >= 0 && share <= 1) {
          first = Math.min(first, share);
          last = Math.max(last, share);
        }
      }
    }
    if (first > last) {
      return least;
    }
    double middle = (first + last) / 2;
    return Math.min(least, -Math.abs(gapTo(wall.x0() + middle * dx, wall.y0() + middle * dy)));
  }
}
