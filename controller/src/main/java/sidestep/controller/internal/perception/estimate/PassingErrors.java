package sidestep.controller.internal.perception.estimate;

import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.reckoning.GyroTurns;
import sidestep.controller.internal.perception.reckoning.ReckoningErrors;

/**
 * The errors of dead reckoning that come and go: shares of the motion, and a walk with time. Each
 * method gives the variance that one step adds.
 *
 * @param meter a metre, in the units of the position
 * @param drift the speed at which the robot may move without its sensors knowing
 * @param byGnss whether its fixes are a receiver's. Those have no heading, so the reckoning's must
 *     be trusted as far as it deserves.
 */
record PassingErrors(double meter, double drift, ReckoningErrors steady, boolean byGnss) {
  // With GATE · SLIP over 1, the fixes of a robot whose wheels spin on the spot are still inside
  // the gate.
  private static final double SLIP = 0.15;
  private static final double RADIANS_PER_METER = 0.1;
  private static final double METERS_PER_RADIAN = 0.05;
  private static final double METERS_PER_ROOT_SECOND = 0.005;
  private static final double RADIANS_PER_ROOT_SECOND = 0.005;

  // How fast a current may be, in metres a second, and how far that changes in a root second.
  private static final double CURRENT = 0.3;
  private static final double CURRENT_PER_ROOT_SECOND = 0.005;

  /**
   * In radians a second. A cheap gyro's bias moves by 0.1°/s for each degree that it warms, which
   * takes minutes.
   */
  private static final double GYRO_BIAS_PER_ROOT_SECOND = 1e-4;

  double ofPosition(double moved, double turn, double seconds) {
    return square(SLIP * moved)
        + square(METERS_PER_RADIAN * meter * turn)
        + square(METERS_PER_ROOT_SECOND * meter) * seconds
        + square(drift * seconds);
  }

  double ofTurn(double moved, double turn, double seconds) {
    double walk = byGnss && rests(moved, turn) ? 0 : square(RADIANS_PER_ROOT_SECOND) * seconds;
    return learnsGyro()
        ? square(steady.turn() * turn) + walk
        : square(SLIP * turn) + square(RADIANS_PER_METER * moved / meter) + walk;
  }

  /**
   * Wheels of unequal size turn the robot unseen in each metre, and a gyro's bias in each second.
   */
  double exposure(double ahead, double turn, double seconds) {
    return !learnsGyro() ? ahead : rests(ahead, turn) ? 0 : seconds;
  }

  /** How large the unseen turn for each unit of {@link #exposure} may be. */
  double veer() {
    return learnsGyro() ? steady.headingRate() : steady.curvature();
  }

  /**
   * The share of the veer that outlasts a step. At rest the reckoning learns the gyro's bias
   * itself.
   */
  double veerKept(double moved, double turn, double seconds) {
    return learnsGyro() && rests(moved, turn)
        ? Elementary.exp(-seconds / GyroTurns.LEARNING_SECONDS)
        : 1;
  }

  double ofVeer(double seconds) {
    return learnsGyro() ? square(GYRO_BIAS_PER_ROOT_SECOND) * seconds : 0;
  }

  boolean learnsGyro() {
    return byGnss && steady.headingRate() > 0;
  }

  private boolean rests(double moved, double turn) {
    return moved == 0 && turn == 0 && drift == 0;
  }

  double ofCurrent(double seconds) {
    return learnsCurrent() ? square(CURRENT_PER_ROOT_SECOND) * seconds : 0;
  }

  double ofFirstCurrent() {
    return learnsCurrent() ? square(CURRENT) : 0;
  }

  private boolean learnsCurrent() {
    return byGnss && steady.speed() > 0;
  }

  private static double square(double value) {
    return value * value;
  }
}
