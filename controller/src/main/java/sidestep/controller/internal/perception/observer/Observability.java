package sidestep.controller.internal.perception.observer;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Model;

/** Which of a model's states its sensors can tell, by the rank test on its linearisations. */
final class Observability {
  /** A vector with less than this share of its length outside a subspace is within it. */
  private static final double WITHIN = 1e-7;

  private Observability() {}

  /**
   * The states that are hidden at all of some points, each of which is the states and then the
   * inputs. A state of the pose may be reckoned from the start instead.
   */
  static List<Expr> hidden(
      Model model, List<Sensor> sensors, List<Expr> pose, List<double[]> points) {
    List<Expr> x = model.states();
    List<Expr> z = Vectors.concat(x, model.inputs());
    List<Expr> outputs = sensors.stream().map(Sensor::expected).toList();
    List<Expr> hidden = new ArrayList<>(x);
    hidden.removeAll(pose);
    for (double[] point : points) {
      List<SimpleMatrix> seen =
          span(jacobian(outputs, x, z, point), jacobian(model.rates(), x, z, point));
      hidden.removeIf(
          state ->
              outside(SimpleMatrix.identity(x.size()).getRow(x.indexOf(state)), seen).normF()
                  < WITHIN);
    }
    return hidden;
  }

  private static SimpleMatrix jacobian(
      List<Expr> values, List<Expr> x, List<Expr> z, double[] point) {
    Calculus calculus = new Calculus();
    List<Expr> slopes =
        values.stream().flatMap(each -> calculus.gradient(each, x).stream()).toList();
    double[] entries =
        Graph.substitute(slopes, z, Vectors.constants(point)).stream()
            .mapToDouble(Expr::value)
            .toArray();
    return new SimpleMatrix(values.size(), x.size(), true, entries);
  }

  /** An orthonormal basis of the rows of C, CA, CA² and so on. */
  private static List<SimpleMatrix> span(SimpleMatrix c, SimpleMatrix a) {
    List<SimpleMatrix> basis = new ArrayList<>();
    Deque<SimpleMatrix> rows = new ArrayDeque<>();
    IntStream.range(0, c.getNumRows()).forEach(i -> rows.add(c.getRow(i)));
    while (!rows.isEmpty()) {
      SimpleMatrix row = rows.remove();
      SimpleMatrix fresh = outside(outside(row, basis), basis);
      if (fresh.normF() > WITHIN * row.normF()) {
        basis.add(fresh.divide(fresh.normF()));
        rows.add(basis.get(basis.size() - 1).mult(a));
      }
    }
    return basis;
  }

  private static SimpleMatrix outside(SimpleMatrix row, List<SimpleMatrix> basis) {
    return basis.stream().reduce(row, (rest, unit) -> rest.minus(unit.scale(rest.dot(unit))));
  }
}
