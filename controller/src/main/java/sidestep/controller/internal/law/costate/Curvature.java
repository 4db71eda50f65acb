package sidestep.controller.internal.law.costate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;

/**
 * What a closed sweep takes for the Hessian of the running cost: that of one part exactly, and for
 * the rest Σ w·∇r∇rᵀ. Such Gauss-Newton terms never curve down, where the exact Hessian of a
 * penalty or a saturating cost would throw the step far off.
 */
public record Curvature(Expr exact, List<Square> squares) {
  /** The term w·∇r∇rᵀ, for a cost that is near ½·w·r². */
  public record Square(Expr weight, Expr residual) {}

  public Curvature {
    squares = List.copyOf(squares);
  }

  public static Curvature of(Expr running) {
    return new Curvature(running, List.of());
  }

  public Curvature plus(List<Square> more) {
    return new Curvature(exact, Stream.concat(squares.stream(), more.stream()).toList());
  }

  public Curvature plus(Expr more) {
    return new Curvature(exact.plus(more), squares);
  }

  /** The Hessian in some variables, by rows. */
  List<List<Expr>> hessian(Calculus calculus, List<Expr> variables) {
    List<List<Expr>> rows = new ArrayList<>();
    for (Expr variable : variables) {
      List<Expr> row = calculus.gradient(calculus.derivative(exact, variable), variables);
      for (Square each : squares) {
        Expr slope = calculus.derivative(each.residual, variable).times(each.weight);
        row = Vectors.plus(row, Vectors.times(calculus.gradient(each.residual, variables), slope));
      }
      rows.add(row);
    }
    return rows;
  }
}
