package sidestep.controller.internal.navigation.vehicle.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.controller.internal.navigation.vehicle.Arc;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Predictor;

class WheelEstimatesTest {
  @Test
  void odometryFollowsAQuarterCircleInOneStep() {
    Odometry odometry =
        new Odometry(
            0.2, new double[] {1, 2, 0}, new Channels(List.of("left_travel", "right_travel")));
    double[] pose = new double[3];
    odometry.update(new double[] {5, -7}, null, 0, pose);
    odometry.update(new double[] {5 + 0.9 * Math.PI / 2, -7 + 1.1 * Math.PI / 2}, null, 1, pose);
    assertThat(pose).containsExactly(new double[] {2, 3, Math.PI / 2}, within(1e-12));
  }

  @Test
  void thePredictorKeepsItsStartingLagUntilTheWheelsMove() {
    Predictor predictor = predictor(0.2, 0.3);
    for (int tick = 0; tick < 5; tick++) {
      predictor.acrossDelay(new double[3], 0, new double[2], tick * 0.05, new double[3]);
    }
    assertThat(predictor.lagSeconds()).isCloseTo(0.3, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.04, 0.12, 0.2, 0.4})
  void thePredictorFindsTheLagAndTheCommandedPosition(double lag) {
    Predictor predictor = predictor(0.2, 0.1);
    double[] predicted = new double[3];
    double age = 0.01;
    for (int tick = 0; tick <= 20; tick++) {
      double sampled = Math.max(0, tick * 0.05 - age);
      double x = 0.3 * (sampled - lag * (1 - Math.exp(-sampled / lag)));
      predictor.acrossDelay(
          new double[] {x, 0, 0}, age, new double[] {0.3, 0.3}, tick * 0.05, predicted);
    }
    assertThat(predictor.lagSeconds()).isCloseTo(lag, within(1e-9));
    assertThat(predicted).containsExactly(new double[] {0.3, 0, 0}, within(1e-4));
  }

  @Test
  void thePredictorFindsNoLagInWheelsThatSpinTheRobotRoundInATick() {
    Predictor predictor = predictor(0.1, 0);
    Random random = new Random(1);
    double[] pose = new double[3];
    for (int tick = 0; tick < 50; tick++) {
      double[] command = {random.nextDouble(-3, 3), random.nextDouble(-3, 3)};
      Arc.follow(pose, 0.1 * (command[0] + command[1]) / 2, command[1] - command[0]);
      predictor.acrossDelay(pose, 0, command, tick * 0.1, new double[3]);
      assertThat(predictor.lagSeconds()).isZero();
    }
  }

  private static Predictor predictor(double track, double startingLag) {
    return new Differential(0.03, track, track, 3, 50, 3, startingLag).newPredictor().orElseThrow();
  }
}
