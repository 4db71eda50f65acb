package sidestep.controller.internal.perception.scan;

import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.world.Transform;

/**
 * A robot's latest poses on the floor, by their times. The control thread adds to it without
 * waiting or allocating, and any thread may read it.
 */
public final class PoseHistory {
  private final int length;
  private final double spacingSeconds;
  private final double[] times;
  private final double[] poses;
  private volatile long count;

  /** Keeps so many poses, each at least a spacing after the one before. */
  public PoseHistory(int length, double spacingSeconds) {
    this.length = length;
    this.spacingSeconds = spacingSeconds;
    // Readers keep to the newer half of the ring, so that the writer does not catch up with them.
    times = new double[2 * length];
    poses = new double[3 * times.length];
  }

  /** Adds a pose unless it comes too soon after the newest, and says whether it did. */
  public boolean add(double seconds, double x, double y, double heading) {
    double newest = newestSeconds();
    if (!(seconds > newest && seconds >= newest + spacingSeconds)) {
      return false;
    }
    long next = count;
    int slot = slot(next);
    times[slot] = seconds;
    poses[3 * slot] = x;
    poses[3 * slot + 1] = y;
    poses[3 * slot + 2] = heading;
    count = next + 1;
    return true;
  }

  public boolean isEmpty() {
    return count == 0;
  }

  /** The time of the newest pose; −∞ if there is none. */
  public double newestSeconds() {
    long known = count;
    return known == 0 ? Double.NEGATIVE_INFINITY : times[slot(known - 1)];
  }

  /** The pose at a time, as a new object. Not for the control thread. */
  public Transform at(double seconds) {
    double[] pose = new double[3];
    interpolate(seconds, pose);
    return new Transform(pose[0], pose[1], pose[2]);
  }

  /** Writes x, y and the heading at a time. Before the oldest pose the robot stood still. */
  public void interpolate(double seconds, double[] pose) {
    long known = count;
    long oldest = Math.max(0, known - length);
    long after = known - 1;
    while (after > oldest && times[slot(after - 1)] >= seconds) {
      after--;
    }
    int b = slot(after);
    int a = after == oldest || times[b] == seconds ? b : slot(after - 1);
    // A fix may be a little newer than the newest pose.
    double share = a == b ? 0 : Math.min(2, (seconds - times[a]) / (times[b] - times[a]));
    for (int axis = 0; axis < 3; axis++) {
      double change = poses[3 * b + axis] - poses[3 * a + axis];
      pose[axis] = poses[3 * a + axis] + share * (axis == 2 ? Elementary.wrap(change) : change);
    }
  }

  private int slot(long index) {
    return (int) (index % times.length);
  }
}
