package sidestep.controller.internal.perception.world;

import java.util.Arrays;
import java.util.List;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Surface;
import sidestep.controller.internal.perception.zone.Zones;

/**
 * The distance to the nearest obstacle, as a cubic B-spline over a grid. It has two continuous
 * derivatives, and a sample reads 16 nodes however large the map is.
 */
public abstract class DistanceField implements Surface {
  private final Grid grid;

  DistanceField(Grid grid) {
    this.grid = grid;
  }

  /** The field of the distances at a grid's nodes, to which nobody writes from now on. */
  public static DistanceField of(Grid grid, float[] distances) {
    return new DistanceField(grid) {
      @Override
      public double atNode(int node) {
        return distances[node];
      }

      @Override
      double node(int column, int row) {
        return distances[grid.node(column, row)];
      }
    };
  }

  public Grid grid() {
    return grid;
  }

  /** The exact distance at a node; 0 inside an obstacle. */
  public abstract double atNode(int node);

  /** Beyond an edge, the distance at the node on that edge. */
  abstract double node(int column, int row);

  /** A part that holds two points and every way between them that is worth searching. */
  public DistanceField around(double fromX, double fromY, double toX, double toY) {
    return this;
  }

  /** With some zones laid over it. */
  public DistanceField under(Zones zones) {
    return zones.reshapeFloor() ? new ZonedField(this, zones.forbidden(), zones.bay()) : this;
  }

  /** The field's value at which a disc may touch. */
  public double contact(double radius) {
    // Smoothing adds h²/6 times the Laplacian, which is at most 1/r at a distance r. A body smaller
    // than a spacing could not tell the inside of an obstacle from its edge.
    double reach = Math.max(radius, grid.spacing());
    return reach + grid.spacing() * grid.spacing() / (5 * reach);
  }

  /** The gap for each part of a robot. It errs on the safe side; below zero is a collision. */
  public List<Expr> clearances(Footprint robot) {
    return clearances(robot, this);
  }

  /** The gaps in a field that changes during a run, and has the spacing of this one. */
  List<Expr> clearances(Footprint robot, Surface field) {
    return robot.discs().stream()
        .map(part -> part.lookup(field).minus(contact(part.radius())))
        .toList();
  }

  /** The least gap for a robot at a pose. Above the robot's reach it may be too low. */
  public double gap(Footprint robot, double reach, double x, double y, double heading) {
    double least = at(x, y) - contact(reach);
    if (robot.isRound() || least > reach) {
      return least;
    }
    double cos = Elementary.cos(heading);
    double sin = Elementary.sin(heading);
    least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < robot.parts().size(); i++) {
      Circle part = robot.parts().get(i);
      double there = at(x + part.x() * cos - part.y() * sin, y + part.x() * sin + part.y() * cos);
      least = Math.min(least, there - contact(part.radius()));
    }
    return least;
  }

  /** A quick estimate, good to a spacing. Beyond the grid it is never too large. */
  public double near(double x, double y) {
    int node = grid.nearest(x, y);
    double dx = x - grid.worldX(node);
    double dy = y - grid.worldY(node);
    double away = dx * dx + dy * dy;
    double known = atNode(node);
    // Obstacles lie within the grid, so from outside it the two distances are at a right angle or
    // more.
    return known > 0 && away > grid.spacing() * grid.spacing()
        ? Math.sqrt(known * known + away)
        : known;
  }

  /** The spline's value alone. */
  public double at(double x, double y) {
    double u = Math.max(-2, Math.min(grid.columns() + 1, grid.column(x, y)));
    double v = Math.max(-2, Math.min(grid.rows() + 1, grid.row(x, y)));
    int column = (int) Math.floor(u);
    int row = (int) Math.floor(v);
    double s = u - column;
    return value(
        along(column, row - 1, s),
        along(column, row, s),
        along(column, row + 1, s),
        along(column, row + 2, s),
        v - row);
  }

  private double along(int column, int row, double s) {
    return value(
        node(column - 1, row), node(column, row), node(column + 1, row), node(column + 2, row), s);
  }

  @Override
  public void sample(double x, double y, double[] parts) {
    double u = Math.max(-2, Math.min(grid.columns() + 1, grid.column(x, y)));
    double v = Math.max(-2, Math.min(grid.rows() + 1, grid.row(x, y)));
    int column = (int) Math.floor(u);
    int row = (int) Math.floor(v);
    double s = u - column;
    double t = v - row;
    Arrays.fill(parts, 0);
    for (int j = 0; j < 4; j++) {
      double a = node(column - 1, row + j - 1);
      double b = node(column, row + j - 1);
      double c = node(column + 1, row + j - 1);
      double d = node(column + 2, row + j - 1);
      double value = value(a, b, c, d, s);
      double slope = slope(a, b, c, d, s);
      // The spline is linear in its nodes, so a row's weight is the spline of that row alone.
      double first = j == 0 ? 1 : 0;
      double second = j == 1 ? 1 : 0;
      double third = j == 2 ? 1 : 0;
      double fourth = j == 3 ? 1 : 0;
      double weight = value(first, second, third, fourth, t);
      double weightSlope = slope(first, second, third, fourth, t);
      parts[0] += weight * value;
      parts[1] += weight * slope;
      parts[2] += weightSlope * value;
      parts[3] += weight * bend(a, b, c, d, s);
      parts[4] += weightSlope * slope;
      parts[5] += bend(first, second, third, fourth, t) * value;
    }
    toWorldAxes(parts);
  }

  /** The uniform cubic B-spline of four nodes, a share s of the way from b to c. */
  private static double value(double a, double b, double c, double d, double s) {
    return (a
            + 4 * b
            + c
            + s * (3 * (c - a) + s * (3 * (a - 2 * b + c) + s * (d - a + 3 * (b - c)))))
        * (1 / 6.0);
  }

  private static double slope(double a, double b, double c, double d, double s) {
    return (c - a + s * (2 * (a - 2 * b + c) + s * (d - a + 3 * (b - c)))) * 0.5;
  }

  private static double bend(double a, double b, double c, double d, double s) {
    return a - 2 * b + c + s * (d - a + 3 * (b - c));
  }

  private void toWorldAxes(double[] parts) {
    double c = grid.cos() / grid.spacing();
    double s = grid.sin() / grid.spacing();
    double u = parts[1];
    double uu = parts[3];
    double uv = parts[4];
    parts[1] = c * u - s * parts[2];
    parts[2] = s * u + c * parts[2];
    parts[3] = c * c * uu - 2 * c * s * uv + s * s * parts[5];
    parts[4] = c * s * (uu - parts[5]) + (c * c - s * s) * uv;
    parts[5] = s * s * uu + 2 * c * s * uv + c * c * parts[5];
  }
}
