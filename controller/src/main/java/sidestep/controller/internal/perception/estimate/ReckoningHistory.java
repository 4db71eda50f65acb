package sidestep.controller.internal.perception.estimate;

import sidestep.controller.internal.law.expression.Elementary;

/** The last few seconds of dead reckoning, as x, y and heading. Allocates nothing. */
final class ReckoningHistory {
  private static final int CAPACITY = 640;
  private static final double SPACING_SECONDS = 0.004;

  /** It reaches at least this far back, however short the period is. */
  static final double SECONDS = 2.5;

  private final double[] times = new double[CAPACITY];
  private final double[] poses = new double[3 * CAPACITY];
  private long count;

  boolean isEmpty() {
    return count == 0;
  }

  void add(double seconds, double x, double y, double heading) {
    if (count == 0 || seconds >= times[slot(count - 1)] + SPACING_SECONDS) {
      int slot = slot(count++);
      times[slot] = seconds;
      poses[3 * slot] = x;
      poses[3 * slot + 1] = y;
      poses[3 * slot + 2] = heading;
    }
  }

  /** Interpolates the pose at a time. Before the first sample the robot stood still. */
  void recall(double seconds, double[] pose) {
    long oldest = Math.max(0, count - CAPACITY);
    long after = count - 1;
    while (after > oldest && times[slot(after - 1)] >= seconds) {
      after--;
    }
    int b = slot(after);
    int a = slot(Math.max(oldest, after - 1));
    // A fix may be a little newer than the newest reading.
    double share = a == b ? 0 : Math.min(2, (seconds - times[a]) / (times[b] - times[a]));
    for (int axis = 0; axis < 3; axis++) {
      double change = poses[3 * b + axis] - poses[3 * a + axis];
      pose[axis] = poses[3 * a + axis] + share * (axis == 2 ? Elementary.wrap(change) : change);
    }
  }

  private static int slot(long index) {
    return (int) (index % CAPACITY);
  }
}
