package sidestep.controller.internal.navigation.vehicle.car;

import java.util.Optional;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.vehicle.Arc;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.GyroTurns;
import sidestep.controller.internal.perception.reckoning.Predictor;

/**
 * Dead reckoning for a car that has no encoders. Its speed and its turn rate are taken to lag what
 * it is told. An IMU, if there is one, gives the turns.
 */
public final class CarOdometry implements Estimator {
  /** About how long a hobby car takes to follow its commands. */
  private static final double LAG_SECONDS = 0.1;

  private final double wheelbase;
  private final int turned;
  private final GyroTurns gyro = new GyroTurns();
  private final double[] pose;
  private double speed;
  private double turnRate;
  private double lastAngle;
  private double lastSeconds = Double.NaN;

  public CarOdometry(double wheelbase, double[] start, Channels channels) {
    this.wheelbase = wheelbase;
    turned = channels.has("turned") ? channels.index("turned") : -1;
    pose = start.clone();
  }

  @Override
  public void update(double[] readings, double[] command, double seconds, double[] state) {
    double angle = turned < 0 ? 0 : readings[turned];
    if (seconds > lastSeconds) {
      // A rate w that lags its command u by τ covers u·t + τ·(w₀ − w) in a time t.
      double elapsed = seconds - lastSeconds;
      double closed = 1 - Elementary.exp(-elapsed / LAG_SECONDS);
      double wantedRate = command[0] * Elementary.tan(command[1]) / wheelbase;
      double faster = closed * (command[0] - speed);
      double sharper = closed * (wantedRate - turnRate);
      Arc.follow(
          pose,
          command[0] * elapsed - LAG_SECONDS * faster,
          turned < 0
              ? wantedRate * elapsed - LAG_SECONDS * sharper
              : gyro.turn(angle - lastAngle, elapsed, command[0] == 0));
      speed += faster;
      turnRate += sharper;
    }
    lastAngle = seconds == lastSeconds ? lastAngle : angle;
    lastSeconds = seconds;
    System.arraycopy(pose, 0, state, 0, pose.length);
  }

  /** The pose plus what the lag still owes obeys commands at once, as the planner assumes. */
  @Override
  public Optional<Predictor> predictor() {
    return Optional.of(
        (state, age, command, seconds, predicted) -> {
          System.arraycopy(state, 0, predicted, 0, state.length);
          Arc.follow(predicted, LAG_SECONDS * speed, LAG_SECONDS * turnRate);
        });
  }
}
