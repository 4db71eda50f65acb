package sidestep.controller.internal.perception.estimate;

import sidestep.controller.internal.law.expression.Elementary;

/**
 * A Kalman filter over a run of fixes, which may come in any order. It steps from the time of one
 * to that of the next by the reckoned motion between them. Allocates nothing.
 *
 * <p>Its state is two complex numbers: the position p, and the rotation r from the reckoning's
 * frame to the world's. A reckoned step d moves p by r·d, which is linear in r. So, unlike a filter
 * on the angle, it learns from positions alone a frame that is turned by any amount.
 */
final class PoseFilter {
  // An entry begins with a fix as PoseFusion lays it out, with its time in the place of its age.
  static final int TIME = PoseFusion.AGE;

  /** The index in an entry of the x, y and heading that were reckoned for its time. */
  static final int RECKONED = PoseFusion.FIX_SIZE;

  /** The index in an entry of the estimate after its fix. */
  static final int ESTIMATE = RECKONED + 3;

  /** A fix this many deviations from what was expected is an outlier. */
  static final double GATE = 8;

  // Where p and r stand in the state.
  private static final int P = 0;
  private static final int R = 2;
  private static final int STATES = 4;

  private static final int SIZE = ESTIMATE + STATES + STATES * STATES;
  private static final double[][] AXES = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};

  /** At a fix a tick, this reaches back as far as a fix may be late, for periods down to 20 ms. */
  private static final int CAPACITY = 128;

  // How wrong reckoning may be: shares of the motion, and a walk with time. With GATE · SLIP over
  // 1, the fixes of a robot whose wheels spin on the spot are still inside the gate.
  private static final double SLIP = 0.15;
  private static final double HEADING_DRIFT_PER_METER = 0.3;
  private static final double METERS_PER_ROOT_SECOND = 0.005;
  private static final double RADIANS_PER_ROOT_SECOND = 0.005;

  // The most deviation that the motion since a fix adds to the gate; a fast robot is allowed that
  // of so many seconds of travel. Unlimited, the gate would let in any outlier after a long gap.
  private static final double WIDEST_METERS = 0.03;
  private static final double WIDEST_RADIANS = 0.05;
  private static final double WIDEST_TRAVEL_SECONDS = 0.06;
  private static final double WIDEST_DRIFT_SECONDS = 0.5;

  /** The variance of a rotation that may be any: the gate then reaches across the unit circle. */
  private static final double UNKNOWN_ROTATION = 0.1;

  private static final double KNOWN_ROTATION = UNKNOWN_ROTATION / 4;

  private final boolean turns;
  private final double meter;
  private final double drift;
  private final double[] entries = new double[CAPACITY * SIZE];
  private final double[] fix = new double[ESTIMATE];
  private final double[] transition = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
  private final KalmanFilter estimate = new KalmanFilter(STATES);
  private final double[] mean = estimate.mean();
  private int size;
  private double firstTurn;

  /** See {@link PoseFusion} for {@code meter} and {@code drift}. */
  PoseFilter(boolean turns, double meter, double drift) {
    this.turns = turns;
    this.meter = meter;
    this.drift = drift;
  }

  /** Forgets every fix. If the next has no heading, the frame is guessed to be turned so. */
  void clear(double turn) {
    size = 0;
    firstTurn = turn;
  }

  /** Puts a fix in its place by time, and filters those after it again. */
  void add(double[] entry) {
    if (size == CAPACITY) {
      forgetOne();
    }
    int place = countUpTo(entry[TIME]);
    System.arraycopy(entries, place * SIZE, entries, (place + 1) * SIZE, (size - place) * SIZE);
    System.arraycopy(entry, 0, entries, place * SIZE, ESTIMATE);
    size++;
    for (int i = place; i < size; i++) {
      System.arraycopy(entries, i * SIZE, fix, 0, ESTIMATE);
      if (i == 0) {
        initialise();
      } else {
        predictFrom((i - 1) * SIZE);
        observe();
      }
      estimate.save(entries, i * SIZE + ESTIMATE);
    }
  }

  /**
   * Makes room. One entry from before the oldest time that a fix can have is enough. If even the
   * second is not that old, the one between the closest neighbours goes: its successor's estimate
   * has taken it in already.
   */
  private void forgetOne() {
    int victim = 0;
    if (time(1) > time(size - 1) - PoseFusion.HISTORY_SECONDS) {
      victim = 1;
      for (int i = 2; i < size - 1; i++) {
        victim = time(i + 1) - time(i - 1) < time(victim + 1) - time(victim - 1) ? i : victim;
      }
    }
    size--;
    System.arraycopy(entries, (victim + 1) * SIZE, entries, victim * SIZE, (size - victim) * SIZE);
  }

  private int countUpTo(double seconds) {
    int count = size;
    while (count > 0 && time(count - 1) > seconds) {
      count--;
    }
    return count;
  }

  private double time(int entry) {
    return entries[entry * SIZE + TIME];
  }

  /**
   * Whether a fix is within the gate of what was expected at its time. No fix is held to less than
   * the usual errors here, so one that claims too much does not become an outlier by that.
   */
  boolean agreesWith(double[] entry) {
    if (size == 0) {
      return false;
    }
    System.arraycopy(entry, 0, fix, 0, ESTIMATE);
    int at = Math.max(0, countUpTo(fix[TIME]) - 1) * SIZE;
    estimate.load(entries, at + ESTIMATE);
    double positionVariance = estimate.variance(P);
    double rotationVariance = estimate.variance(R);
    double seenMove = distanceFromMean(P, fix[PoseFusion.X], fix[PoseFusion.Y]);
    double reckonedMove = Math.sqrt(square(step(at, 0)) + square(step(at, 1)));
    predictFrom(at);

    // While the rotation is unknown, the robot is expected anywhere on a ring.
    double off =
        rotationVariance > KNOWN_ROTATION
            ? seenMove - reckonedMove
            : distanceFromMean(P, fix[PoseFusion.X], fix[PoseFusion.Y]);
    double speed = reckonedMove / Math.max(1, Math.abs(fix[TIME] - entries[at + TIME]));
    double widest =
        Math.max(
            WIDEST_METERS * meter,
            Math.max(WIDEST_TRAVEL_SECONDS * speed, WIDEST_DRIFT_SECONDS * drift));
    return isInGate(
            off,
            Math.min(estimate.variance(P), positionVariance + square(widest)),
            Math.max(fix[PoseFusion.POSITION_ERROR], PoseFusion.USUAL_METERS * meter))
        && (!seesRotation()
            || isInGate(
                distanceFromMean(R, Elementary.cos(seenTurn()), Elementary.sin(seenTurn())),
                Math.min(estimate.variance(R), rotationVariance + square(WIDEST_RADIANS)),
                Math.max(fix[PoseFusion.HEADING_ERROR], PoseFusion.USUAL_RADIANS)));
  }

  private static boolean isInGate(double innovation, double variance, double error) {
    return KalmanFilter.isInGate(innovation, variance + square(error), GATE);
  }

  private double distanceFromMean(int part, double real, double imaginary) {
    return Math.sqrt(square(real - mean[part]) + square(imaginary - mean[part + 1]));
  }

  /** Sets the change from the reckoning's frame to the world's, turning it by the least. */
  void update(FrameChange frame) {
    int at = (size - 1) * SIZE;
    estimate.load(entries, at + ESTIMATE);
    double turn = Elementary.atan2(mean[R + 1], mean[R]);
    frame.set(
        entries[at + RECKONED],
        entries[at + RECKONED + 1],
        mean[P],
        mean[P + 1],
        frame.turn() + Elementary.wrap(turn - frame.turn()));
  }

  private void initialise() {
    double turn = seesRotation() ? seenTurn() : firstTurn;
    mean[P] = fix[PoseFusion.X];
    mean[P + 1] = fix[PoseFusion.Y];
    mean[R] = Elementary.cos(turn);
    mean[R + 1] = Elementary.sin(turn);
    estimate.clearCovariance();
    addVariance(P, square(fix[PoseFusion.POSITION_ERROR]));
    if (seesRotation()) {
      addVariance(R, Math.min(UNKNOWN_ROTATION, square(fix[PoseFusion.HEADING_ERROR])));
    } else if (turns) {
      addVariance(R, UNKNOWN_ROTATION);
    }
  }

  /** From the entry at an index to the fix: p ← p + r·d, so F = [1 d; 0 1]. */
  private void predictFrom(int at) {
    estimate.load(entries, at + ESTIMATE);
    double elapsed = Math.abs(fix[TIME] - entries[at + TIME]);
    double dx = step(at, 0);
    double dy = step(at, 1);
    double moved = dx * dx + dy * dy;
    if (turns) {
      addVariance(
          R,
          square(SLIP * Elementary.wrap(step(at, 2)))
              + square(HEADING_DRIFT_PER_METER / meter) * moved
              + square(RADIANS_PER_ROOT_SECOND) * elapsed);
    }
    mean[P] += mean[R] * dx - mean[R + 1] * dy;
    mean[P + 1] += mean[R + 1] * dx + mean[R] * dy;
    transition[R] = dx;
    transition[R + 1] = -dy;
    transition[STATES + R] = dy;
    transition[STATES + R + 1] = dx;
    estimate.propagate(transition, 0);
    addVariance(
        P,
        SLIP * SLIP * moved
            + square(METERS_PER_ROOT_SECOND * meter) * elapsed
            + square(drift * elapsed));
  }

  /** How the reckoned x, y or heading changed, from the entry at an index to the fix. */
  private double step(int at, int axis) {
    return fix[RECKONED + axis] - entries[at + RECKONED + axis];
  }

  private void addVariance(int part, double variance) {
    estimate.addVariance(part, variance);
    estimate.addVariance(part + 1, variance);
  }

  private void observe() {
    observe(P, fix[PoseFusion.X], fix[PoseFusion.Y], fix[PoseFusion.POSITION_ERROR]);
    if (seesRotation()) {
      double turn = seenTurn();
      observe(R, Elementary.cos(turn), Elementary.sin(turn), fix[PoseFusion.HEADING_ERROR]);
    }
    // While r is being learnt it may pass through the unit circle. Then it is kept on it.
    double length = distanceFromMean(R, 0, 0);
    if (estimate.variance(R) <= KNOWN_ROTATION && length > 0) {
      mean[R] /= length;
      mean[R + 1] /= length;
    }
  }

  private void observe(int part, double real, double imaginary, double error) {
    estimate.update(AXES[part], mean[part] - real, square(error));
    estimate.update(AXES[part + 1], mean[part + 1] - imaginary, square(error));
  }

  private boolean seesRotation() {
    return !Double.isNaN(fix[PoseFusion.HEADING]);
  }

  private double seenTurn() {
    return fix[PoseFusion.HEADING] - fix[RECKONED + 2];
  }

  private static double square(double value) {
    return value * value;
  }
}
