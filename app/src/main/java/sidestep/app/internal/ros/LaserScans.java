package sidestep.app.internal.ros;

import java.util.Arrays;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Writes scans as sensor_msgs/LaserScan, whose beams are evenly spaced and here all of one moment.
 * The smear is undone, and each beam's end goes to the nearest of as many even bearings.
 */
final class LaserScans {
  private static final double TURN = 2 * Math.PI;

  private final Beams beams = new Beams(Beams.Body.NONE, Double.POSITIVE_INFINITY);
  private float[] ranges = {};
  private double furthest;

  /** Where the lidar is on the robot. */
  static Transform mount(Scan scan) {
    return scan.lidarPoses().get(scan.lidarPoses().size() - 1);
  }

  /** Writes what follows the header. */
  void write(Scan scan, double secondsSinceLast, Cdr out) {
    int count = beams.of(scan).count();
    double first = count == 0 ? 0 : beams.bearing(0);
    double last = first;
    for (int beam = 0; beam < count; beam++) {
      first = Math.min(first, beams.bearing(beam));
      last = Math.max(last, beams.bearing(beam));
    }
    double step = last > first ? (last - first) / (count - 1) : TURN;
    ranges = ranges.length < count ? new float[count] : ranges;
    // As REP 117 has it: NaN where nothing was measured, and infinity where nothing came back.
    Arrays.fill(ranges, Float.NaN);
    Transform lidar = mount(scan);
    for (int beam = 0; beam < count; beam++) {
      double reach = beams.hit(beam) ? beams.range(beam) : 1;
      double x = beams.x(beam, reach) - lidar.x();
      double y = beams.y(beam, reach) - lidar.y();
      double angle = Math.atan2(y, x) - lidar.heading() - first + step / 2;
      int bin = (int) ((angle - TURN * Math.floor(angle / TURN)) / step);
      float range = beams.hit(beam) ? (float) Math.hypot(x, y) : Float.POSITIVE_INFINITY;
      if (bin < count && !(ranges[bin] < range)) {
        ranges[bin] = range;
        furthest = beams.hit(beam) ? Math.max(furthest, range) : furthest;
      }
    }
    out.float32(first).float32(last).float32(step).float32(0).float32(secondsSinceLast);
    out.float32(0).float32(Math.floor(furthest) + 1).int32(count);
    for (int bin = 0; bin < count; bin++) {
      out.float32(ranges[bin]);
    }
    out.int32(0); // No intensities.
  }
}
