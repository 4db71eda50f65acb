package sidestep.controller.internal.law.model;

import java.util.List;
import sidestep.controller.internal.law.expression.Expr;

/**
 * Teaches a planner that inputs can change only so fast. Each input v becomes a state, and a new
 * input a ∈ [−1, 1] chooses its rate.
 */
public final class InputRamp {
  /** With fewer steps than this from rest to a limit, the backward RK4 for Ω is unstable. */
  public static final double STEPS_PER_RAMP = 2.5;

  /** Planning for a quicker ramp would shorten the step and gain nothing. */
  public static final double SHORTEST_SECONDS = 0.125;

  private InputRamp() {}

  /** The rate that is planned for, for an input with a greatest rate and a limit. */
  public static double rate(double maxRate, double limit, double stepSeconds) {
    return Math.min(maxRate, limit / Math.max(SHORTEST_SECONDS, STEPS_PER_RAMP * stepSeconds));
  }

  /** The model with its inputs as its last states, each within the larger of its two limits. */
  public static Model of(Model model, List<Double> maxRates, double stepSeconds) {
    Model.Builder ramped = Model.builder().rates(model.states(), model.rates());
    for (int j = 0; j < model.inputs().size(); j++) {
      Expr v = model.inputs().get(j);
      Expr a = Expr.variable(v.name() + "#rate");
      double limit = model.limits().get(j).reach();
      double rate = rate(maxRates.get(j), limit, stepSeconds);
      // With s = v/limit, v̇/rate = a·(1 − |s|³/2) − s³/2 is affine in a and within ±1. It can
      // always brake at the full rate, and its push fades to nothing at the limit. So the box on a
      // holds both limits, and ρ and Ω know of them.
      Expr s = v.over(limit);
      Expr share =
          a.times(Expr.ONE.minus(s.abs().times(s.squared()).over(2))).minus(s.pow(3).over(2));
      ramped.input(a, Limits.symmetric(1)).rate(v, share.times(rate));
    }
    return ramped.build();
  }
}
