package sidestep.controller.internal.law.costate;

import java.util.Arrays;

/**
 * The minimum of a quadratic over a box that holds 0, by the primal active-set method. It needs a
 * positive definite curvature, and is then far quicker than a search of the faces when many
 * coordinates are coupled. Allocates nothing once built.
 */
final class ConvexBoxMinimum {
  private final int size;
  private final Ldlt factors;
  private final double[] gradient;
  private final double[] step;
  private final boolean[] free;

  /** For each coordinate: −1 or 1 if it is held at that bound, and 0 if it is free. */
  private final int[] held;

  ConvexBoxMinimum(int size) {
    this.size = size;
    factors = new Ldlt(size);
    gradient = new double[size];
    step = new double[size];
    free = new boolean[size];
    held = new int[size];
  }

  /** Writes the minimiser and returns its value, or else NaN if the method does not apply. */
  double solve(double[] curvature, double[] slope, double[] lower, double[] upper, double[] point) {
    Arrays.fill(point, 0);
    Arrays.fill(held, 0);
    System.arraycopy(slope, 0, gradient, 0, size);
    for (int round = 0; round < 4 * size && newtonStep(curvature); round++) {
      boolean blocked = move(point, lower, upper);
      double value = 0;
      int pulled = -1;
      double pull = 0;
      for (int i = 0; i < size; i++) {
        gradient[i] = slope[i];
        for (int j = 0; j < size; j++) {
          gradient[i] += curvature[i * size + j] * point[j];
        }
        value += point[i] * (slope[i] + gradient[i]) / 2;
        pulled = held[i] * gradient[i] > pull ? i : pulled;
        pull = Math.max(pull, held[i] * gradient[i]);
      }
      if (!blocked && pulled < 0) {
        return value;
      } else if (!blocked) {
        held[pulled] = 0;
      }
    }
    return Double.NaN;
  }

  /** Takes the step as far as the box allows, and says whether a bound stopped it. */
  private boolean move(double[] point, double[] lower, double[] upper) {
    double share = 1;
    int blocker = -1;
    for (int i = 0; i < size; i++) {
      double room = (step[i] > 0 ? upper[i] : lower[i]) - point[i];
      if (step[i] != 0 && room / step[i] < share) {
        share = Math.max(0, room / step[i]);
        blocker = i;
      }
    }
    for (int i = 0; i < size; i++) {
      point[i] += share * step[i];
    }
    if (blocker >= 0) {
      held[blocker] = step[blocker] > 0 ? 1 : -1;
      point[blocker] = step[blocker] > 0 ? upper[blocker] : lower[blocker];
    }
    return blocker >= 0;
  }

  /**
   * Solves H·step = −gradient on the free coordinates. False if H is not positive definite there.
   */
  private boolean newtonStep(double[] curvature) {
    for (int i = 0; i < size; i++) {
      free[i] = held[i] == 0;
      step[i] = gradient[i];
    }
    if (!factors.factorise(curvature, free)) {
      return false;
    }
    factors.newtonStep(step);
    return true;
  }
}
