package sidestep.controller.internal.estimate;

import java.util.Arrays;
import sidestep.controller.internal.expression.Elementary;

/**
 * Corrects dead reckoning by poses from outside, which come late. The reckoning is left as it is,
 * and remembered. A Kalman filter runs at the times when the fixes were true, stepped from one to
 * the next by the reckoned motion between them; the motion since the last is then added on. Control
 * thread only; allocates nothing.
 */
public final class PoseFusion {
  // The parts of a fix. A heading of NaN is unknown, and the errors are standard deviations.
  public static final int AGE = 0;
  public static final int X = 1;
  public static final int Y = 2;
  public static final int HEADING = 3;
  public static final int POSITION_ERROR = 4;
  public static final int HEADING_ERROR = 5;
  public static final int FIX_SIZE = 6;

  public static final double OLDEST_SECONDS = 2;

  private static final int REMEMBERED = 600;
  private static final double SPACING_SECONDS = 0.004;

  // How wrong reckoning may be: shares of the motion, as slip gives, and a walk with time.
  private static final double SLIP = 0.1;
  private static final double VEER_PER_METER = 0.3;
  private static final double METERS_PER_ROOT_SECOND = 0.005;
  private static final double RADIANS_PER_ROOT_SECOND = 0.005;

  /**
   * A fix this many deviations out is ignored, unless so many come in a row that they must be
   * right.
   */
  private static final double GATE = 8;

  private static final int CONVINCING = 3;

  private final int[] position;
  private final int[] attitude;
  private final double[] times = new double[REMEMBERED];
  private final double[][] past = new double[REMEMBERED][3];
  private final double[] then = new double[3];
  private final double[] reckoned = new double[3];
  private final double[] pose = new double[3];
  private final double[][] covariance = new double[3][3];
  private final double[] column = new double[3];
  private long count;
  private double fixSeconds = Double.NaN;
  private int doubted;

  /** Takes the indices of the position, and of a heading or a quaternion if there is one. */
  public PoseFusion(int[] position, int[] attitude) {
    this.position = position.clone();
    this.attitude = attitude.clone();
  }

  /** Takes the reckoned state, and when it was true. */
  public void remember(double[] state, double seconds) {
    if (position.length >= 2
        && (count == 0 || seconds >= times[slot(count - 1)] + SPACING_SECONDS)) {
      int slot = slot(count++);
      times[slot] = seconds;
      past[slot][0] = state[position[0]];
      past[slot][1] = state[position[1]];
      past[slot][2] = heading(state, attitude);
    }
  }

  /** One that is older than the last is dropped. */
  public void fuse(double[] fix, double nowSeconds) {
    double seconds = nowSeconds - fix[AGE];
    if (count == 0 || seconds < fixSeconds) {
      return;
    }
    recall(seconds);
    if (Double.isNaN(fixSeconds)) {
      System.arraycopy(then, 0, pose, 0, 3);
      doubtAll();
    } else {
      step(seconds - fixSeconds);
    }
    System.arraycopy(then, 0, reckoned, 0, 3);
    fixSeconds = seconds;
    doubted = isWild(fix, 0) || isWild(fix, 1) || isWild(fix, 2) ? doubted + 1 : 0;
    if (doubted >= CONVINCING) {
      doubtAll();
    }
    for (int axis = 0; doubted == 0 && axis < 3; axis++) {
      observe(fix, axis);
    }
  }

  /** Moves a reckoned state to where the fixes say that it is. */
  public void correct(double[] state) {
    if (Double.isNaN(fixSeconds)) {
      return;
    }
    double turn = pose[2] - reckoned[2];
    double dx = state[position[0]] - reckoned[0];
    double dy = state[position[1]] - reckoned[1];
    state[position[0]] = pose[0] + Elementary.cos(turn) * dx - Elementary.sin(turn) * dy;
    state[position[1]] = pose[1] + Elementary.sin(turn) * dx + Elementary.cos(turn) * dy;
    if (attitude.length == 1) {
      state[attitude[0]] += turn;
    }
    // (cos ψ/2 + k sin ψ/2)·q turns the pairs (w, z) and (x, y) each by ψ/2.
    for (int pair = 0; attitude.length == 4 && pair < 2; pair++) {
      double a = state[attitude[pair]];
      double b = state[attitude[3 - pair]];
      state[attitude[pair]] = Elementary.cos(turn / 2) * a - Elementary.sin(turn / 2) * b;
      state[attitude[3 - pair]] = Elementary.sin(turn / 2) * a + Elementary.cos(turn / 2) * b;
    }
  }

  /** Of the values at these indices: one angle, a quaternion, or none for 0. */
  public static double heading(double[] values, int[] attitude) {
    if (attitude.length < 4) {
      return attitude.length == 0 ? 0 : values[attitude[0]];
    }
    double w = values[attitude[0]];
    double x = values[attitude[1]];
    double y = values[attitude[2]];
    double z = values[attitude[3]];
    return Elementary.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
  }

  private void recall(double seconds) {
    long after = count - 1;
    while (after > Math.max(0, count - REMEMBERED) && times[slot(after - 1)] >= seconds) {
      after--;
    }
    int b = slot(after);
    int a = slot(Math.max(Math.max(0, count - REMEMBERED), after - 1));
    // A fix may be a little newer than the newest reading.
    double share = a == b ? 0 : Math.min(2, (seconds - times[a]) / (times[b] - times[a]));
    for (int axis = 0; axis < 3; axis++) {
      then[axis] = past[a][axis] + share * difference(axis, past[b][axis], past[a][axis]);
    }
  }

  /** P ← F P Fᵀ + Q, where F adds (−dy, dx) times the heading's error to the position's. */
  private void step(double elapsed) {
    double offset = pose[2] - reckoned[2];
    double along = then[0] - reckoned[0];
    double across = then[1] - reckoned[1];
    double dx = Elementary.cos(offset) * along - Elementary.sin(offset) * across;
    double dy = Elementary.sin(offset) * along + Elementary.cos(offset) * across;
    double turn = difference(2, then[2], reckoned[2]);
    pose[0] += dx;
    pose[1] += dy;
    pose[2] += turn;
    double moved = dx * dx + dy * dy;
    if (attitude.length > 0) {
      covariance[2][2] +=
          SLIP * SLIP * turn * turn
              + VEER_PER_METER * VEER_PER_METER * moved
              + RADIANS_PER_ROOT_SECOND * RADIANS_PER_ROOT_SECOND * elapsed;
    }
    for (int i = 0; i < 3; i++) {
      covariance[0][i] -= dy * covariance[2][i];
      covariance[1][i] += dx * covariance[2][i];
    }
    for (double[] row : covariance) {
      row[0] -= dy * row[2];
      row[1] += dx * row[2];
    }
    for (int axis = 0; axis < 2; axis++) {
      covariance[axis][axis] +=
          SLIP * SLIP * moved + METERS_PER_ROOT_SECOND * METERS_PER_ROOT_SECOND * elapsed;
    }
  }

  private void observe(double[] fix, int axis) {
    double surprise = surprise(fix, axis);
    double spread = spread(fix, axis);
    System.arraycopy(covariance[axis], 0, column, 0, 3);
    for (int i = 0; !Double.isNaN(surprise) && i < 3; i++) {
      pose[i] += column[i] / spread * surprise;
      for (int j = 0; j < 3; j++) {
        covariance[i][j] -= column[i] * column[j] / spread;
      }
    }
  }

  private boolean isWild(double[] fix, int axis) {
    return Math.abs(surprise(fix, axis)) > GATE * Math.sqrt(spread(fix, axis));
  }

  private double surprise(double[] fix, int axis) {
    return axis == 2 && attitude.length == 0
        ? Double.NaN
        : difference(axis, fix[X + axis], pose[axis]);
  }

  private double spread(double[] fix, int axis) {
    double error = fix[axis == 2 ? HEADING_ERROR : POSITION_ERROR];
    return covariance[axis][axis] + error * error;
  }

  private void doubtAll() {
    doubted = 0;
    for (double[] row : covariance) {
      Arrays.fill(row, 0);
    }
    covariance[0][0] = 1e6;
    covariance[1][1] = 1e6;
    covariance[2][2] = attitude.length == 0 ? 0 : 1;
  }

  private static double difference(int axis, double a, double b) {
    return axis == 2 ? Elementary.wrap(a - b) : a - b;
  }

  private static int slot(long index) {
    return (int) (index % REMEMBERED);
  }
}
