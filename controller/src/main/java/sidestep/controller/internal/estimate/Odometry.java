package sidestep.controller.internal.estimate;

/**
 * Dead reckoning from the distance that the left and right wheels have rolled: the first two
 * readings.
 */
public final class Odometry implements Estimator {
  private final double trackWidthMeters;
  private final double[] pose;
  private boolean started;
  private double left;
  private double right;

  /** The first reading is taken to be at the start pose. */
  public Odometry(double trackWidthMeters, double[] start) {
    this.trackWidthMeters = trackWidthMeters;
    this.pose = start.clone();
  }

  @Override
  public void update(double[] travelMeters, double[] command, double seconds, double[] state) {
    if (started) {
      double leftStep = travelMeters[0] - left;
      double rightStep = travelMeters[1] - right;
      Arc.follow(pose, (leftStep + rightStep) / 2, (rightStep - leftStep) / trackWidthMeters);
    }
    started = true;
    left = travelMeters[0];
    right = travelMeters[1];
    System.arraycopy(pose, 0, state, 0, pose.length);
  }
}
