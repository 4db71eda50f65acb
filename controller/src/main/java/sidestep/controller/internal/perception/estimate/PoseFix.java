package sidestep.controller.internal.perception.estimate;

import org.ejml.data.DMatrixRMaj;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.world.Transform;

/**
 * The layout of a measured pose, which is an array so that a row of the log can hold it. Errors are
 * standard deviations. All after {@link #HEADING_ERROR} may be left at zero, for a posted pose
 * whose errors are the same in every direction.
 */
public final class PoseFix {
  public static final int AGE = 0;
  public static final int X = 1;
  public static final int Y = 2;

  /** NaN if it is unknown. */
  public static final int HEADING = 3;

  /** In the direction that is known best. */
  public static final int POSITION_ERROR = 4;

  /** What would be left of it if the position were known. */
  public static final int HEADING_ERROR = 5;

  /** One of {@link #POSTED}, {@link #MATCHED}, {@link #FOUND} and {@link #LOST}. */
  public static final int KIND = 6;

  /** The direction in which the position is known least, such as a corridor's. */
  public static final int AXIS = 7;

  /** An independent error that is added along that axis. */
  public static final int AXIS_ERROR = 8;

  /** The radians by which the heading is out for each metre that x is, and then for y. */
  public static final int HEADING_PER_X = 9;

  public static final int HEADING_PER_Y = 10;
  public static final int SIZE = 11;

  /** From outside, in a frame that may be any. */
  public static final int POSTED = 0;

  /** What one scan says by itself, near where the robot was expected. */
  public static final int MATCHED = 1;

  /** A pose that a search found. It takes the place of the estimate, as a person's word does. */
  public static final int FOUND = 2;

  /** No pose: the scans do not bear the estimate out. */
  public static final int LOST = 3;

  /** The position of a GNSS antenna. It is made from the readings, so no row holds it. */
  static final int SATELLITE = 4;

  // The errors of a pose that states none.
  public static final double USUAL_METERS = 0.005;
  public static final double USUAL_RADIANS = 0.01;

  private PoseFix() {}

  /** A fix with no age yet. The covariance's first three states are x, y and the heading. */
  public static double[] of(int kind, Transform pose, DMatrixRMaj covariance) {
    double xx = covariance.get(0, 0);
    double xy = covariance.get(0, 1);
    double yy = covariance.get(1, 1);
    double spread = Math.sqrt((xx - yy) * (xx - yy) + 4 * xy * xy);
    double determinant = xx * yy - xy * xy;
    double[] fix = new double[SIZE];
    fix[KIND] = kind;
    fix[X] = pose.x();
    fix[Y] = pose.y();
    fix[HEADING] = pose.heading();
    fix[POSITION_ERROR] = Math.sqrt(2 * determinant / (xx + yy + spread));
    fix[AXIS] = Elementary.atan2(2 * xy, xx - yy) / 2;
    fix[AXIS_ERROR] = Math.sqrt(spread);
    fix[HEADING_PER_X] = (yy * covariance.get(0, 2) - xy * covariance.get(1, 2)) / determinant;
    fix[HEADING_PER_Y] = (xx * covariance.get(1, 2) - xy * covariance.get(0, 2)) / determinant;
    fix[HEADING_ERROR] =
        Math.sqrt(
            covariance.get(2, 2)
                - fix[HEADING_PER_X] * covariance.get(0, 2)
                - fix[HEADING_PER_Y] * covariance.get(1, 2));
    return fix;
  }

  /** The fix that says that there is none. */
  public static double[] lost() {
    double[] fix = new double[SIZE];
    fix[KIND] = LOST;
    return fix;
  }

  static boolean hasHeading(double[] fix) {
    return !Double.isNaN(fix[HEADING]);
  }

  static boolean isValid(double[] fix) {
    return Double.isFinite(fix[AGE] + fix[X] + fix[Y] + fix[AXIS] + fix[AXIS_ERROR])
        && Double.isFinite(fix[HEADING_PER_X] + fix[HEADING_PER_Y])
        && !Double.isInfinite(fix[HEADING])
        && isVariance(fix[POSITION_ERROR] * fix[POSITION_ERROR])
        && isVariance(fix[HEADING_ERROR] * fix[HEADING_ERROR]);
  }

  private static boolean isVariance(double value) {
    return value > 0 && Double.isFinite(value);
  }
}
