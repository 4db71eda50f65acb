package sidestep.controller.internal.perception.localisation;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.scan.Transform;

/**
 * A Gaussian over the pose, the odometry's steady errors, and where in a map's occupied cells the
 * true surfaces lie. On a drawn plan they are the cells' faces, and on a map that SLAM made they
 * are half way through the wall. That is 25 mm or more, and no file says which.
 */
final class PoseEstimate {
  static final int X = 0;
  static final int Y = 1;
  static final int HEADING = 2;

  /** The share by which the robot goes farther than its odometry says. */
  static final int DISTANCE_SCALE_ERROR = 3;

  /** The turn that the odometry misses, in radians a metre, as when one wheel is small. */
  static final int HEADING_DRIFT = 4;

  /** The share by which the robot turns farther than its odometry says. */
  static final int TURN_SCALE_ERROR = 5;

  /** From a face to the surface behind it. */
  static final int DEPTH = 6;

  /** The share of {@link Surfel#backing} that adds to the depth. */
  static final int BACKING_SHARE = 7;

  /** By how much every range is too long. */
  static final int RANGE_BIAS = 8;

  static final int SIZE = 9;

  // Standard deviations of the odometry's passing errors, as shares of one step's motion.
  private static final double SLIP = 0.1;
  private static final double METERS_PER_RADIAN = 0.05;
  private static final double RADIANS_PER_METER = 0.1;

  /** Metres and radians a scan, by which even a robot at rest may have moved. */
  private static final double REST_NOISE = 0.0004;

  // Standard deviations of the states after the pose, at first.
  private static final double[] SLOW_ERRORS = {0.03, 0.1, 0.04, 0.015, 0.25, 0.01};

  /** In about so many metres, a slow state that is not observed becomes as unsure as at first. */
  private static final double MEMORY_METERS = 200;

  /** The least ratio of the axes of the position's ellipse. */
  private static final double LEAST_AXIS_RATIO = 0.1;

  /** Under this ratio of the axes, the position is only weakly fixed along the longer. */
  private static final double WEAKLY_FIXED = 0.65;

  /** The share of a correction in such a direction that waits for more scans. */
  private static final double WEAK_DAMPING = 0.2;

  final double[] mean = new double[SIZE];
  final DMatrixRMaj covariance = new DMatrixRMaj(SIZE, SIZE);
  private final DMatrixRMaj transition = CommonOps_DDRM.identity(SIZE);
  private final DMatrixRMaj product = new DMatrixRMaj(SIZE, SIZE);

  /** Forgets everything, for a map with cells of the given size. */
  void reset(double cell) {
    Arrays.fill(mean, 0);
    covariance.zero();
    mean[DEPTH] = cell / 4;
    mean[BACKING_SHARE] = 0.25;
    for (int i = DISTANCE_SCALE_ERROR; i < SIZE; i++) {
      covariance.set(i, i, square(SLOW_ERRORS[i - DISTANCE_SCALE_ERROR]));
    }
  }

  /** Puts the robot at a pose with the given errors, and keeps the slow states. */
  void place(Transform pose, double meters, double radians) {
    mean[X] = pose.x();
    mean[Y] = pose.y();
    mean[HEADING] = pose.heading();
    for (int i = X; i <= HEADING; i++) {
      for (int j = 0; j < SIZE; j++) {
        covariance.set(i, j, 0);
        covariance.set(j, i, 0);
      }
    }
    widen(meters, radians);
  }

  void copy(PoseEstimate other) {
    System.arraycopy(other.mean, 0, mean, 0, SIZE);
    covariance.setTo(other.covariance);
  }

  /** The Kalman filter's prediction, by a motion that odometry gives in the robot's axes. */
  void advance(Transform motion) {
    double distance = motion.distance(Transform.IDENTITY);
    double drift = mean[HEADING_DRIFT] * motion.x();
    double cos = Elementary.cos(mean[HEADING] + drift / 2);
    double sin = Elementary.sin(mean[HEADING] + drift / 2);
    double dx = cos * motion.x() - sin * motion.y();
    double dy = sin * motion.x() + cos * motion.y();
    mean[X] += (1 + mean[DISTANCE_SCALE_ERROR]) * dx;
    mean[Y] += (1 + mean[DISTANCE_SCALE_ERROR]) * dy;
    mean[HEADING] += (1 + mean[TURN_SCALE_ERROR]) * motion.heading() + drift;

    transition.set(X, HEADING, -dy);
    transition.set(Y, HEADING, dx);
    transition.set(X, DISTANCE_SCALE_ERROR, dx);
    transition.set(Y, DISTANCE_SCALE_ERROR, dy);
    transition.set(X, HEADING_DRIFT, -dy * motion.x() / 2);
    transition.set(Y, HEADING_DRIFT, dx * motion.x() / 2);
    transition.set(HEADING, HEADING_DRIFT, motion.x());
    transition.set(HEADING, TURN_SCALE_ERROR, motion.heading());
    CommonOps_DDRM.multTransB(transition, covariance, product);
    CommonOps_DDRM.multTransB(product, transition, covariance);

    double turn = Math.abs(motion.heading());
    widen(
        REST_NOISE + SLIP * distance + METERS_PER_RADIAN * turn,
        REST_NOISE + SLIP * turn + RADIANS_PER_METER * distance);
    limitEccentricity();
    for (int i = DISTANCE_SCALE_ERROR; i < SIZE; i++) {
      double room =
          Math.max(0, square(SLOW_ERRORS[i - DISTANCE_SCALE_ERROR]) - covariance.get(i, i));
      covariance.add(i, i, room * Math.min(1, distance / MEMORY_METERS));
    }
  }

  /**
   * Keeps the position's ellipse from growing too thin. Each scan finds a corridor's axis a little
   * differently, and two thin ellipses that cross would seem to fix the place along it.
   */
  private void limitEccentricity() {
    double major = square(positionError());
    double xx = covariance.get(X, X);
    double yy = covariance.get(Y, Y);
    double minor = xx + yy - major;
    if (minor < square(LEAST_AXIS_RATIO) * major) {
      // major·I − P is (major − minor) along the minor axis, and nothing along the major one.
      double share = (square(LEAST_AXIS_RATIO) * major - minor) / (major - minor);
      covariance.add(X, X, share * (major - xx));
      covariance.add(Y, Y, share * (major - yy));
      covariance.set(X, Y, (1 - share) * covariance.get(X, Y));
      covariance.set(Y, X, covariance.get(X, Y));
    }
  }

  /**
   * Takes back part of a match's correction along a direction that it fixed only weakly. The few
   * beams that did so may have struck one thing that has moved, such as a corridor's door, so it
   * takes several scans to settle the matter.
   */
  void dampWeakCorrection(PoseEstimate prior) {
    double major = square(positionError());
    double xx = covariance.get(X, X);
    double yy = covariance.get(Y, Y);
    double xy = covariance.get(X, Y);
    double minor = xx + yy - major;
    if (minor < square(WEAKLY_FIXED) * major) {
      // (P − minor·I)/(major − minor) projects onto the major axis.
      double dx = WEAK_DAMPING * (prior.mean[X] - mean[X]) / (major - minor);
      double dy = WEAK_DAMPING * (prior.mean[Y] - mean[Y]) / (major - minor);
      double backX = (xx - minor) * dx + xy * dy;
      double backY = xy * dx + (yy - minor) * dy;
      mean[X] += backX;
      mean[Y] += backY;
      covariance.add(X, X, backX * backX);
      covariance.add(Y, Y, backY * backY);
      covariance.add(X, Y, backX * backY);
      covariance.add(Y, X, backX * backY);
    }
  }

  /** Adds independent errors to the pose. */
  void widen(double meters, double radians) {
    covariance.add(X, X, meters * meters);
    covariance.add(Y, Y, meters * meters);
    covariance.add(HEADING, HEADING, radians * radians);
  }

  /** The variance of a·x + b·y + c·heading. */
  double variance(double a, double b, double c) {
    return a * a * covariance.get(X, X)
        + b * b * covariance.get(Y, Y)
        + c * c * covariance.get(HEADING, HEADING)
        + 2 * a * (b * covariance.get(X, Y) + c * covariance.get(X, HEADING))
        + 2 * b * c * covariance.get(Y, HEADING);
  }

  /** The standard deviation of the position in its least certain direction. */
  double positionError() {
    double xx = covariance.get(X, X);
    double yy = covariance.get(Y, Y);
    return Math.sqrt(
        (xx + yy) / 2 + Math.sqrt(square((xx - yy) / 2) + square(covariance.get(X, Y))));
  }

  double headingError() {
    return Math.sqrt(covariance.get(HEADING, HEADING));
  }

  Transform pose() {
    return new Transform(mean[X], mean[Y], mean[HEADING]);
  }

  /** How far a ray's end lies in front of the true surface that a surfel stands for. */
  double residual(Ray ray, Surfel surfel) {
    return surfel.height(ray.endX, ray.endY)
        + mean[DEPTH]
        + mean[BACKING_SHARE] * surfel.backing
        - mean[RANGE_BIAS] * surfel.facing(ray.directionX, ray.directionY);
  }

  private static double square(double value) {
    return value * value;
  }
}
