package sidestep.controller.internal.perception.world;

import java.util.function.IntConsumer;

/** A fixed round obstacle. */
public record Circle(double x, double y, double radius) {
  /** From a point to the rim; below zero inside. */
  public double distance(double pointX, double pointY) {
    return Math.sqrt((pointX - x) * (pointX - x) + (pointY - y) * (pointY - y)) - radius;
  }

  /** Visits the nodes in a square that holds the circle, with a node to spare. */
  void forNodesAround(Grid grid, IntConsumer visit) {
    double reach = radius / grid.spacing() + 1;
    int first = grid.node((int) (grid.column(x, y) - reach), (int) (grid.row(x, y) - reach));
    int last = grid.node((int) (grid.column(x, y) + reach + 1), (int) (grid.row(x, y) + reach + 1));
    for (int row = first / grid.columns(); row <= last / grid.columns(); row++) {
      for (int column = first % grid.columns(); column <= last % grid.columns(); column++) {
        visit.accept(row * grid.columns() + column);
      }
    }
  }
}
