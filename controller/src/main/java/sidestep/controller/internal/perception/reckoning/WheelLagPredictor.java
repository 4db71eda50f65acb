package sidestep.controller.internal.perception.reckoning;

import java.util.Arrays;
import sidestep.controller.internal.law.expression.Elementary;

/**
 * Predicts where a wheeled robot will be once its wheels have caught up with their commands.
 *
 * <p>A wheel at speed w that lags its command u by τ (ẇ = (u − w)/τ) still owes τw of travel, and
 * its travel plus τw moves at exactly u. So the predicted pose obeys commands at once, as the
 * planner assumes. Few know their robot's τ: a bank of candidates runs beside the real wheels, and
 * the one that best explains the motion so far is used.
 */
public final class WheelLagPredictor implements Predictor {
  public static final double TYPICAL_SECONDS = 0.1;
  public static final double LONGEST_SECONDS = 0.5;

  private static final double SPACING_SECONDS = 0.02;
  private static final int CANDIDATES = (int) Math.round(LONGEST_SECONDS / SPACING_SECONDS) + 1;

  // Until the robot has moved a little, the starting lag wins over noise.
  private static final double PRIOR_METERS_PER_SECOND = 0.005;

  private final WheelKinematics kinematics;
  private final double[] lastPose = new double[3];
  private final double[] expected = new double[3];
  private final double[] travel;
  private final Candidate[] candidates = new Candidate[CANDIDATES];
  private Candidate best;
  private double lastSeconds = Double.NaN;
  private double lastAge;

  /** Starts from a lag of 0 to {@link #LONGEST_SECONDS}. */
  public WheelLagPredictor(WheelKinematics kinematics, int wheels, double startingLagSeconds) {
    this.kinematics = kinematics;
    travel = new double[wheels];
    Arrays.setAll(candidates, i -> new Candidate(wheels, i * SPACING_SECONDS, startingLagSeconds));
    best = candidates[(int) Math.round(startingLagSeconds / SPACING_SECONDS)];
  }

  @Override
  public void acrossDelay(
      double[] pose, double age, double[] command, double seconds, double[] predicted) {
    if (seconds > lastSeconds) {
      learn(pose, age, command, seconds - lastSeconds);
    }
    lastSeconds = seconds;
    lastAge = age;
    System.arraycopy(pose, 0, lastPose, 0, lastPose.length);
    System.arraycopy(pose, 0, predicted, 0, lastPose.length);
    kinematics.roll(predicted, best.speeds, age + best.lag);
  }

  /** The lag that fits best so far, the link's delay included. */
  @Override
  public double lagSeconds() {
    return best.lag;
  }

  private void learn(double[] pose, double age, double[] command, double elapsed) {
    for (Candidate each : candidates) {
      double decay = Elementary.exp(-elapsed / each.lag);
      for (int wheel = 0; wheel < command.length; wheel++) {
        double speed = command[wheel] + (each.speeds[wheel] - command[wheel]) * decay;
        // Between two samples a wheel rolls what it was told, less the growth in what it owes.
        travel[wheel] =
            command[wheel] * elapsed
                + (each.lag + lastAge) * each.speeds[wheel]
                - (each.lag + age) * speed;
        each.speeds[wheel] = speed;
      }
      // Poses are compared, as they cannot be turned back into travel once a tick turns far.
      System.arraycopy(lastPose, 0, expected, 0, expected.length);
      kinematics.roll(expected, travel, 1);
      double x = expected[0] - pose[0];
      double y = expected[1] - pose[1];
      double turn = kinematics.lever() * Elementary.wrap(expected[2] - pose[2]);
      each.misfit += travel.length * (x * x + y * y + turn * turn);
    }
    for (Candidate each : candidates) {
      best = each.misfit < best.misfit ? each : best;
    }
  }

  /** The wheels as they would be with one lag. */
  private static final class Candidate {
    final double lag;
    final double[] speeds;
    double misfit;

    Candidate(int wheels, double lag, double startingLag) {
      speeds = new double[wheels];
      this.lag = lag;
      double prior = (lag - startingLag) * PRIOR_METERS_PER_SECOND;
      misfit = prior * prior;
    }
  }
}
