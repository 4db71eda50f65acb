package sidestep.controller.internal.perception.estimate;

import java.util.Arrays;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.reckoning.Channels;

/**
 * Makes entries for the {@link PoseModel} of a receiver's readings. Control thread only; allocates
 * nothing.
 */
final class SatelliteFixes {
  /**
   * The share of a fix's deviation that is new each time. The rest wanders, and no averaging
   * removes it.
   */
  private static final double WHITE = 0.35;

  private static final double WANDERING = Math.sqrt(1 - WHITE * WHITE);

  private final FixSources.Receiver receiver;
  private final int x;
  private final int y;
  private final int error;
  private final int time;

  /** The time of the first device's readings, which is the moment that the robot was sensed at. */
  private final int sensed;

  private double lastTime = Double.NaN;
  private double wander;

  /**
   * The last position that was reported, and where the robot was reckoned to be when it first was.
   */
  private final double[] reported = {Double.NaN, 0, 0, 0};

  /** How far the fixes have jumped from the estimate; NaN until that is measured. */
  private final double[] jump = {Double.NaN, 0};

  /** The deviation of that measurement, which was only as good as the estimate. */
  private double jumpError;

  private double deviation;

  SatelliteFixes(FixSources.Receiver receiver) {
    this.receiver = receiver;
    Channels channels = receiver.channels();
    x = channels.index("gnss_x");
    y = channels.index("gnss_y");
    error = channels.index("gnss_error");
    time = channels.index("gnss_time");
    sensed =
        channels.index(
            channels.names().stream()
                .filter(name -> name.endsWith("_time"))
                .findFirst()
                .orElseThrow());
  }

  /**
   * Writes the readings' fix, if it is new, and says whether it is. They were sensed so long ago.
   */
  boolean take(
      double[] readings, double ageSeconds, double reckonedX, double reckonedY, double[] fix) {
    if (readings[time] == lastTime || !(readings[error] > 0)) {
      return false;
    }
    lastTime = readings[time];
    if (isFrozen(readings, reckonedX, reckonedY)) {
      return false;
    }
    deviation = readings[error];
    wander = WANDERING * deviation;
    Arrays.fill(fix, 0);
    fix[PoseFix.AGE] = ageSeconds + readings[sensed] - readings[time];
    fix[PoseFix.KIND] = PoseFix.SATELLITE;
    fix[PoseFix.X] = readings[x];
    fix[PoseFix.Y] = readings[y];
    fix[PoseFix.HEADING] = Double.NaN;
    fix[PoseFix.POSITION_ERROR] = WHITE * readings[error];
    fix[PoseFix.HEADING_ERROR] = 1;
    return true;
  }

  /**
   * A receiver that has lost the sky may repeat its last position. So may a good one, but only at
   * rest.
   */
  private boolean isFrozen(double[] readings, double reckonedX, double reckonedY) {
    if (readings[x] != reported[0] || readings[y] != reported[1]) {
      reported[0] = readings[x];
      reported[1] = readings[y];
      reported[2] = reckonedX;
      reported[3] = reckonedY;
    }
    return Math.abs(reckonedX - reported[2]) + Math.abs(reckonedY - reported[3])
        > WHITE * readings[error];
  }

  /** Adds the antenna's place and the wandering error to an entry that has its reckoned pose. */
  void complete(double[] entry) {
    double cos = Elementary.cos(entry[PoseModel.RECKONED + 2]);
    double sin = Elementary.sin(entry[PoseModel.RECKONED + 2]);
    entry[PoseModel.ARM] = cos * receiver.ahead() - sin * receiver.left();
    entry[PoseModel.ARM + 1] = sin * receiver.ahead() + cos * receiver.left();
    entry[PoseModel.WANDER_ERROR] = wander;
  }

  /**
   * Takes a jump out of an entry. Fixes that have jumped still show how the robot moves, and a boat
   * needs that to stay where it is. The model must have been predicted to the entry.
   */
  void removeJump(double[] entry, PoseModel model) {
    if (Double.isNaN(jump[0])) {
      jump[0] = -model.residual(entry, 1, 0);
      jump[1] = -model.residual(entry, 0, 1);
      jumpError = model.positionError() + deviation;
    }
    wander = jumpError;
    entry[PoseModel.WANDER_ERROR] = wander;
    entry[PoseFix.X] -= jump[0];
    entry[PoseFix.Y] -= jump[1];
  }

  /** That of the last fix, along each axis. */
  double deviation() {
    return deviation;
  }

  void forgetJump() {
    jump[0] = Double.NaN;
  }
}
