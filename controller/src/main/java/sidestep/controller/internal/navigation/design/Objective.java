package sidestep.controller.internal.navigation.design;

import java.util.List;
import sidestep.controller.internal.law.costate.Curvature;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Op;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Cost;

/**
 * The terms of a cost that need no guide.
 *
 * @param toAim what being away from the aim costs; for a built-in model, the parking terms
 * @param penalties for coming near obstacles, each the cube of a depth
 */
public record Objective(Cost toAim, List<Expr> penalties) {
  public Cost cost() {
    return toAim.plusRunning(Vectors.sum(penalties));
  }

  /**
   * For P = w·d³ the Gauss-Newton term is 6wd·∇d∇dᵀ = 2/(3P)·∇P∇Pᵀ. It leaves out how the
   * obstacle's edge curves away, which is what tells a second-order sweep to go round.
   */
  List<Curvature.Square> penaltySquares() {
    return penalties.stream()
        .map(each -> new Curvature.Square(Expr.of(Op.RECIPROCAL, each).times(2.0 / 3), each))
        .toList();
  }
}
