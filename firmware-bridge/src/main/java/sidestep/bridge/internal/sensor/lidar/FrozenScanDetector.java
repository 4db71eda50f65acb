package sidestep.bridge.internal.sensor.lidar;

/** Notices a turn that repeats the last. Noise changes most of a live lidar's ranges each turn. */
final class FrozenScanDetector {
  private static final int FEWEST_RETURNS = 40;
  private static final double MOST_REPEATED = 0.95;

  private final float[] last = new float[Sweep.MOST_BEAMS];
  private int lastCount;

  boolean isRepeat(Sweep turn) {
    int compared = 0;
    int repeated = 0;
    // Turns differ in length by a beam or so, which shifts the same ranges by a place.
    for (int i = 1; i < Math.min(turn.count, lastCount) - 1; i++) {
      float range = turn.ranges[i];
      if (range > 0 && last[i] > 0) {
        compared++;
        repeated += range == last[i - 1] || range == last[i] || range == last[i + 1] ? 1 : 0;
      }
    }
    System.arraycopy(turn.ranges, 0, last, 0, turn.count);
    lastCount = turn.count;
    return compared >= FEWEST_RETURNS && repeated > MOST_REPEATED * compared;
  }
}
