package sidestep.app.internal.perception;

import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.scan.Transform;

/**
 * A robot's latest poses, by dead reckoning and by its estimate. The control thread adds to it
 * without waiting or allocating, and one other thread reads it.
 */
public final class PoseTrail {
  private static final int CAPACITY = 4096;

  /** The reader keeps to the newer half, which the writer will not reach again for seconds. */
  private static final int READABLE = CAPACITY / 2;

  private static final int PARTS = 6;
  private static final int ESTIMATED = 3;

  private final long[] times = new long[CAPACITY];
  private final double[] poses = new double[CAPACITY * PARTS];
  private volatile long count;

  /** Adds two states that begin with x, y and the heading, if they are newer than the last. */
  public boolean add(long nanos, double[] reckoned, double[] estimated) {
    long next = count;
    boolean newer = next == 0 || nanos > times[slot(next - 1)];
    if (newer) {
      times[slot(next)] = nanos;
      System.arraycopy(reckoned, 0, poses, slot(next) * PARTS, ESTIMATED);
      System.arraycopy(estimated, 0, poses, slot(next) * PARTS + ESTIMATED, ESTIMATED);
      count = next + 1;
    }
    return newer;
  }

  boolean isEmpty() {
    return count == 0;
  }

  public boolean reaches(long nanos) {
    long known = count;
    return known > 0 && times[slot(known - 1)] >= nanos;
  }

  /** The pose by dead reckoning. Before the first that was added, the robot stood still. */
  public Transform reckonedAt(long nanos) {
    long known = count;
    long after = known - 1;
    long oldest = Math.max(0, known - READABLE);
    while (after > oldest && times[slot(after - 1)] >= nanos) {
      after--;
    }
    Transform to = pose(after, 0);
    if (after == oldest || nanos >= times[slot(after)]) {
      return to;
    }
    Transform from = pose(after - 1, 0);
    long began = times[slot(after - 1)];
    double share = (double) (nanos - began) / (double) (times[slot(after)] - began);
    return new Transform(
        from.x() + share * (to.x() - from.x()),
        from.y() + share * (to.y() - from.y()),
        from.heading() + share * Elementary.wrap(to.heading() - from.heading()));
  }

  /** Where the newest estimate has the robot, at the moment of a reckoned pose. */
  Transform estimated(Transform reckoned) {
    long newest = count - 1;
    return pose(newest, ESTIMATED).then(pose(newest, 0).to(reckoned));
  }

  private Transform pose(long number, int part) {
    int at = slot(number) * PARTS + part;
    return new Transform(poses[at], poses[at + 1], poses[at + 2]);
  }

  private static int slot(long number) {
    return (int) (number % CAPACITY);
  }
}
