package sidestep.controller.internal.perception.estimate;

import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.kalman.KalmanFilter;

/** Tells an outlier from a fix that fits. Allocates nothing. */
record PoseGate(PoseModel model, double meter, double drift) {
  /** A fix this many deviations from what was expected is an outlier. */
  static final double GATE = 8;

  /**
   * A receiver's errors and the motion between its fixes are both modelled, so a good fix is beyond
   * this only once in 3,000. A wider gate would take a jump of a few metres for the robot's motion.
   */
  private static final double SATELLITE_GATE = 4;

  // The most deviation that the motion since a fix adds to the gate; a fast robot is allowed that
  // of so many seconds of travel. Unlimited, the gate would let in any outlier after a long gap.
  private static final double WIDEST_METERS = 0.03;
  private static final double WIDEST_RADIANS = 0.05;
  private static final double WIDEST_TRAVEL_SECONDS = 0.06;
  private static final double WIDEST_DRIFT_SECONDS = 0.5;

  /** Whether a fix is within the gate of what the entry at an index expects. */
  boolean admits(double[] entries, int at, double[] fix) {
    if (fix[PoseFix.KIND] != PoseFix.SATELLITE) {
      return admitsPose(entries, at, fix);
    }

    model.predict(entries, at, fix);
    return model.squaredDeviations(fix, 1, 0) + model.squaredDeviations(fix, 0, 1)
        <= square(SATELLITE_GATE);
  }

  /**
   * No pose is held to less than the usual errors, so one that claims too much does not become an
   * outlier by that.
   */
  private boolean admitsPose(double[] entries, int at, double[] fix) {
    model.load(entries, at);
    double cos = Elementary.cos(fix[PoseFix.AXIS]);
    double sin = Elementary.sin(fix[PoseFix.AXIS]);
    double alongBefore = model.varianceAlong(cos, sin);
    double acrossBefore = model.varianceAlong(-sin, cos);
    double turnBefore = model.turnVariance();
    boolean knewRotation = model.knowsRotation();
    double seenMove = length(fix[PoseFix.X] - model.x(), fix[PoseFix.Y] - model.y());
    double reckonedMove =
        length(
            fix[PoseModel.RECKONED] - entries[at + PoseModel.RECKONED],
            fix[PoseModel.RECKONED + 1] - entries[at + PoseModel.RECKONED + 1]);
    model.predict(entries, at, fix);
    double speed =
        reckonedMove / Math.max(1, Math.abs(fix[PoseModel.TIME] - entries[at + PoseModel.TIME]));
    double widest =
        square(
            Math.max(
                WIDEST_METERS * meter,
                Math.max(WIDEST_TRAVEL_SECONDS * speed, WIDEST_DRIFT_SECONDS * drift)));
    double noise = square(Math.max(fix[PoseFix.POSITION_ERROR], PoseFix.USUAL_METERS * meter));
    double along =
        Math.min(model.varianceAlong(cos, sin), alongBefore + widest)
            + noise
            + square(fix[PoseFix.AXIS_ERROR]);
    double across = Math.min(model.varianceAlong(-sin, cos), acrossBefore + widest) + noise;
    // While the rotation is unknown, the robot is expected anywhere on a ring.
    double deviations =
        knewRotation
            ? square(model.residual(fix, cos, sin)) / along
                + square(model.residual(fix, -sin, cos)) / across
            : square(seenMove - reckonedMove) / along;
    return deviations <= square(GATE)
        && (!PoseFix.hasHeading(fix)
            || KalmanFilter.isInGate(
                model.turnResidual(fix),
                Math.min(model.turnVariance(), turnBefore + square(WIDEST_RADIANS))
                    + square(Math.max(fix[PoseFix.HEADING_ERROR], PoseFix.USUAL_RADIANS)),
                GATE));
  }

  private static double length(double x, double y) {
    return Math.sqrt(x * x + y * y);
  }

  private static double square(double value) {
    return value * value;
  }
}
