package sidestep.controller.internal.perception.estimate;

import java.util.Arrays;
import org.ejml.dense.row.CommonOps_DDRM;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.kalman.KalmanFilter;
import sidestep.controller.internal.perception.reckoning.ReckoningErrors;

/**
 * The two steps of the Kalman filter over the pose. An entry is a {@link PoseFix} with its time in
 * the place of its age, then the pose that was reckoned for that time, and then the estimate after
 * it. One thread; allocates nothing.
 *
 * <p>The pose is two complex numbers: the position p, and the rotation r from the reckoning's frame
 * to the world's. A reckoned step d moves p by r·d, which is linear in r. So, unlike a filter on
 * the angle, it learns from positions alone a frame that is turned by any amount. The other states
 * are the wandering part u of a GNSS fix's error, a current c that no sensor measures, and the
 * reckoning's steady errors. Without GNSS, u and c stay at zero.
 */
public final class PoseModel {
  static final int TIME = PoseFix.AGE;
  static final int RECKONED = PoseFix.SIZE;

  /** From the robot's position to what was measured, along the reckoning's axes. */
  static final int ARM = RECKONED + 3;

  /** The deviation of the part of the fix's error that wanders. */
  static final int WANDER_ERROR = ARM + 2;

  static final int ESTIMATE = WANDER_ERROR + 1;

  static final int P = 0;
  static final int R = 2;
  private static final int WANDER = 4;
  private static final int CURRENT = 6;
  static final int SCALE = 8;

  /** The unseen turn for each unit of {@link PassingErrors#exposure}. */
  static final int VEER = 9;

  static final int TURN = 10;
  private static final int STATES = 11;
  private static final double[] IDENTITY = CommonOps_DDRM.identity(STATES).data;

  /** The length of an entry. */
  public static final int SIZE = ESTIMATE + STATES + STATES * STATES;

  /** A fix that is so many deviations off shows a slip, and teaches nothing of steady errors. */
  private static final double SLIPPED = 3;

  /** In about so many metres, a steady error that is not observed becomes as unsure as at first. */
  private static final double MEMORY_METERS = 200;

  /** The least ratio of the axes of the position's ellipse. */
  private static final double LEAST_AXIS_RATIO = 0.1;

  /** A GNSS error is about new after this long, as the satellites and the air between move. */
  private static final double WANDER_SECONDS = 60;

  /** The variance of a rotation that may be any: the gate then reaches across the unit circle. */
  private static final double UNKNOWN_ROTATION = 0.1;

  /** Beyond this variance, r does not even say roughly which way the robot faces. */
  static final double ROUGH_ROTATION = 0.3;

  /** Enough of a guess to give r a direction. */
  private static final double TRACE_OF_GUESS = 0.01;

  private static final double KNOWN_ROTATION = UNKNOWN_ROTATION / 4;

  private final boolean turns;
  private final PassingErrors passing;
  private final ReckoningErrors errors;
  final KalmanFilter filter = new KalmanFilter(STATES);
  private final double[] mean = filter.mean();
  private final double[] transition = new double[STATES * STATES];
  private final double[] gradient = new double[STATES];

  PoseModel(boolean turns, PassingErrors passing) {
    this.turns = turns;
    this.passing = passing;
    errors = passing.steady();
    mean[R] = 1;
    relax(1);
  }

  PoseModel twin() {
    return new PoseModel(turns, passing);
  }

  void load(double[] entries, int at) {
    filter.load(entries, at + ESTIMATE);
  }

  void save(double[] entries, int at) {
    filter.save(entries, at + ESTIMATE);
  }

  /**
   * Takes the pose from a fix alone. If that has no heading, the frame is guessed to be turned so.
   */
  void initialise(double[] fix, double guessedTurn) {
    double turn = PoseFix.hasHeading(fix) ? seenTurn(fix) : guessedTurn;
    mean[P] = fix[PoseFix.X];
    mean[P + 1] = fix[PoseFix.Y];
    mean[R] = Elementary.cos(turn);
    mean[R + 1] = Elementary.sin(turn);
    filter.clearCovariance(SCALE);
    addVariance(P, square(fix[PoseFix.POSITION_ERROR]));
    double axis = fix[PoseFix.AXIS];
    filter.addVariance(
        P, Elementary.cos(axis), Elementary.sin(axis), square(fix[PoseFix.AXIS_ERROR]));
    if (PoseFix.hasHeading(fix)) {
      addTurnVariance(Math.min(UNKNOWN_ROTATION, square(fix[PoseFix.HEADING_ERROR])));
    } else if (turns && fix[PoseFix.KIND] == PoseFix.SATELLITE) {
      // Over all turns, r has a mean of 0 and a variance of a half along each axis.
      mean[R] *= TRACE_OF_GUESS;
      mean[R + 1] *= TRACE_OF_GUESS;
      addVariance(R, 0.5);
    } else if (turns) {
      addVariance(R, UNKNOWN_ROTATION);
    }
    mean[WANDER] = 0;
    mean[WANDER + 1] = 0;
    addVariance(WANDER, 1);
    addVariance(CURRENT, passing.ofFirstCurrent());
    if (fix[PoseFix.KIND] == PoseFix.SATELLITE) {
      // Observing it from no knowledge of the position allows for the arm and the wander.
      addVariance(
          P, square(100 * (fix[WANDER_ERROR] + Math.abs(fix[ARM]) + Math.abs(fix[ARM + 1]))));
      observe(fix);
    }
  }

  /**
   * Loads the entry at an index, and steps from there to a fix's time. The steady errors stretch
   * the reckoned step d by s, and add a turn δ: p ← p + (1 + s)·r·d·exp(iδ/2) and r ← r·exp(iδ).
   */
  void predict(double[] entries, int at, double[] fix) {
    load(entries, at);
    double elapsed = Math.abs(fix[TIME] - entries[at + TIME]);
    double dx = fix[RECKONED] - entries[at + RECKONED];
    double dy = fix[RECKONED + 1] - entries[at + RECKONED + 1];
    double turn = Elementary.wrap(fix[RECKONED + 2] - entries[at + RECKONED + 2]);
    double facing = fix[RECKONED + 2] - turn / 2;
    double ahead = dx * Elementary.cos(facing) + dy * Elementary.sin(facing);
    double moved = Math.sqrt(dx * dx + dy * dy);
    if (turns) {
      addTurnVariance(passing.ofTurn(moved, turn, elapsed));
    }
    double exposure = passing.exposure(ahead, turn, elapsed);
    double extra = mean[VEER] * exposure + mean[TURN] * turn;
    double cos = (1 + mean[SCALE]) * Elementary.cos(extra / 2);
    double sin = (1 + mean[SCALE]) * Elementary.sin(extra / 2);
    step(cos * dx - sin * dy, sin * dx + cos * dy, extra, exposure, turn);
    double kept = passing.veerKept(moved, turn, elapsed);
    mean[VEER] *= kept;
    transition[VEER * (STATES + 1)] = kept;
    carry(elapsed, entries[at + WANDER_ERROR], fix[WANDER_ERROR]);
    addVariance(P, passing.ofPosition(moved, turn, elapsed));
    limitEccentricity();
    relax(Math.min(1, moved / (MEMORY_METERS * passing.meter())));
  }

  private void step(double dx, double dy, double extra, double exposure, double turn) {
    double x = mean[R] * dx - mean[R + 1] * dy;
    double y = mean[R + 1] * dx + mean[R] * dy;
    double cos = Elementary.cos(extra);
    double sin = Elementary.sin(extra);
    double real = cos * mean[R] - sin * mean[R + 1];
    mean[R + 1] = sin * mean[R] + cos * mean[R + 1];
    mean[R] = real;
    mean[P] += x;
    mean[P + 1] += y;
    resetTransition();
    setSlope(P, R, dx, dy);
    setSlope(P, R + 1, -dy, dx);
    setSlope(P, SCALE, x, y);
    setSlope(P, VEER, -y * exposure / 2, x * exposure / 2);
    setSlope(P, TURN, -y * turn / 2, x * turn / 2);
    setSlope(R, R, cos, sin);
    setSlope(R, R + 1, -sin, cos);
    setSlope(R, VEER, -mean[R + 1] * exposure, mean[R] * exposure);
    setSlope(R, TURN, -mean[R + 1] * turn, mean[R] * turn);
  }

  /**
   * Ends a step: p ← p + c·t, and u fades. A change of the fixes' quality brings an error of its
   * own.
   */
  private void carry(double seconds, double wanderBefore, double wander) {
    double alike =
        wanderBefore * wander > 0 ? Math.min(wander / wanderBefore, wanderBefore / wander) : 1;
    double kept = alike * Elementary.exp(-seconds / WANDER_SECONDS);
    for (int axis = 0; axis < 2; axis++) {
      mean[P + axis] += seconds * mean[CURRENT + axis];
      mean[WANDER + axis] *= kept;
      transition[(P + axis) * STATES + CURRENT + axis] = seconds;
      transition[(WANDER + axis) * (STATES + 1)] = kept;
    }
    filter.propagate(transition, 0);
    addVariance(WANDER, 1 - kept * kept);
    addVariance(CURRENT, passing.ofCurrent(seconds));
    filter.addVariance(VEER, passing.ofVeer(seconds));
  }

  private void resetTransition() {
    System.arraycopy(IDENTITY, 0, transition, 0, transition.length);
  }

  private void setSlope(int part, int by, double real, double imaginary) {
    transition[part * STATES + by] = real;
    transition[(part + 1) * STATES + by] = imaginary;
  }

  /**
   * Each scan finds a corridor's axis a little differently, and two thin ellipses that cross would
   * seem to fix the place along it.
   */
  private void limitEccentricity() {
    double major = square(positionError());
    double minor = filter.variance(P) + filter.variance(P + 1) - major;
    addVariance(P, Math.max(0, square(LEAST_AXIS_RATIO) * major - minor));
  }

  /** Gives each steady error back a share of the variance that it has lost. */
  private void relax(double share) {
    for (int state = SCALE; state < STATES; state++) {
      double most =
          state == SCALE ? errors.scale() : state == VEER ? passing.veer() : errors.turn();
      filter.addVariance(state, share * Math.max(0, square(most) - filter.variance(state)));
    }
  }

  /** Takes in a fix as three numbers whose errors are independent. */
  void observe(double[] fix) {
    if (fix[PoseFix.KIND] == PoseFix.LOST) {
      return;
    }
    double cos = Elementary.cos(fix[PoseFix.AXIS]);
    double sin = Elementary.sin(fix[PoseFix.AXIS]);
    double noise = square(fix[PoseFix.POSITION_ERROR]);
    aimAt(fix, -sin, cos);
    update(residual(fix, -sin, cos), noise);
    aimAt(fix, cos, sin);
    update(residual(fix, cos, sin), noise + square(fix[PoseFix.AXIS_ERROR]));
    double turnNoise = square(fix[PoseFix.HEADING_ERROR]);
    if (PoseFix.hasHeading(fix) && knowsRotation()) {
      aim(R, -mean[R + 1], mean[R]);
      gradient[P] = -fix[PoseFix.HEADING_PER_X];
      gradient[P + 1] = -fix[PoseFix.HEADING_PER_Y];
      update(turnResidual(fix), turnNoise);
    } else if (PoseFix.hasHeading(fix)) {
      aim(R, 1, 0);
      update(mean[R] - Elementary.cos(seenTurn(fix)), turnNoise);
      aim(R, 0, 1);
      update(mean[R + 1] - Elementary.sin(seenTurn(fix)), turnNoise);
    }
    // While r is being learnt it may pass through the unit circle. Then it is kept on it.
    double length = Math.sqrt(square(mean[R]) + square(mean[R + 1]));
    if (knowsRotation() && length > 0) {
      mean[R] /= length;
      mean[R + 1] /= length;
      resetTransition();
      setSlope(R, R, square(mean[R + 1]), -mean[R] * mean[R + 1]);
      setSlope(R, R + 1, -mean[R] * mean[R + 1], square(mean[R]));
      filter.propagate(transition, 0);
    }
  }

  private void update(double residual, double noise) {
    // Coarse fixes show the rotation only over a way that the steady errors bend, so those are
    // learnt with it.
    boolean learns = knowsRotation() || (passing.byGnss() && turnVariance() < ROUGH_ROTATION);
    if (!learns
        || !KalmanFilter.isInGate(residual, filter.varianceAlong(gradient) + noise, SLIPPED)) {
      filter.decouple(SCALE);
    }
    filter.update(gradient, residual, noise);
  }

  /** Along a direction. What is measured is p + r·arm + σ·u. */
  double residual(double[] fix, double cos, double sin) {
    double x =
        mean[P]
            + mean[R] * fix[ARM]
            - mean[R + 1] * fix[ARM + 1]
            + fix[WANDER_ERROR] * mean[WANDER];
    double y =
        mean[P + 1]
            + mean[R + 1] * fix[ARM]
            + mean[R] * fix[ARM + 1]
            + fix[WANDER_ERROR] * mean[WANDER + 1];
    return (x - fix[PoseFix.X]) * cos + (y - fix[PoseFix.Y]) * sin;
  }

  /** Makes the gradient that of the {@link #residual}. */
  private void aimAt(double[] fix, double cos, double sin) {
    aim(P, cos, sin);
    gradient[R] = cos * fix[ARM] + sin * fix[ARM + 1];
    gradient[R + 1] = sin * fix[ARM] - cos * fix[ARM + 1];
    gradient[WANDER] = cos * fix[WANDER_ERROR];
    gradient[WANDER + 1] = sin * fix[WANDER_ERROR];
  }

  double squaredDeviations(double[] fix, double cos, double sin) {
    aimAt(fix, cos, sin);
    return square(residual(fix, cos, sin))
        / (filter.varianceAlong(gradient) + square(fix[PoseFix.POSITION_ERROR]));
  }

  double turnResidual(double[] fix) {
    return Elementary.wrap(turn() - seenTurn(fix))
        - residual(fix, fix[PoseFix.HEADING_PER_X], fix[PoseFix.HEADING_PER_Y]);
  }

  private void aim(int part, double real, double imaginary) {
    Arrays.fill(gradient, 0);
    gradient[part] = real;
    gradient[part + 1] = imaginary;
  }

  /** Of the position. */
  double varianceAlong(double cos, double sin) {
    aim(P, cos, sin);
    return filter.varianceAlong(gradient);
  }

  private void addVariance(int part, double variance) {
    filter.addVariance(part, variance);
    filter.addVariance(part + 1, variance);
  }

  private void addTurnVariance(double variance) {
    filter.addVariance(R, -mean[R + 1], mean[R], variance);
  }

  boolean knowsRotation() {
    return turnVariance() <= KNOWN_ROTATION;
  }

  double x() {
    return mean[P];
  }

  double y() {
    return mean[P + 1];
  }

  double current(int axis) {
    return mean[CURRENT + axis];
  }

  /** The radians that it turns unseen in a metre. */
  double curvature() {
    return passing.learnsGyro() ? 0 : mean[VEER];
  }

  /** The angle of r. */
  double turn() {
    return Elementary.atan2(mean[R + 1], mean[R]);
  }

  double turnVariance() {
    return filter.variance(R) + filter.variance(R + 1);
  }

  /** The position's standard deviation in its least certain direction. */
  double positionError() {
    double xx = filter.variance(P);
    double yy = filter.variance(P + 1);
    double xy = filter.covariance(P, P + 1);
    return Math.sqrt((xx + yy) / 2 + Math.sqrt(square((xx - yy) / 2) + square(xy)));
  }

  private static double seenTurn(double[] fix) {
    return fix[PoseFix.HEADING] - fix[RECKONED + 2];
  }

  private static double square(double value) {
    return value * value;
  }
}
