package sidestep.controller.internal.model;

import sidestep.controller.internal.expression.Expr;

/** The user's own system. Its cost is theirs too, so nothing is derived. */
public record Equations(Model model, Pose pose, double radius) implements Vehicle {
  @Override
  public Tolerance tolerance() {
    return new Tolerance(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  @Override
  public Tuning tune(Goal goal, Tolerance tolerance, Emphasis emphasis) {
    return new Tuning(Cost.withoutEffort(Expr.ZERO, Expr.ZERO, model.inputs().size()), 3, 0.1, 1);
  }
}
