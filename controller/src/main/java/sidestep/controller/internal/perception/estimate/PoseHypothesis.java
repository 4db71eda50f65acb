package sidestep.controller.internal.perception.estimate;

/**
 * Fixes that agree with each other on where the robot is, and the grounds for believing them rather
 * than others. Allocates nothing.
 */
final class PoseHypothesis {
  /** This many fixes confirm a hypothesis. */
  private static final int CONVINCING = 3;

  /**
   * Each of its fixes adds 1 to the support, of which every later fix of any kind leaves this
   * share. So outliers that agree by chance, far apart in a stream, never add up.
   */
  private static final double SUPPORT_KEPT = 0.8;

  // Just under the support of two fixes in a row, and of three.
  private static final double SUPPORT_OF_TWO = 1.5;
  private static final double SUPPORT_OF_THREE = 2.4;

  // The hypothesis in force is lost after so many of its usual gaps, and at least so long.
  private static final double LOST_GAPS = 2.5;
  private static final double LEAST_LOST_SECONDS = 0.5;

  /** A longer gap is a source that could not see the robot, and says nothing of its rate. */
  private static final double LONGEST_GAP_SECONDS = 2.5;

  /** The share of the longest gap that is remembered at each fix. */
  private static final double GAP_KEPT = 0.95;

  final PoseFilter filter;

  private int fixes;
  private double support;
  private double beganSeconds;
  private double heardSeconds;
  private double gapSeconds;

  PoseHypothesis(PoseFilter filter) {
    this.filter = filter;
  }

  /** Begins again with no fix. See {@link PoseFilter#clear} for the arguments. */
  void clear(double[] learnt, double turn) {
    filter.clear(learnt, turn);
    fixes = 0;
    support = 0;
    heardSeconds = Double.NEGATIVE_INFINITY;
    gapSeconds = 0;
  }

  /** Call it once for every fix, whichever hypothesis that goes to. */
  void fade() {
    support *= SUPPORT_KEPT;
  }

  void add(double[] entry, double now) {
    filter.add(entry);
    beganSeconds = fixes == 0 || isSilent(now) ? now : beganSeconds;
    fixes = Math.min(fixes + 1, CONVINCING);
    support++;
    double gap = silence(now);
    gapSeconds = Math.max(GAP_KEPT * gapSeconds, gap > LONGEST_GAP_SECONDS ? 0 : gap);
    heardSeconds = now;
  }

  /** For one that has other grounds than its fixes. */
  void confirm() {
    fixes = CONVINCING;
  }

  boolean isConfirmed() {
    return fixes == CONVINCING;
  }

  double support() {
    return support;
  }

  /** Whether it has had most of the last few fixes. */
  boolean isConsistent() {
    return support >= SUPPORT_OF_THREE;
  }

  /** The seconds since its last fix came. */
  double silence(double now) {
    return now - heardSeconds;
  }

  /** Whether its fixes have stayed away for longer than they usually do. */
  boolean isSilent(double now) {
    return silence(now) >= Math.max(LEAST_LOST_SECONDS, LOST_GAPS * gapSeconds);
  }

  /**
   * Whether this rival replaces the hypothesis in force. A robot that was carried off is not seen
   * at its old place again; while it still is, the rival is a source that is wrong. The rival must
   * have lasted for some seconds at the least.
   */
  boolean replaces(PoseHypothesis held, double now, double leastSeconds) {
    return held.isConfirmed()
        ? isConsistent() && held.isSilent(now) && now - beganSeconds >= leastSeconds
        : support > Math.max(SUPPORT_OF_TWO, held.support);
  }
}
