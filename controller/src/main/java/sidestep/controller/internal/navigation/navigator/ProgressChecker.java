package sidestep.controller.internal.navigation.navigator;

import sidestep.controller.internal.perception.estimate.PoseFix;

/** Notices a robot that is getting nowhere, whether it stands or dithers. Allocates nothing. */
final class ProgressChecker {
  /** A fall of the cost or the distance by less than this share is no progress. */
  private static final double WORTHWHILE = 0.01;

  /** A change of the cost by this share is more than dithering. */
  private static final double EXCURSION = 0.05;

  /**
   * The costs that may still be for the old aim after a change: that of the tick before, and that
   * of the tick itself if the navigator had set its aim already.
   */
  private static final int STALE_COSTS = 2;

  /** A correction of more than this many of a pose's usual errors is not just its noise. */
  private static final double SETBACK_ERRORS = 4;

  private final double stride;
  private final boolean roams;
  private final double[] anchor = new double[3];
  private double leastCost;
  private double leastDistance;
  private double roamedTo;
  private double sinceSeconds;
  private int staleCosts;

  /** The least distance when it was last set back. */
  private double setBackFrom;

  /**
   * Covering a {@code stride} is progress, even if it is a small share of the way. For a law that
   * {@code roams} far off before it comes home, so is travelling the wrong way.
   */
  ProgressChecker(double stride, boolean roams) {
    this.stride = stride;
    this.roams = roams;
    restart(0);
  }

  /** Forgets the past, for a new goal, leg or frame. */
  void restart(double seconds) {
    setBackFrom = Double.MAX_VALUE;
    staleCosts = STALE_COSTS;
    leastCost = Double.MAX_VALUE;
    leastDistance = Double.MAX_VALUE;
    sinceSeconds = seconds;
  }

  /** Takes a refinement of the pose. One far beyond its usual noise sets the robot back. */
  void correct(double shiftMeters, double seconds) {
    if (shiftMeters > SETBACK_ERRORS * PoseFix.USUAL_METERS) {
      setBack(seconds);
    }
  }

  /**
   * Restarts for a robot that may be further off than it seemed, but only if it has gained since
   * the last time: one whose wheels spin on the spot is set back again and again.
   */
  void setBack(double seconds) {
    double least = leastDistance;
    if (least < setBackFrom - Math.min(stride, WORTHWHILE * setBackFrom)) {
      restart(seconds);
      setBackFrom = least;
    }
  }

  /**
   * Takes a point that leads the robot, whose x is at an index. Its moving on by a length is
   * progress.
   */
  void mark(double[] values, int x, double length, double seconds) {
    double squared = 0;
    for (int axis = 0; axis < anchor.length; axis++) {
      squared += (values[x + axis] - anchor[axis]) * (values[x + axis] - anchor[axis]);
    }
    if (squared > length * length) {
      System.arraycopy(values, x, anchor, 0, anchor.length);
      restart(seconds);
    }
  }

  /** Takes a tick, and returns the seconds since the last progress. */
  double update(double seconds, double cost, double distance) {
    boolean stale = staleCosts > 0;
    staleCosts -= stale ? 1 : 0;
    if (!stale && cost < leastCost - WORTHWHILE * Math.abs(leastCost)) {
      leastCost = cost;
      sinceSeconds = seconds;
    }
    if (distance < leastDistance - Math.min(stride, WORTHWHILE * leastDistance)) {
      leastDistance = distance;
      sinceSeconds = seconds;
    }
    if (roams && Math.abs(cost - roamedTo) > EXCURSION * Math.abs(roamedTo)) {
      roamedTo = cost;
      sinceSeconds = seconds;
    }
    return seconds - sinceSeconds;
  }
}
