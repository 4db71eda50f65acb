package sidestep.controller.internal.perception.world;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Makes the distance field of a set of circles. All around them is free. */
public final class CircleDistances {
  private final Grid grid;
  private final Circle[] circles;
  private final float[] distances;
  private final int[] nearest;

  private CircleDistances(Grid grid, List<Circle> circles) {
    this.grid = grid;
    this.circles = circles.toArray(Circle[]::new);
    distances = new float[grid.size()];
    nearest = new int[grid.size()];
    Arrays.fill(distances, Float.POSITIVE_INFINITY);
  }

  /** A grid that holds the circles with a border around them, and has at most so many nodes. */
  public static Grid around(List<Circle> circles, double border, double finest, int mostNodes) {
    DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
    DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
    for (Circle circle : circles) {
      for (int side = -1; side <= 1; side += 2) {
        xs.accept(circle.x() + side * (circle.radius() + border));
        ys.accept(circle.y() + side * (circle.radius() + border));
      }
    }
    double width = xs.getMax() - xs.getMin();
    double height = ys.getMax() - ys.getMin();
    double spacing =
        Math.max(
            Math.max(finest, Math.sqrt(width * height / mostNodes)),
            8 * (width + height) / mostNodes);
    return new Grid(
        xs.getMin(),
        ys.getMin(),
        1,
        0,
        spacing,
        (int) (width / spacing) + 2,
        (int) (height / spacing) + 2);
  }

  /** Each node learns its nearest circle from its neighbours, in one pass up and one down. */
  public static DistanceField on(Grid grid, List<Circle> circles) {
    CircleDistances field = new CircleDistances(grid, circles);
    for (int i = 0; i < circles.size(); i++) {
      int circle = i;
      circles
          .get(i)
          .forNodesAround(
              grid, node -> field.offer(node % grid.columns(), node / grid.columns(), circle));
    }
    for (int row = 0; row < grid.rows(); row++) {
      field.spread(row, -1);
    }
    for (int row = grid.rows() - 1; row >= 0; row--) {
      field.spread(row, 1);
    }
    for (int node = 0; node < grid.size(); node++) {
      field.distances[node] = Math.max(0, field.distances[node]);
    }
    return DistanceField.of(grid, field.distances);
  }

  private void spread(int row, int fromRow) {
    for (int column = 0; column < grid.columns(); column++) {
      offer(column, row, nearest[grid.node(column, row + fromRow)]);
      offer(column, row, nearest[grid.node(column - 1, row + fromRow)]);
      offer(column, row, nearest[grid.node(column + 1, row + fromRow)]);
      offer(column, row, nearest[grid.node(column - 1, row)]);
    }
    for (int column = grid.columns() - 1; column >= 0; column--) {
      offer(column, row, nearest[grid.node(column + 1, row)]);
    }
  }

  private void offer(int column, int row, int circle) {
    int node = row * grid.columns() + column;
    if (circle != nearest[node] || Float.isInfinite(distances[node])) {
      float distance =
          (float)
              circles[circle].distance(
                  grid.x() + column * grid.spacing(), grid.y() + row * grid.spacing());
      if (distance < distances[node]) {
        distances[node] = distance;
        nearest[node] = circle;
      }
    }
  }
}
