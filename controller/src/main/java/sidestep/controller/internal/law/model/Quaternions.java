package sidestep.controller.internal.law.model;

import java.util.List;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;

/** Quaternions as four expressions, the scalar first. An attitude turns body into world axes. */
public final class Quaternions {
  private Quaternions() {}

  public static List<Expr> product(List<Expr> a, List<Expr> b) {
    List<Expr> u = a.subList(1, 4);
    List<Expr> v = b.subList(1, 4);
    Expr scalar = a.get(0).times(b.get(0)).minus(Vectors.dot(u, v));
    List<Expr> scaled = Vectors.plus(Vectors.times(v, a.get(0)), Vectors.times(u, b.get(0)));
    return Vectors.concat(List.of(scalar), Vectors.plus(scaled, Vectors.cross(u, v)));
  }

  public static List<Expr> conjugate(List<Expr> q) {
    return Vectors.of(4, i -> i == 0 ? q.get(0) : q.get(i).negated());
  }

  /** q̇ = ½ q ⊗ (0, ω), for a rate of turn in body axes. */
  public static List<Expr> rate(List<Expr> q, List<Expr> turnRate) {
    return Vectors.times(
        product(q, Vectors.concat(List.of(Expr.ZERO), turnRate)), Expr.constant(0.5));
  }

  /** R(q)·v, with R's entries written out so that derivatives share them. */
  public static List<Expr> rotate(List<Expr> q, List<Expr> vector) {
    return Vectors.of(
        3, row -> Vectors.dot(Vectors.of(3, column -> entry(q, row, column)), vector));
  }

  private static Expr entry(List<Expr> q, int row, int column) {
    Expr own = q.get(1 + row);
    if (row == column) {
      Expr others = q.get(1 + (row + 1) % 3).squared().plus(q.get(1 + (row + 2) % 3).squared());
      return q.get(0).squared().plus(own.squared()).minus(others);
    }
    Expr skew = q.get(0).times(q.get(4 - row - column)).times(column == (row + 1) % 3 ? -1 : 1);
    return own.times(q.get(1 + column)).plus(skew).times(2);
  }

  /**
   * Turns by the heading about z, then the pitch about the new y, then the roll about the new x.
   */
  public static List<Expr> fromAngles(Expr heading, Expr pitch, Expr roll) {
    return product(product(about(2, heading), about(1, pitch)), about(0, roll));
  }

  private static List<Expr> about(int axis, Expr angle) {
    Expr half = angle.over(2);
    return Vectors.of(4, i -> i == 0 ? half.cos() : i == 1 + axis ? half.sin() : Expr.ZERO);
  }
}
