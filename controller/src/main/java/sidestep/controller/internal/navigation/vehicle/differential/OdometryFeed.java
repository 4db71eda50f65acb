package sidestep.controller.internal.navigation.vehicle.differential;

import java.util.List;
import sidestep.controller.internal.perception.reckoning.Estimator;

/**
 * Lets another estimator read a wheeled robot's pose, as three more readings after the devices'
 * own.
 */
public final class OdometryFeed implements Estimator {
  public static final List<String> READINGS =
      List.of("odometry_x", "odometry_y", "odometry_heading");

  private final Estimator odometry;
  private final Estimator next;
  private final double[] pose = new double[READINGS.size()];
  private final double[] extended;

  public OdometryFeed(Estimator odometry, int deviceReadings, Estimator next) {
    this.odometry = odometry;
    this.next = next;
    extended = new double[deviceReadings + pose.length];
  }

  @Override
  public void update(double[] readings, double[] command, double seconds, double[] state) {
    odometry.update(readings, command, seconds, pose);
    System.arraycopy(readings, 0, extended, 0, readings.length);
    System.arraycopy(pose, 0, extended, readings.length, pose.length);
    next.update(extended, command, seconds, state);
  }
}
