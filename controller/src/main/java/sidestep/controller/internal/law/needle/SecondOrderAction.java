package sidestep.controller.internal.law.needle;

import java.util.Arrays;
import sidestep.controller.internal.law.costate.Needle;
import sidestep.controller.internal.law.model.Model;

/** The input that minimises λ·MIG + λ²/2·MIH + ½uᵀRu, with the Hessian's eigenvalues floored. */
public final class SecondOrderAction implements Action {
  /** A Newton step under this share of the limits means that there is no slope to follow. */
  private static final double STATIONARY = 1e-3;

  private final int size;
  private final double[] weights;
  private final double duration;
  private final double floor;
  private final double[] lower;
  private final double[] upper;
  private final double[] slope;
  private final double[] hessian;
  private final SymmetricEigen eigen;

  /** {@code weights} is the diagonal of R, and {@code duration} is λ in seconds. */
  public SecondOrderAction(Model model, double[] weights, double duration) {
    this.weights = weights.clone();
    this.duration = duration;
    size = weights.length;
    // The paper leaves ε open. The least entry of R is what the Hessian would have without Γ.
    floor = Arrays.stream(weights).min().orElseThrow();
    lower = model.lower();
    upper = model.upper();
    slope = new double[size];
    hessian = new double[size * size];
    eigen = new SymmetricEigen(size);
  }

  // u = [λ²/2·Γ + R]⁻¹ [λ²/2·(Γv − b) − λc]
  @Override
  public void choose(Needle needle, double cost, double[] v, double[] u) {
    needle.expand(duration, slope, hessian);
    for (int j = 0; j < size; j++) {
      for (int k = 0; k < size; k++) {
        slope[j] -= hessian[j * size + k] * v[k];
      }
      hessian[j * size + j] += weights[j];
    }
    eigen.decompose(hessian);
    Arrays.fill(u, 0);
    int lowest = 0;
    for (int e = 0; e < size; e++) {
      double along = 0;
      for (int j = 0; j < size; j++) {
        along -= eigen.vector(e, j) * slope[j];
      }
      for (int j = 0; j < size; j++) {
        u[j] += eigen.vector(e, j) * along / Math.max(eigen.value(e), floor);
      }
      lowest = eigen.value(e) < eigen.value(lowest) ? e : lowest;
    }
    if (eigen.value(lowest) < 0 && isStationary(u)) {
      leaveSaddle(lowest, v, u);
    }
  }

  private boolean isStationary(double[] u) {
    for (int j = 0; j < size; j++) {
      if (Math.abs(u[j]) > STATIONARY * Math.max(upper[j], -lower[j])) {
        return false;
      }
    }
    return true;
  }

  /** Follows the most negative eigenvector to the limits, on the side that has more room. */
  private void leaveSaddle(int e, double[] v, double[] u) {
    double forward = 0;
    double backward = 0;
    double length = 0;
    for (int j = 0; j < size; j++) {
      double part = eigen.vector(e, j);
      forward += part * ((part > 0 ? upper[j] : lower[j]) - v[j]);
      backward -= part * ((part > 0 ? lower[j] : upper[j]) - v[j]);
      length += upper[j] - lower[j];
    }
    // This is past the limits in any direction; saturation brings it back onto them.
    for (int j = 0; j < size; j++) {
      u[j] = v[j] + (forward >= backward ? length : -length) * eigen.vector(e, j);
    }
  }
}
