package sidestep.controller.internal.navigation.vehicle.mecanum;

import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;

/**
 * Dead reckoning from the travel of four mecanum wheels. A gyro, if there is one, gives the turns,
 * except while the wheels rest and all that it reads is its bias.
 */
public final class MecanumOdometry implements Estimator {
  /** Wheels that have not counted for this long are not creeping either. */
  private static final double REST_SECONDS = 0.3;

  private final Mecanum robot;
  private final int[] wheels;
  private final int gyro;
  private final double[] pose;
  private final double[] steps;
  private final double[] last;
  private double movedSeconds = Double.NaN;

  /** The wheels' readings are named as "front_left_travel". The first are at the start pose. */
  public MecanumOdometry(Mecanum robot, double[] start, Channels channels) {
    this.robot = robot;
    wheels =
        robot.model().inputNames().stream()
            .mapToInt(wheel -> channels.index(wheel + "_travel"))
            .toArray();
    gyro = channels.has("turned") ? channels.index("turned") : -1;
    pose = start.clone();
    steps = new double[wheels.length];
    last = new double[channels.names().size()];
  }

  @Override
  public void update(double[] readings, double[] command, double seconds, double[] state) {
    if (Double.isNaN(movedSeconds)) {
      movedSeconds = seconds;
      System.arraycopy(readings, 0, last, 0, last.length);
    }
    for (int wheel = 0; wheel < wheels.length; wheel++) {
      steps[wheel] = readings[wheels[wheel]] - last[wheels[wheel]];
      movedSeconds = steps[wheel] == 0 ? movedSeconds : seconds;
    }
    if (gyro >= 0 && seconds - movedSeconds < REST_SECONDS) {
      Mecanum.move(pose, steps, 1, readings[gyro] - last[gyro]);
    } else {
      robot.roll(pose, steps, 1);
    }
    System.arraycopy(readings, 0, last, 0, last.length);
    System.arraycopy(pose, 0, state, 0, pose.length);
  }
}
