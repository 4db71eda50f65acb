package sidestep.controller.internal.navigation.vehicle.differential;

import sidestep.controller.internal.navigation.vehicle.Arc;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;

/** Dead reckoning from the distance that the left and right wheels have rolled. */
public final class Odometry implements Estimator {
  private final double trackWidthMeters;
  private final double[] pose;
  private boolean started;
  private final int leftChannel;
  private final int rightChannel;
  private double left;
  private double right;

  /** The first reading is taken to be at the start pose. */
  public Odometry(double trackWidthMeters, double[] start, Channels channels) {
    leftChannel = channels.index("left_travel");
    rightChannel = channels.index("right_travel");
    this.trackWidthMeters = trackWidthMeters;
    this.pose = start.clone();
  }

  @Override
  public void update(double[] readings, double[] command, double seconds, double[] state) {
    if (started) {
      double leftStep = readings[leftChannel] - left;
      double rightStep = readings[rightChannel] - right;
      Arc.follow(pose, (leftStep + rightStep) / 2, (rightStep - leftStep) / trackWidthMeters);
    }
    started = true;
    left = readings[leftChannel];
    right = readings[rightChannel];
    System.arraycopy(pose, 0, state, 0, pose.length);
  }
}
