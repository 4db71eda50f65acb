package sidestep.controller.internal.law.needle;

import sidestep.controller.internal.law.costate.Needle;

/** The input whose MIG is nearest α = γJ₀, at a price of ½uᵀRu. */
public final class FirstOrderAction implements Action {
  private final double[] weights;
  private final double descent;

  /** {@code weights} is the diagonal of R, and {@code descent} is γ, below zero. */
  public FirstOrderAction(double[] weights, double descent) {
    this.weights = weights.clone();
    this.descent = descent;
  }

  // u = (Λ + R)⁻¹(Λv + cα) with Λ = ccᵀ, which by Sherman and Morrison is
  //   R⁻¹c·(c·v + α) / (1 + cᵀR⁻¹c).
  @Override
  public void choose(Needle needle, double cost, double[] v, double[] u) {
    double wanted = descent * cost;
    double spread = 1;
    for (int j = 0; j < u.length; j++) {
      double c = needle.gradientSlope(j);
      wanted += c * v[j];
      spread += c * c / weights[j];
    }
    for (int j = 0; j < u.length; j++) {
      u[j] = needle.gradientSlope(j) / weights[j] * wanted / spread;
    }
  }
}
