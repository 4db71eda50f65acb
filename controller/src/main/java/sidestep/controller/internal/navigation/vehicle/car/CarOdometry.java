package sidestep.controller.internal.navigation.vehicle.car;

import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.vehicle.Arc;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;

/**
 * Dead reckoning for a car that has no encoders: the pose that its commands lead to. An IMU, if
 * there is one, corrects the heading.
 */
public final class CarOdometry implements Estimator {
  /** About how long a hobby car takes to follow its commands. */
  private static final double LAG_SECONDS = 0.1;

  private final double wheelbase;
  private final int turned;
  private final double[] pose;
  private final double startHeading;
  private double commandedTurn;
  private double expectedTurn;
  private double firstAngle;
  private double lastSeconds = Double.NaN;

  public CarOdometry(double wheelbase, double[] start, Channels channels) {
    this.wheelbase = wheelbase;
    turned = channels.has("turned") ? channels.index("turned") : -1;
    pose = start.clone();
    startHeading = start[2];
  }

  @Override
  public void update(double[] readings, double[] command, double seconds, double[] state) {
    if (seconds > lastSeconds) {
      double elapsed = seconds - lastSeconds;
      double turn = command[0] * elapsed * Elementary.tan(command[1]) / wheelbase;
      Arc.follow(pose, command[0] * elapsed, turn);
      // The IMU sees a turn only as the car catches up, so it is compared with a lagging copy.
      double owed = turn / elapsed * LAG_SECONDS;
      expectedTurn =
          commandedTurn
              + turn
              - owed
              + (expectedTurn - commandedTurn + owed) * Elementary.exp(-elapsed / LAG_SECONDS);
      commandedTurn += turn;
      if (turned >= 0) {
        pose[2] = startHeading + commandedTurn + (readings[turned] - firstAngle - expectedTurn);
      }
    } else if (turned >= 0 && Double.isNaN(lastSeconds)) {
      firstAngle = readings[turned];
    }
    lastSeconds = seconds;
    System.arraycopy(pose, 0, state, 0, pose.length);
  }
}
