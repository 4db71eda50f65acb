package sidestep.controller.internal.perception.observer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.Parametric;
import sidestep.controller.internal.perception.reckoning.Channels;

/**
 * A mass that is pushed, whose speed a gyro-like sensor reads with a bias, and whose place is
 * counted.
 */
class ObserverTest {
  private static final Expr X = Expr.variable("x");
  private static final Expr V = Expr.variable("v");
  private static final Expr U = Expr.variable("u");
  private static final Model MASS =
      Model.builder().input(U, Limits.symmetric(2)).rate(X, V).rate(V, U).build();
  private static final Sensor COUNT =
      new Sensor("travel", "drive_time", X, Sensor.Kind.COUNT, 1e-3);
  private static final Sensor GYRO = new Sensor("rate", "imu_time", V, Sensor.Kind.GYRO, 0.01);

  private static ObserverDesign design(List<Expr> pose, Sensor... sensors) {
    return new ObserverDesign(MASS, Parametric.of(MASS), pose, List.of(sensors), 0.03);
  }

  @Test
  void onlyThePoseMayBeReckoned() {
    assertThat(design(List.of(), COUNT).hidden(new double[2])).isEmpty();
    assertThat(design(List.of(), GYRO).hidden(new double[2])).containsExactly(X);
    assertThat(design(List.of(X), GYRO).hidden(new double[2])).isEmpty();
  }

  /** The push of 1 acts from 0.03 s, so v = t − 0.03 and x = v²/2. */
  @Test
  void itLearnsABiasAndPredictsAcrossTheDelays() {
    Observer observer =
        design(List.of(X), COUNT, GYRO)
            .newObserver(
                new double[2], new Channels(List.of("travel", "drive_time", "rate", "imu_time")));
    DoubleUnaryOperator speed = seconds -> Math.max(0, seconds - 0.03);
    double[] state = new double[2];
    double[] predicted = new double[2];
    for (int tick = 0; tick <= 250; tick++) {
      double now = tick * 0.02;
      double[] readings = {
        7 + Math.pow(speed.applyAsDouble(now - 0.015), 2) / 2,
        now - 0.015,
        speed.applyAsDouble(now - 0.005) + 0.02,
        now - 0.005
      };
      double[] command = {tick == 0 ? 0 : 1};
      observer.update(readings, command, now, state);
      observer.acrossDelay(state, 0.015, command, now, predicted);
    }
    assertThat(predicted[1]).isCloseTo(5, within(0.001));
    assertThat(predicted[0]).isCloseTo(12.5, within(0.001));
  }
}
