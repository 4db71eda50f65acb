package sidestep.controller.internal.navigation.vehicle.differential;

import java.util.List;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.perception.kalman.ExtendedKalmanFilter;
import sidestep.controller.internal.perception.kalman.ExtendedKalmanFilter.ProcessNoise;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;

/**
 * Dead reckoning with the distance from the wheels and the turn from an IMU, so that a slipping
 * wheel does not spoil the heading. Whenever the wheels rest, the gyro's bias is learned.
 */
public final class GyroOdometry implements Estimator {
  /** Wheels that have not counted for this long are not creeping either. */
  private static final double REST_SECONDS = 0.3;

  /** Beyond this, a robot on still wheels is being turned by something else. */
  private static final double LARGEST_BIAS = 0.01;

  private final ExtendedKalmanFilter filter;
  private final int left;
  private final int right;
  private final int wheelTime;
  private final int turned;
  private final int yawRate;
  private final int imuTime;
  private final double[] motion = new double[2];
  private double lastLeft;
  private double lastRight;
  private double lastAngle;
  private double lastSeconds = Double.NaN;
  private double restSeconds;

  public GyroOdometry(double[] start, Channels channels) {
    List<Expr> x = Vectors.variables("x", "y", "heading", "bias");
    Expr speed = Expr.variable("speed");
    Expr rate = Expr.variable("rate");
    Model model =
        Model.builder()
            .input(speed, Limits.symmetric(Double.POSITIVE_INFINITY))
            .input(rate, Limits.symmetric(Double.POSITIVE_INFINITY))
            .rates(
                x,
                List.of(
                    speed.times(x.get(2).cos()),
                    speed.times(x.get(2).sin()),
                    rate.minus(x.get(3)),
                    Expr.ZERO))
            .build();
    List<ProcessNoise> noises =
        List.of(
            new ProcessNoise(0, 0),
            new ProcessNoise(0, 0),
            new ProcessNoise(0, 1e-4),
            new ProcessNoise(2e-4, 5e-5));
    filter =
        new ExtendedKalmanFilter(
            model,
            start,
            noises,
            model.inputs(),
            List.of(new ExtendedKalmanFilter.Observation(rate.minus(x.get(3)), 0.01)));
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
      motion[0] = (readings[left] - lastLeft + readings[right] - lastRight) / 2 / elapsed;
      motion[1] = (angle - lastAngle) / elapsed;
      filter.predict(motion, elapsed);
      restSeconds =
          readings[left] == lastLeft && readings[right] == lastRight ? restSeconds + elapsed : 0;
      if (restSeconds > REST_SECONDS && Math.abs(motion[1]) < LARGEST_BIAS) {
        filter.correct(0, motion);
      }
    }
    if (elapsed != 0) {
      lastLeft = readings[left];
      lastRight = readings[right];
      lastAngle = angle;
      lastSeconds = readings[wheelTime];
    }
    System.arraycopy(filter.state(), 0, state, 0, state.length);
  }
}
