package sidestep.controller.internal.law.costate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Op;
import sidestep.controller.internal.law.expression.Vectors;

/**
 * What closed sweeps take for the Hessian of the running cost. A Gauss-Newton sweep takes that of
 * one part exactly, and Σ w·∇r∇rᵀ for the rest. Those terms never curve down, where the exact
 * Hessian of a penalty or a saturating cost would throw the step far off.
 *
 * @param tieBreak present if there are second-order sweeps too. Of two ways out of a saddle that
 *     are exactly as good, they take the one that keeps the integral of this rate lower.
 */
public record Curvature(Expr exact, List<Square> squares, Optional<Expr> tieBreak) {
  /** The term w·∇r∇rᵀ, for a cost that is near ½·w·r². */
  public record Square(Expr weight, Expr residual) {
    public Square times(Expr factor) {
      return new Square(weight.times(factor), residual);
    }
  }

  public Curvature {
    squares = List.copyOf(squares);
  }

  public static Curvature of(Expr running) {
    return new Curvature(running, List.of(), Optional.empty());
  }

  /**
   * For a cost with terms c·√a. Such a term is nearly flat along its slope, so its own Hessian
   * sends a step far past its tip. It lies under its tangent in a, whose Hessian has c/√a·∇√a∇√aᵀ
   * more.
   */
  public static Curvature aboveRoots(Expr running) {
    Expr root = Expr.variable("#root");
    List<Square> squares = new ArrayList<>();
    for (Expr node : Graph.nodes(List.of(running))) {
      if (node.op() == Op.SQRT) {
        Expr factor =
            new Calculus()
                .derivative(Graph.substitute(running, List.of(node), List.of(root)), root);
        squares.add(
            new Square(
                Graph.substitute(factor, List.of(root), List.of(node))
                    .max(Expr.ZERO)
                    .times(Expr.of(Op.RECIPROCAL, node)),
                node));
      }
    }
    return of(running).plus(squares);
  }

  public Curvature withSecondOrder(Expr leastOnTies) {
    return new Curvature(exact, squares, Optional.of(leastOnTies));
  }

  public Curvature plus(List<Square> more) {
    return new Curvature(exact, Stream.concat(squares.stream(), more.stream()).toList(), tieBreak);
  }

  public Curvature plus(Expr more) {
    return new Curvature(exact.plus(more), squares, tieBreak);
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
      // One expression serves both sides of the diagonal, so that a kernel works it out once.
      int own = rows.size();
      List<Expr> whole = row;
      rows.add(Vectors.of(row.size(), j -> j < own ? rows.get(j).get(own) : whole.get(j)));
    }
    return rows;
  }
}
