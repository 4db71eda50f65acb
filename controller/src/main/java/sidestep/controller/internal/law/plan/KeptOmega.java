package sidestep.controller.internal.law.plan;

import sidestep.controller.internal.law.costate.Feedback;
import sidestep.controller.internal.law.costate.StepExpansion;
import sidestep.controller.internal.law.costate.StepSlope;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.model.Model;

/**
 * The curvatures that a closed sweep found, kept for the next few. Those then take only ρ back,
 * which is several times quicker. Ω only shapes the step and the true cost judges it, so an old one
 * does no harm.
 *
 * <p>Ω depends above all on the time that is left, so it stays with its node as the horizon moves.
 * One thread; allocates nothing once built.
 */
final class KeptOmega {
  private static final int SWEEPS_PER_OMEGA = 5;

  final Feedback needles;
  private final StepSlope slope;
  private final int states;

  /** Ω at node 1. The first interval shrinks from tick to tick, so its curvature cannot be kept. */
  private final double[][] afterFirst;

  private final double[] change;
  private int usesLeft;

  KeptOmega(StepSlope slope, Model model, int steps) {
    this.slope = slope;
    states = model.states().size();
    needles = new Feedback(model, steps);
    afterFirst = new double[states][states];
    change = new double[model.inputs().size()];
  }

  /** Call it when a sweep has come back to node 1. */
  void keep(Feedback found, int steps, double[][] omega) {
    for (int k = 1; k < steps; k++) {
      needles.copy(k, found, k);
    }
    copy(omega, afterFirst);
    usesLeft = SWEEPS_PER_OMEGA - 1;
  }

  void forget() {
    usesLeft = 0;
  }

  boolean isFresh() {
    return usesLeft > 0;
  }

  /** Finds the needles back to node 1, and leaves its ρ and Ω in {@code first}. */
  void sweepBack(Trajectory path, StepExpansion first) {
    usesLeft--;

    double[] rho = slope.rho;
    slope.start(path);
    for (int k = path.steps - 1; k > 0; k--) {
      slope.retreat(path, k);
      System.arraycopy(rho, states, needles.slope[k], 0, change.length);
      needles.bestNeedle(k, path.input[k], change);
      // ρ += Gᵀd. The term Kᵀ(g + Hd) is zero: K is for an input at a limit, and g + Hd for any
      // other.
      for (int j = 0; j < change.length; j++) {
        for (int i = 0; i < states; i++) {
          rho[i] += change[j] * needles.cross[k][j * states + i];
        }
      }
    }
    System.arraycopy(rho, 0, first.rho, 0, states);
    copy(afterFirst, first.omega);
  }

  private void copy(double[][] from, double[][] to) {
    for (int i = 0; i < states; i++) {
      System.arraycopy(from[i], 0, to[i], 0, states);
    }
  }
}
