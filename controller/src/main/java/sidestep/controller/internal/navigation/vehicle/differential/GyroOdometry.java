package sidestep.controller.internal.navigation.vehicle.differential;

import sidestep.controller.internal.navigation.vehicle.Arc;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.GyroTurns;

/**
 * Dead reckoning with the distance from the wheels and the turn from an IMU, so that a slipping
 * wheel does not spoil the heading.
 */
public final class GyroOdometry implements Estimator {
  private final GyroTurns gyro = new GyroTurns();

  private final int left;
  private final int right;
  private final int wheelTime;
  private final int turned;
  private final int yawRate;
  private final int imuTime;
  private final double[] pose;

  private double lastLeft;
  private double lastRight;
  private double lastAngle;
  private double lastSeconds = Double.NaN;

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
      boolean still = readings[left] == lastLeft && readings[right] == lastRight;
      Arc.follow(
          pose,
          (readings[left] - lastLeft + readings[right] - lastRight) / 2,
          gyro.turn(angle - lastAngle, elapsed, still));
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
