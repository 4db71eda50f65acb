package sidestep.app.internal.perception;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.bridge.internal.sensor.lidar.Sweep;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Transform;

/** Joins a lidar's turn to the odometry of that time. */
public final class Scans {
  /** Between so many poses a turn, a robot's motion is as good as even. */
  private static final int POSES = 5;

  private Scans() {}

  /** {@code odometry} gives the robot's pose at a reading of the sweep's clock. */
  public static Scan of(Sweep sweep, LidarMount mount, LongFunction<Transform> odometry) {
    Transform end = odometry.apply(sweep.lastNanos);
    Transform lidar = new Transform(mount.x(), mount.y(), 0);
    List<Transform> poses = new ArrayList<>(POSES);
    for (int i = 0; i < POSES; i++) {
      long nanos = sweep.firstNanos + (sweep.lastNanos - sweep.firstNanos) * i / (POSES - 1);
      poses.add(end.to(odometry.apply(nanos)).then(lidar));
    }
    return new Scan(
        Arrays.copyOf(sweep.bearings, sweep.count),
        Arrays.copyOf(sweep.ranges, sweep.count),
        poses);
  }
}
