package sidestep.controller.internal.law.plan;

import sidestep.controller.internal.law.costate.Ldlt;
import sidestep.controller.internal.law.costate.RowSum;

/**
 * The feedback that a needle implies, and its effect on the costates. ρ and Ω are over z = (x, u),
 * so they hold g, H and G in their input rows. Allocates nothing once built.
 */
final class FeedbackGain {
  private final int states;
  private final int inputs;
  private final RowSum sum;
  private final Ldlt factors;

  /** K, and R = G + HK/2, by rows. */
  private final double[][] gain;

  private final double[][] half;

  FeedbackGain(int states, int inputs) {
    this.states = states;
    this.inputs = inputs;
    sum = new RowSum(states);
    factors = new Ldlt(inputs);
    gain = new double[inputs][states];
    half = new double[inputs][states];
  }

  /**
   * K = −H⁻¹G on the free inputs, and 0 on those at a limit. H is positive there at a box minimum;
   * an input with no curvature gets no feedback.
   */
  void solve(double[] curvature, boolean[] free, double[][] omega) {
    for (int j = 0; j < inputs; j++) {
      System.arraycopy(omega[states + j], 0, gain[j], 0, states);
    }
    factors.factorise(curvature, free);
    factors.newtonStep(gain, sum);
  }

  /** ρ += Gᵀd + Kᵀ(g + Hd) and Ω += KᵀHK + KᵀG + GᵀK, in the state blocks, for the last K. */
  void fold(double[] change, double[] rho, double[][] omega) {
    for (int j = 0; j < inputs; j++) {
      double[] cross = omega[states + j];
      double slope = rho[states + j];
      sum.into(half[j]);
      System.arraycopy(cross, 0, half[j], 0, states);
      for (int other = 0; other < inputs; other++) {
        slope += cross[states + other] * change[other];
        sum.add(cross[states + other] / 2, gain[other]);
      }
      sum.into(rho);
      sum.add(change[j], cross);
      sum.add(slope, gain[j]);
    }
    // The change in Ω is KᵀR + RᵀK.
    for (int i = 0; i < states; i++) {
      sum.into(omega[i]);
      for (int j = 0; j < inputs; j++) {
        sum.add(gain[j][i], half[j]);
        sum.add(half[j][i], gain[j]);
      }
    }
    sum.finish();
  }
}
