package sidestep.app.internal.plot;

import java.util.List;

/**
 * An outline at a place in a chart, in the chart's units.
 *
 * @param outline SVG path data in the shape's own axes
 * @param placement where its first and second axes point, and its origin: six numbers, as SVG's
 *     matrix
 */
public record Shape(String outline, List<Double> placement) {
  private static final String CIRCLE = "M1 0A1 1 0 0 0-1 0A1 1 0 0 0 1 0Z";

  public static Shape circle(double x, double y, double radius) {
    return new Shape(CIRCLE, List.of(radius, 0.0, 0.0, radius, x, y));
  }

  double x() {
    return placement.get(4);
  }

  double y() {
    return placement.get(5);
  }

  /** The x and y of a point that is given in the shape's own axes. */
  double[] place(double first, double second) {
    return new double[] {
      x() + first * placement.get(0) + second * placement.get(2),
      y() + first * placement.get(1) + second * placement.get(3)
    };
  }

  double reach() {
    return Math.max(
        Math.hypot(placement.get(0), placement.get(1)),
        Math.hypot(placement.get(2), placement.get(3)));
  }

  String transform(Axis across, Axis up) {
    double sx = across.pixelsPerUnit();
    double sy = -up.pixelsPerUnit();
    return Markup.fill(
        "matrix(%s %s %s %s %s %s)",
        placement.get(0) * sx,
        placement.get(1) * sy,
        placement.get(2) * sx,
        placement.get(3) * sy,
        across.pixel(x()),
        up.pixel(y()));
  }
}
