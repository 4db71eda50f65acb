package sidestep.controller.internal.perception.matching;

import org.ejml.data.DMatrixRMaj;
import sidestep.controller.internal.perception.world.Transform;

/**
 * A Gaussian over how a scan lies on a map: its pose, and where in the map's occupied cells the
 * true surfaces are. On a drawn plan they are the cells' faces, and on a map that SLAM made they
 * are half way through the wall. That is 25 mm or more, and no file says which.
 */
public final class Alignment {
  static final int X = 0;
  static final int Y = 1;
  static final int HEADING = 2;

  /** From a face to the surface behind it. */
  static final int DEPTH = 3;

  /** The share of {@link Surfel#backing} that adds to the depth. */
  static final int BACKING_SHARE = 4;

  /** By how much every range is too long. */
  static final int RANGE_BIAS = 5;

  static final int SIZE = 6;

  /** Standard deviations of the states after the pose, at first. */
  private static final double[] SURFACE_ERRORS = {0.015, 0.25, 0.01};

  /** In about so many metres, those become as unsure as at first unless they are observed. */
  private static final double MEMORY_METERS = 200;

  final double[] mean = new double[SIZE];

  /** Nobody outside this package writes to it. */
  public final DMatrixRMaj covariance = new DMatrixRMaj(SIZE, SIZE);

  private Alignment() {}

  /** What is known of a map's surfaces before any scan. It has no pose yet. */
  public static Alignment on(SurfelMap map) {
    Alignment first = new Alignment();
    first.mean[DEPTH] = map.cell() / 4;
    first.mean[BACKING_SHARE] = 0.25;
    return first.after(MEMORY_METERS);
  }

  /** What is still known of the surfaces some metres further on. */
  public Alignment after(double meters) {
    Alignment later = copy();
    for (int i = DEPTH; i < SIZE; i++) {
      double room = Math.max(0, square(SURFACE_ERRORS[i - DEPTH]) - covariance.get(i, i));
      later.covariance.add(i, i, room * Math.min(1, meters / MEMORY_METERS));
    }
    return later;
  }

  /** With the same surfaces, at a pose with the given errors. */
  public Alignment at(Transform pose, double meters, double radians) {
    return at(pose, new DMatrixRMaj(3, 3)).widened(meters, radians);
  }

  /** With the same surfaces, at a pose whose covariance is the first three rows of a matrix. */
  public Alignment at(Transform pose, DMatrixRMaj errors) {
    Alignment placed = copy();
    placed.mean[X] = pose.x();
    placed.mean[Y] = pose.y();
    placed.mean[HEADING] = pose.heading();
    for (int i = X; i <= HEADING; i++) {
      for (int j = 0; j < SIZE; j++) {
        placed.covariance.set(i, j, j <= HEADING ? errors.get(i, j) : 0);
        placed.covariance.set(j, i, placed.covariance.get(i, j));
      }
    }
    return placed;
  }

  /** With independent errors added to the pose. */
  public Alignment widened(double meters, double radians) {
    Alignment wider = copy();
    wider.covariance.add(X, X, meters * meters);
    wider.covariance.add(Y, Y, meters * meters);
    wider.covariance.add(HEADING, HEADING, radians * radians);
    return wider;
  }

  Alignment copy() {
    Alignment copy = new Alignment();
    System.arraycopy(mean, 0, copy.mean, 0, SIZE);
    copy.covariance.setTo(covariance);
    return copy;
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
  public double positionError() {
    double xx = covariance.get(X, X);
    double yy = covariance.get(Y, Y);
    return Math.sqrt(
        (xx + yy) / 2 + Math.sqrt(square((xx - yy) / 2) + square(covariance.get(X, Y))));
  }

  public double headingError() {
    return Math.sqrt(covariance.get(HEADING, HEADING));
  }

  public Transform pose() {
    return new Transform(mean[X], mean[Y], mean[HEADING]);
  }

  /** The squared distance to a pose, in this one's deviations. */
  public double squaredDeviations(Transform other) {
    Transform off = pose().to(other);
    return square(off.distance(Transform.IDENTITY) / positionError())
        + square(off.heading() / headingError());
  }

  /** By how many deviations a position is off this one's, in its own direction. */
  public double deviationsTo(Transform other) {
    double dx = other.x() - mean[X];
    double dy = other.y() - mean[Y];
    return dx == 0 && dy == 0 ? 0 : (dx * dx + dy * dy) / Math.sqrt(variance(dx, dy, 0));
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
