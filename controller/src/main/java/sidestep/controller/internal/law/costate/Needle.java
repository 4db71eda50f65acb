package sidestep.controller.internal.law.costate;

import sidestep.controller.internal.law.kernel.Kernel;

/**
 * What inserting an input u at one node does to the cost. A needle of length λ changes J by about
 * λ·MIG + λ²/2·MIH, and with d = u − v, MIG = c·d and MIH = ½ dᵀΓd + b·d.
 */
public final class Needle {
  private final int inputs;
  private final Kernel kernel;

  /** c, b, then Γ by rows. */
  private final double[] terms;

  /** The path's own row, as of the last evaluation. */
  private double[] defaultInput;

  public Needle(Problem problem) {
    inputs = problem.model().inputs().size();
    kernel = problem.kernel(problem.needles().needle());
    terms = new double[inputs * (inputs + 2)];
    defaultInput = new double[inputs];
  }

  /** Evaluates at node k, for a robot that is at {@code state} by then, on the path or near it. */
  public void evaluate(Trajectory path, Costates costates, int k, double[] state) {
    kernel.run(path.time[k], 0, path.state[k], path.input[k], costates.packed(k), state, terms);
    defaultInput = path.input[k];
  }

  /** cⱼ. */
  public double gradientSlope(int j) {
    return terms[j];
  }

  /** The mode insertion gradient, dJ/dλ. */
  public double mig(double[] u) {
    double sum = 0;
    for (int j = 0; j < inputs; j++) {
      sum += terms[j] * (u[j] - defaultInput[j]);
    }
    return sum;
  }

  /** The mode insertion Hessian, d²J/dλ². */
  public double mih(double[] u) {
    double sum = 0;
    for (int j = 0; j < inputs; j++) {
      double row = terms[inputs + j];
      for (int k = 0; k < inputs; k++) {
        row += terms[(2 + j) * inputs + k] * (u[k] - defaultInput[k]) / 2;
      }
      sum += row * (u[j] - defaultInput[j]);
    }
    return sum;
  }

  /** Writes λ·MIG + λ²/2·MIH as slope·d + ½ dᵀ·curvature·d. */
  public void expand(double duration, double[] slope, double[] curvature) {
    double half = duration * duration / 2;
    for (int j = 0; j < inputs; j++) {
      slope[j] = duration * terms[j] + half * terms[inputs + j];
    }
    for (int i = 0; i < inputs * inputs; i++) {
      curvature[i] = half * terms[2 * inputs + i];
    }
  }
}
