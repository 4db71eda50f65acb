package sidestep.controller.internal.perception.kalman;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A mean x and a covariance P, with the Kalman filter's two steps on them. Observations come one
 * number at a time, so it inverts no matrix. One thread; allocates nothing once built.
 */
public final class KalmanFilter {
  private final int size;
  private final double[] mean;
  private final DMatrixRMaj covariance;
  private final DMatrixRMaj transition;
  private final DMatrixRMaj product;
  private final DMatrixRMaj slope;
  private final DMatrixRMaj crossCovariance;

  /** Begins at zero, with no variance. */
  public KalmanFilter(int size) {
    this.size = size;
    mean = new double[size];
    covariance = new DMatrixRMaj(size, size);
    transition = new DMatrixRMaj(size, size);
    product = new DMatrixRMaj(size, size);
    slope = new DMatrixRMaj(size, 1);
    crossCovariance = new DMatrixRMaj(size, 1);
  }

  /** A live view, which the caller moves on in time. */
  public double[] mean() {
    return mean;
  }

  public double variance(int state) {
    return covariance.get(state, state);
  }

  public void addVariance(int state, double variance) {
    covariance.add(state, state, variance);
  }

  /** Adds a variance along the unit vector (cos, sin) in the plane of a state and the next. */
  public void addVariance(int state, double cos, double sin, double variance) {
    covariance.add(state, state, cos * cos * variance);
    covariance.add(state, state + 1, cos * sin * variance);
    covariance.add(state + 1, state, cos * sin * variance);
    covariance.add(state + 1, state + 1, sin * sin * variance);
  }

  public double covariance(int state, int other) {
    return covariance.get(state, other);
  }

  /** Makes the states before one independent of it and of those after it. */
  public void decouple(int first) {
    for (int i = 0; i < first; i++) {
      for (int j = first; j < size; j++) {
        covariance.set(i, j, 0);
        covariance.set(j, i, 0);
      }
    }
  }

  /** Drops the variance of the states before one. */
  public void clearCovariance(int end) {
    decouple(end);
    Arrays.fill(covariance.data, 0, end * size, 0);
  }

  /** P ← F P Fᵀ, where F stands row by row in {@code values} from index {@code first}. */
  public void propagate(double[] values, int first) {
    System.arraycopy(values, first, transition.data, 0, size * size);
    // EJML's general product would allocate for larger matrices; these two never do.
    CommonOps_DDRM.multTransB(transition, covariance, product);
    CommonOps_DDRM.multTransB(product, transition, covariance);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        covariance.set(i, j, covariance.get(j, i));
      }
    }
  }

  /** H P Hᵀ, for an observation whose gradient H is at the head of the array. */
  public double varianceAlong(double[] gradient) {
    System.arraycopy(gradient, 0, slope.data, 0, size);
    CommonOps_DDRM.mult(covariance, slope, crossCovariance);
    return CommonOps_DDRM.dot(slope, crossCovariance);
  }

  /** Takes in an observation, whose residual r is the expected value less the one that was seen. */
  public void update(double[] gradient, double residual, double noiseVariance) {
    double innovationVariance = varianceAlong(gradient) + noiseVariance;
    double[] cross = crossCovariance.data;
    // K = PHᵀ/S, x ← x − K·r and P ← P − K S Kᵀ.
    for (int i = 0; i < size; i++) {
      mean[i] -= cross[i] * residual / innovationVariance;
      for (int j = 0; j < size; j++) {
        covariance.add(i, j, -cross[i] * cross[j] / innovationVariance);
      }
    }
  }

  /** The one test for an outlier: whether an innovation is within so many of its deviations. */
  public static boolean isInGate(double innovation, double innovationVariance, double deviations) {
    return innovation * innovation <= deviations * deviations * innovationVariance;
  }

  /** Writes the mean and then the covariance, from index {@code first}. */
  public void save(double[] values, int first) {
    System.arraycopy(mean, 0, values, first, size);
    System.arraycopy(covariance.data, 0, values, first + size, size * size);
  }

  /** Reads what {@link #save} wrote. */
  public void load(double[] values, int first) {
    System.arraycopy(values, first, mean, 0, size);
    System.arraycopy(values, first + size, covariance.data, 0, size * size);
  }
}
