package sidestep.controller.internal.law.costate;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The global minimum of slope·d + ½ dᵀ·curvature·d over a box that holds 0, whether or not the
 * curvature is definite.
 *
 * <p>At the minimum each coordinate is at its lower bound, at its upper bound, or free with a zero
 * gradient, and the free ones have positive curvature. The search decides one coordinate at a time
 * and eliminates it from the quadratic. It skips a choice whose gradient condition no value of the
 * undecided coordinates can meet, which leaves few of the 3ᴹ faces.
 *
 * <p>A coordinate may have no bounds at all, if its curvature is positive and it comes before every
 * bounded one.
 */
public final class BoxMinimum {
  /** A point that is outside the box by less than this share of its width counts as on it. */
  static final double ROUNDING = 1e-6;

  private final int size;
  private final @Nullable SmallBoxMinimum small;
  private final ConvexBoxMinimum convex;

  // Level i holds the quadratic in coordinates i and later, with the earlier ones eliminated.
  private final double[][] slopes;
  private final double[][] curvatures;

  private final boolean[] free;
  private final double[] point;
  private final double[] best;
  private double[] lower;
  private double[] upper;
  private double least;

  public BoxMinimum(int size) {
    this.size = size;
    boolean few = size >= SmallBoxMinimum.FEWEST && size <= SmallBoxMinimum.MOST;
    small = few ? new SmallBoxMinimum(size) : null;
    convex = new ConvexBoxMinimum(size);
    slopes = new double[size + 1][size];
    curvatures = new double[size + 1][size * size];
    free = new boolean[size];
    point = new double[size];
    best = new double[size];
    lower = point;
    upper = point;
  }

  /** Writes the minimiser and returns its value. If nothing beats d = 0, that is the answer. */
  public double solve(
      double[] curvature, double[] slope, double[] lower, double[] upper, double[] minimiser) {
    return small != null
        ? small.solve(curvature, slope, lower, upper, minimiser)
        : solveAnySize(curvature, slope, lower, upper, minimiser);
  }

  double solveAnySize(
      double[] curvature, double[] slope, double[] lower, double[] upper, double[] minimiser) {
    // With few coordinates, the search is as quick as any other method.
    double quick =
        size <= SmallBoxMinimum.MOST
            ? Double.NaN
            : convex.solve(curvature, slope, lower, upper, minimiser);
    if (!Double.isNaN(quick)) {
      return quick;
    }
    this.lower = lower;
    this.upper = upper;
    curvatures[0] = curvature;
    slopes[0] = slope;
    least = 0;
    Arrays.fill(best, 0);
    search(0, 0);
    System.arraycopy(best, 0, minimiser, 0, size);
    return least;
  }

  private void search(int i, double value) {
    if (i == size - 1) {
      searchLast(value);
      return;
    }
    double[] curvature = curvatures[i];
    double pivot = curvature[i * size + i];
    if (upper[i] == Double.POSITIVE_INFINITY) {
      release(i, value);
      return;
    }
    // The gradient along i is pivot·dᵢ plus something between these two.
    double low = slopes[i][i];
    double high = low;
    for (int j = i + 1; j < size; j++) {
      double a = curvature[i * size + j] * lower[j];
      double b = curvature[i * size + j] * upper[j];
      low += a < b ? a : b;
      high += a < b ? b : a;
    }
    if (pivot == 0 && low == 0 && high == 0) {
      fix(i, 0, value); // It has no effect, so there is no reason to move it.
      return;
    }
    if (high + pivot * lower[i] >= 0) {
      fix(i, lower[i], value);
    }
    if (low + pivot * upper[i] <= 0) {
      fix(i, upper[i], value);
    }
    // Bounds come first: they are always feasible, and a good value early spares later faces.
    if (pivot > 0 && low + pivot * lower[i] <= 0 && high + pivot * upper[i] >= 0) {
      release(i, value);
    }
  }

  /**
   * The last coordinate has one local minimum if its curvature is positive, and else one at each
   * end.
   */
  private void searchLast(double value) {
    int i = size - 1;
    double pivot = curvatures[i][i * size + i];
    double slope = slopes[i][i];
    if (pivot > 0) {
      double at = -slope / pivot;
      tryLast(at < lower[i] ? lower[i] : at > upper[i] ? upper[i] : at, value, slope, pivot);
    } else if (pivot == 0 && slope == 0) {
      tryLast(0, value, slope, pivot);
    } else {
      tryLast(lower[i], value, slope, pivot);
      tryLast(upper[i], value, slope, pivot);
    }
  }

  private void tryLast(double at, double value, double slope, double pivot) {
    if (value + at * (slope + at * pivot / 2) < least) {
      point[size - 1] = at;
      tryFace();
    }
  }

  private void fix(int i, double at, double value) {
    free[i] = false;
    point[i] = at;
    eliminate(i, at, 0);
    search(i + 1, value + at * (slopes[i][i] + at * curvatures[i][i * size + i] / 2));
  }

  /** Solves the zero gradient for dᵢ, which leaves the Schur complement. */
  private void release(int i, double value) {
    double inverse = 1 / curvatures[i][i * size + i];
    double at = -slopes[i][i] * inverse;
    free[i] = true;
    eliminate(i, at, inverse);
    search(i + 1, value + at * slopes[i][i] / 2);
  }

  private void eliminate(int i, double at, double inversePivot) {
    double[] from = curvatures[i];
    double[] to = curvatures[i + 1];
    for (int j = i + 1; j < size; j++) {
      double coupling = from[i * size + j];
      slopes[i + 1][j] = slopes[i][j] + coupling * at;
      for (int k = j; k < size; k++) {
        to[j * size + k] = from[j * size + k] - coupling * inversePivot * from[i * size + k];
      }
    }
  }

  // A stationary point that only rounding puts outside the box is clamped, and judged by its true
  // value.
  private void tryFace() {
    for (int i = size - 1; i >= 0; i--) {
      if (free[i]) {
        double gradient = slopes[i][i];
        for (int j = i + 1; j < size; j++) {
          gradient += curvatures[i][i * size + j] * point[j];
        }
        double at = -gradient / curvatures[i][i * size + i];
        point[i] = at < lower[i] ? lower[i] : at > upper[i] ? upper[i] : at;
        if (Math.abs(point[i] - at) > ROUNDING * (upper[i] - lower[i])) {
          return;
        }
      }
    }
    double value = 0;
    for (int i = 0; i < size; i++) {
      double row = slopes[0][i] + curvatures[0][i * size + i] * point[i] / 2;
      for (int j = i + 1; j < size; j++) {
        row += curvatures[0][i * size + j] * point[j];
      }
      value += row * point[i];
    }
    if (value < least) {
      least = value;
      System.arraycopy(point, 0, best, 0, size);
    }
  }
}
