package sidestep.controller.internal.navigation.vehicle.differential;

import sidestep.controller.internal.navigation.vehicle.Arc;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.ReckoningErrors;

/**
 * Dead reckoning with the distance from the wheels and the turn from an IMU, so that a slipping
 * wheel does not spoil the heading. Whenever the wheels rest, the gyro's bias is learned.
 *
 * <p>The way that has been driven is not revised by a new bias. Fixes may have mended it already,
 * and would take the revision for motion.
 */
public final class GyroOdometry implements Estimator {
  /** Wheels that have not counted for this long are not creeping either. */
  private static final double REST_SECONDS = 1;

  /** Beyond this from its bias, a robot on still wheels is being turned by something else. */
  private static final double LARGEST_DRIFT = 0.01;

  private final int left;
  private final int right;
  private final int wheelTime;
  private final int turned;
  private final int yawRate;
  private final int imuTime;
  private final double[] pose;
  private double bias;
  private double lastLeft;
  private double lastRight;
  private double lastAngle;
  private double lastSeconds = Double.NaN;
  private double restSeconds;

  public GyroOdometry(double[] start, Channels channels) {
    pose = start.clone();
    left = channels.index("left_travel");
    right = channels.index("right_travel");
    wheelTime = channels.index("drive_time");
    turned = channels.index("turned");
    yawRate = channels.index("yaw_rate");
    imuTime = channels.index("imu_time");
  }

  @Override
  public void update(double[] readings, double[] command, double seconds, double[] state) {
    // The two devices sample at different moments: bring the angle to the wheels'.
    double angle = readings[turned] + readings[yawRate] * (readings[wheelTime] - readings[imuTime]);
    double elapsed = readings[wheelTime] - lastSeconds;
    if (elapsed > 0) {
      double turn = angle - lastAngle - bias * elapsed;
      restSeconds =
          readings[left] == lastLeft && readings[right] == lastRight ? restSeconds + elapsed : 0;
      if (restSeconds > REST_SECONDS && Math.abs(turn) < LARGEST_DRIFT * elapsed) {
        bias += turn / Math.max(elapsed, ReckoningErrors.GYRO_LEARNING_SECONDS);
      } else {
        Arc.follow(pose, (readings[left] - lastLeft + readings[right] - lastRight) / 2, turn);
      }
    }
    if (elapsed != 0) {
      lastLeft = readings[left];
      lastRight = readings[right];
      lastAngle = angle;
      lastSeconds = readings[wheelTime];
    }
    System.arraycopy(pose, 0, state, 0, state.length);
  }
}
