package sidestep.controller.internal.model;

import sidestep.controller.internal.expression.Expr;

/** The user's own system. Its cost is theirs too, so nothing is derived. */
public record Equations(Model model, Pose pose, double radius) implements Vehicle {
  @Override
  public Tolerance tolerance() {
    return new Tolerance(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  @Override
  public Tuning tune(Brief brief) {
    // A penalty is steep, and a plan that meets one takes a second sweep to settle.
    return new Tuning(
        Cost.withoutEffort(Expr.ZERO, Expr.ZERO, model.inputs().size()),
        3,
        0.1,
        brief.cluttered() ? 2 : 1,
        radius > 0 ? 8 * radius : Double.POSITIVE_INFINITY);
  }
}
