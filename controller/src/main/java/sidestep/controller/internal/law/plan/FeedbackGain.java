package sidestep.controller.internal.law.plan;

import sidestep.controller.internal.law.costate.Ldlt;

/**
 * The feedback that a needle implies, and its effect on the costates. ρ and Ω are over z = (x, u),
 * so they hold g, H and G in their input rows. Allocates nothing once built.
 */
final class FeedbackGain {
  private final int states;
  private final int inputs;
  private final Ldlt factors;
  private final double[] column;

  /** Kᵀ and Rᵀ by rows, where R = G + HK/2. */
  private final double[] gain;

  private final double[] half;

  /** g + Hd. */
  private final double[] slope;

  FeedbackGain(int states, int inputs) {
    this.states = states;
    this.inputs = inputs;
    factors = new Ldlt(inputs);
    column = new double[inputs];
    slope = new double[inputs];
    gain = new double[states * inputs];
    half = new double[states * inputs];
  }

  /**
   * ρ += Gᵀd + Kᵀ(g + Hd) and Ω += KᵀHK + KᵀG + GᵀK, in the state blocks. K = −H⁻¹G on the free
   * inputs, for the damped H, and 0 on those at a limit. H is positive there at a box minimum; an
   * input with no curvature gets no feedback.
   */
  void fold(double[] damped, boolean[] free, double[] change, double[] rho, double[][] omega) {
    factors.factorise(damped, free);
    for (int j = 0; j < inputs; j++) {
      slope[j] = rho[states + j] + timesInputBlock(omega[states + j], change);
    }
    for (int i = 0; i < states; i++) {
      double[] row = omega[i];
      for (int j = 0; j < inputs; j++) {
        column[j] = row[states + j];
      }
      factors.newtonStep(column);
      for (int j = 0; j < inputs; j++) {
        gain[i * inputs + j] = column[j];
        half[i * inputs + j] = row[states + j] + timesInputBlock(omega[states + j], column) / 2;
        rho[i] += row[states + j] * change[j] + column[j] * slope[j];
      }
      // The change in Ω is KᵀR + RᵀK.
      for (int other = 0; other <= i; other++) {
        double sum = row[other];
        for (int j = 0; j < inputs; j++) {
          sum +=
              gain[i * inputs + j] * half[other * inputs + j]
                  + half[i * inputs + j] * gain[other * inputs + j];
        }
        row[other] = sum;
        omega[other][i] = sum;
      }
    }
  }

  private double timesInputBlock(double[] row, double[] vector) {
    double sum = 0;
    for (int j = 0; j < inputs; j++) {
      sum += row[states + j] * vector[j];
    }
    return sum;
  }
}
