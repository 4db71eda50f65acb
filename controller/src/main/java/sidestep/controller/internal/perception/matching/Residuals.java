package sidestep.controller.internal.perception.matching;

import static sidestep.controller.internal.perception.matching.Alignment.HEADING;
import static sidestep.controller.internal.perception.matching.Alignment.SIZE;
import static sidestep.controller.internal.perception.matching.Alignment.X;
import static sidestep.controller.internal.perception.matching.Alignment.Y;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import sidestep.controller.internal.law.needle.SymmetricEigen;

/**
 * What a scan's beams say about the state: for each a residual r, its slopes J and a weight. A
 * workspace.
 *
 * <p>In a corridor the walls' normals lean a little this way and that, and hundreds of them would
 * together seem to fix the position along it. So, in the direction that the beams fix least, only
 * those that bear squarely on it count.
 */
final class Residuals {
  /** A direction that has less than this share of the beams' information may be unfixed. */
  private static final double WEAK_SHARE = 0.06;

  /** The cosine from which a beam bears on a direction. */
  private static final double SQUARELY = 0.45;

  /** Fewer beams than this on a weak direction may be a flaw in the map. */
  private static final double FEWEST_BEAMS = 3;

  private final double[][] slopes;

  /** The slopes over the pose by the return's own normal, where it has one. */
  private final double[][] ownSlopes;

  private final double[] residuals;
  private final double[] weights;
  private final double[] variances;
  private final double[] moments = new double[9];
  private final SymmetricEigen eigen = new SymmetricEigen(3);
  private final double[] weakest = new double[3];
  private int count;
  private double totalWeight;
  private double squaredRanges;

  Residuals(int capacity) {
    slopes = new double[capacity][SIZE];
    ownSlopes = new double[capacity][3];
    residuals = new double[capacity];
    weights = new double[capacity];
    variances = new double[capacity];
  }

  void clear() {
    count = 0;
    totalWeight = 0;
    squaredRanges = 0;
  }

  /**
   * Adds a beam that is paired with a surfel.
   *
   * @param lever the slope of the residual with the heading
   * @param weight from 0 for an outlier to 1
   */
  void add(Ray ray, Surfel surfel, double lever, double residual, double weight, double variance) {
    double[] slope = slopes[count];
    slope[X] = surfel.normalX;
    slope[Y] = surfel.normalY;
    slope[HEADING] = lever;
    slope[Alignment.DEPTH] = 1;
    slope[Alignment.BACKING_SHARE] = surfel.backing;
    slope[Alignment.RANGE_BIAS] = -surfel.facing(ray.directionX, ray.directionY);
    double[] own = ownSlopes[count];
    own[X] = ray.onLine ? ray.normalX : surfel.normalX;
    own[Y] = ray.onLine ? ray.normalY : surfel.normalY;
    own[HEADING] = ray.lever(own[X], own[Y]);
    residuals[count] = residual;
    weights[count] = weight;
    variances[count++] = variance;
    totalWeight += weight;
    squaredRanges += weight * ray.range * ray.range;
  }

  void dropWhatIsNotFixed() {
    // A turn is measured by how far it moves the ends of beams of middling length.
    double arm = Math.sqrt(squaredRanges / totalWeight) / 2;
    if (count == 0 || findWeakest(arm) > WEAK_SHARE) {
      return;
    }
    double support = 0;
    for (int i = 0; i < count; i++) {
      support += bearsSquarely(i, arm) ? weights[i] : 0;
    }
    for (int i = 0; i < count; i++) {
      double bearing = bearing(slopes[i], arm);
      if (!bearsSquarely(i, arm)) {
        slopes[i][X] -= bearing * weakest[X];
        slopes[i][Y] -= bearing * weakest[Y];
        slopes[i][HEADING] -= bearing * weakest[HEADING] * arm;
      } else if (support < FEWEST_BEAMS) {
        weights[i] = 0;
      }
    }
  }

  /** Adds Σ JᵀJ/σ² and Σ Jᵀr/σ², scaled down to the worth of so many beams. */
  void addTo(DMatrixRMaj information, DMatrixRMaj gradient, double mostBeams) {
    double worth = Math.min(1, mostBeams / totalWeight);
    for (int i = 0; i < count; i++) {
      double[] slope = slopes[i];
      for (int row = 0; row < SIZE; row++) {
        double weighted = worth * weights[i] / variances[i] * slope[row];
        gradient.data[row] += weighted * residuals[i];
        for (int column = 0; column < SIZE; column++) {
          information.data[row * SIZE + column] += weighted * slope[column];
        }
      }
    }
  }

  /** The map and the scan must both say so, since either may have a flaw. */
  private boolean bearsSquarely(int beam, double arm) {
    return Math.abs(bearing(slopes[beam], arm)) > SQUARELY
        && Math.abs(bearing(ownSlopes[beam], arm)) > SQUARELY;
  }

  private double bearing(double[] slope, double arm) {
    return slope[X] * weakest[X] + slope[Y] * weakest[Y] + slope[HEADING] / arm * weakest[HEADING];
  }

  /** Finds the least eigenvector of the mean of JᵀJ over the pose, and returns its eigenvalue. */
  private double findWeakest(double arm) {
    Arrays.fill(moments, 0);
    for (int i = 0; i < count; i++) {
      for (int at = 0; at < moments.length; at++) {
        moments[at] += weights[i] / totalWeight * slopes[i][at / 3] * slopes[i][at % 3];
      }
    }
    for (int axis = 0; axis < 3; axis++) {
      moments[3 * axis + HEADING] /= arm;
      moments[3 * HEADING + axis] /= arm;
    }
    eigen.decompose(moments);
    int least = 0;
    for (int e = 1; e < 3; e++) {
      least = eigen.value(e) < eigen.value(least) ? e : least;
    }
    for (int axis = 0; axis < 3; axis++) {
      weakest[axis] = eigen.vector(least, axis);
    }
    return eigen.value(least);
  }
}
