package sidestep.app.internal.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sidestep.bridge.internal.drive.wheels.Wheels;
import sidestep.controller.internal.navigation.vehicle.differential.Odometry;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.world.Transform;

/** All that the encoders have counted, so that the path can be worked out again for other sizes. */
final class WheelPath {
  private final List<double[]> travels = new ArrayList<>();

  /** Takes each wheel's travel, by the file's sizes. */
  void add(double left, double right) {
    double[] travel = {left, right};
    if (travels.isEmpty() || !Arrays.equals(travel, travels.get(now()))) {
      travels.add(travel);
    }
  }

  /** The number of the newest sample. */
  int now() {
    return travels.size() - 1;
  }

  /** The pose at each sample, from the origin. The heading does not wrap. */
  List<Transform> poses(Geometry geometry) {
    return poses(geometry, 0, Transform.IDENTITY);
  }

  /** The poses from one sample on, given the pose at that sample. */
  List<Transform> poses(Geometry geometry, int first, Transform start) {
    double[] pose = {start.x(), start.y(), start.heading()};
    Odometry odometry = new Odometry(geometry.trackWidth(), pose, new Channels(Wheels.READINGS));
    List<Transform> poses = new ArrayList<>();
    for (double[] travel : travels.subList(first, travels.size())) {
      double[] scaled = {travel[0] * geometry.leftScale(), travel[1] * geometry.rightScale()};
      odometry.update(scaled, scaled, 0, pose);
      poses.add(new Transform(pose[0], pose[1], pose[2]));
    }
    return poses;
  }
}
