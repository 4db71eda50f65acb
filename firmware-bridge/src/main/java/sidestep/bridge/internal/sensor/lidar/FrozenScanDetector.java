package sidestep.bridge.internal.sensor.lidar;

/** Notices a turn that repeats the last. Noise changes most of a live lidar's ranges each turn. */
final class FrozenScanDetector {
  private static final int FEWEST_RETURNS = 40;
  private static final double MOST_REPEATED = 0.95;

  /** Where a turn begins varies by up to this many beams, as an RPLIDAR A1's angles jump. */
  private static final int MOST_SHIFT = 16;

  private final float[] last = new float[Sweep.MOST_BEAMS];
  private int lastCount;

  boolean isRepeat(Sweep turn) {
    boolean repeat = false;
    for (int shift = -MOST_SHIFT; shift <= MOST_SHIFT && !repeat; shift++) {
      repeat = repeats(turn, shift);
    }
    System.arraycopy(turn.ranges, 0, last, 0, turn.count);
    lastCount = turn.count;
    return repeat;
  }

  private boolean repeats(Sweep turn, int shift) {
    int compared = 0;
    int repeated = 0;
    // Turns differ in length by a beam or so, which moves the same ranges by one more place.
    for (int i = Math.max(1, shift); i < Math.min(turn.count + shift, lastCount - 1); i++) {
      float range = turn.ranges[i - shift];
      if (range > 0 && last[i] > 0) {
        compared++;
        repeated += range == last[i - 1] || range == last[i] || range == last[i + 1] ? 1 : 0;
      }
    }
    return compared >= FEWEST_RETURNS && repeated > MOST_REPEATED * compared;
  }
}
