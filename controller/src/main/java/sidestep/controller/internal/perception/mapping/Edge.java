package sidestep.controller.internal.perception.mapping;

import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.world.Transform;

/**
 * What is known of one node of the pose graph from another.
 *
 * @param motion from the first to the second, in the first one's axes
 * @param covariance of that motion's x, y and turn. Nobody writes to it.
 * @param driven whether the robot went from one to the other. Any other edge may be false.
 */
public record Edge(int from, int to, Transform motion, DMatrixRMaj covariance, boolean driven) {
  /**
   * An edge that agrees with two poses. The covariance's first three rows are in the map's axes.
   */
  static Edge between(
      int from, Transform start, int to, Transform end, DMatrixRMaj errors, boolean driven) {
    double cos = Elementary.cos(start.heading());
    double sin = Elementary.sin(start.heading());
    SimpleMatrix turn = new SimpleMatrix(new double[][] {{cos, sin, 0}, {-sin, cos, 0}, {0, 0, 1}});
    SimpleMatrix inMap = SimpleMatrix.wrap(errors).extractMatrix(0, 3, 0, 3);
    return new Edge(
        from, to, start.to(end), turn.mult(inMap).mult(turn.transpose()).getDDRM(), driven);
  }

  int other(int node) {
    return node == from ? to : from;
  }
}
