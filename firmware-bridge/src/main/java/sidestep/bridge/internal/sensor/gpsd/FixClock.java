package sidestep.bridge.internal.sensor.gpsd;

/**
 * Puts a receiver's times on this computer's clock, which may be far from the time of day. The fix
 * that came soonest after its own time shows the offset between the two, and each other is later by
 * as much as it was held up.
 */
final class FixClock {
  /** The share by which the two clocks may run apart. */
  private static final double DRIFT = 0.001;

  /** If every fix for a while is this late, the receiver's time has stepped back. */
  private static final double STEP_SECONDS = 1;

  private static final double WHILE_SECONDS = 3;

  private double offset = Double.POSITIVE_INFINITY;
  private double lastSeconds;
  private double timelySeconds;

  /** The seconds by which a fix came later than the quickest. */
  double lateness(double fixSeconds, double nowSeconds) {
    double own = nowSeconds - fixSeconds;
    if (nowSeconds - lastSeconds > WHILE_SECONDS) {
      timelySeconds = nowSeconds;
    }
    offset =
        nowSeconds - timelySeconds > WHILE_SECONDS
            ? own
            : Math.min(own, offset + DRIFT * Math.abs(nowSeconds - lastSeconds));
    lastSeconds = nowSeconds;
    timelySeconds = own - offset < STEP_SECONDS ? nowSeconds : timelySeconds;
    return own - offset;
  }
}
