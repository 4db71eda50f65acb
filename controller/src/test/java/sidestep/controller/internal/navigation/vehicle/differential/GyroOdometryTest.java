package sidestep.controller.internal.navigation.vehicle.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.perception.reckoning.Channels;

class GyroOdometryTest {
  private static final Channels CHANNELS =
      new Channels(
          List.of("left_travel", "right_travel", "drive_time", "turned", "yaw_rate", "imu_time"));

  /** The pose after some seconds, given the readings at each time. */
  private static double[] poseAfter(double seconds, DoubleFunction<double[]> readings) {
    GyroOdometry odometry = new GyroOdometry(new double[3], CHANNELS);
    double[] pose = new double[3];
    for (int tick = 0; tick <= seconds * 50; tick++) {
      odometry.update(readings.apply(tick / 50.0), new double[2], tick / 50.0, pose);
    }
    return pose;
  }

  @Test
  void theTurnIsTheGyrosWhateverTheWheelsSay() {
    // Both wheels count 0.3 m/s while the robot turns at 0.5 rad/s: a circle of 0.6 m.
    double[] pose = poseAfter(4, t -> new double[] {0.3 * t, 0.3 * t, t, 0.5 * t, 0.5, t});
    assertThat(pose)
        .containsExactly(
            new double[] {0.6 * Math.sin(2), 0.6 * (1 - Math.cos(2)), 2}, within(1e-4));
  }

  @Test
  void aGyroThatIsSampledAtOtherMomentsAddsNoError() {
    double[] pose =
        poseAfter(
            4,
            t -> {
              double sampled = Math.floor(t * 7) / 7;
              return new double[] {0.3 * t, 0.3 * t, t, 0.5 * sampled, 0.5, sampled};
            });
    assertThat(pose)
        .containsExactly(
            new double[] {0.6 * Math.sin(2), 0.6 * (1 - Math.cos(2)), 2}, within(1e-4));
  }

  @Test
  void aBiasIsLearntAtRestAndLeftOutOnTheWay() {
    double bias = 0.002;
    DoubleFunction<double[]> readings =
        t ->
            new double[] {
              0.1 * Math.max(0, t - 60), 0.1 * Math.max(0, t - 60), t, bias * t, bias, t
            };
    double drift = poseAfter(120, readings)[2] - poseAfter(60, readings)[2];
    assertThat(Math.abs(drift)).isLessThan(0.2 * bias * 60);
  }

  @Test
  void beingTurnedByHandIsNotTakenForBias() {
    double[] pose =
        poseAfter(20, t -> new double[] {0, 0, t, 0.1 * Math.min(t, 10), t < 10 ? 0.1 : 0, t});
    assertThat(pose[2]).isCloseTo(1, within(0.01));
  }
}
