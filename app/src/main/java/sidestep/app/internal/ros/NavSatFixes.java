package sidestep.app.internal.ros;

import sidestep.controller.internal.perception.reckoning.Channels;

/** Shows each of a receiver's fixes, from a row's readings, as a sensor_msgs/NavSatFix. */
final class NavSatFixes {
  private static final int SERVICE_GPS = 1;
  private static final int COVARIANCE_APPROXIMATED = 1;

  private final int error;
  private final int status;
  private final int latitude;
  private final int time;
  private double lastTime = Double.NaN;

  /** The readings begin at an index of the row. */
  NavSatFixes(Channels channels, int first) {
    error = first + channels.index("gnss_error");
    status = first + channels.index("gnss_status");
    latitude = first + channels.index("gnss_latitude");
    time = first + channels.index("gnss_time");
  }

  boolean isNew(double[] row) {
    return row[time] != lastTime && row[error] > 0;
  }

  /** Writes what follows the header. */
  Cdr write(double[] row, Cdr out) {
    lastTime = row[time];
    // ROS counts 0 for no augmentation, 1 for a satellite's, and 2 for a base station's.
    out.int8((int) Math.min(2, row[status] - 1))
        .int16(SERVICE_GPS)
        .float64(row[latitude])
        .float64(row[latitude + 1])
        .float64(row[latitude + 2]);
    for (int i = 0; i < 9; i++) {
      double deviation = i % 4 != 0 ? 0 : i == 8 ? 2 * row[error] : row[error];
      out.float64(deviation * deviation);
    }
    return out.int8(COVARIANCE_APPROXIMATED);
  }
}
