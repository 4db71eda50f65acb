package sidestep.bridge.internal.device;

/**
 * Puts a device's times on this computer's clock. The report that came soonest after its own time
 * shows the offset between the two, and each other is later by as much as it was held up.
 */
public final class DeviceClock {

  /** If every report for a while is this late, the device's time has stepped back. */
  private static final double STEP_SECONDS = 1;

  private static final double WHILE_SECONDS = 3;

  private final double drift;
  private double offset = Double.POSITIVE_INFINITY;
  private double lastSeconds;
  private double timelySeconds;

  /** {@code drift} is the share by which the two clocks may run apart. */
  public DeviceClock(double drift) {
    this.drift = drift;
  }

  /** The seconds by which a report came later than the quickest. */
  public double lateness(double deviceSeconds, double nowSeconds) {
    double own = nowSeconds - deviceSeconds;
    if (nowSeconds - lastSeconds > WHILE_SECONDS) {
      timelySeconds = nowSeconds;
    }
    offset =
        nowSeconds - timelySeconds > WHILE_SECONDS
            ? own
            : Math.min(own, offset + drift * Math.abs(nowSeconds - lastSeconds));
    lastSeconds = nowSeconds;
    timelySeconds = own - offset < STEP_SECONDS ? nowSeconds : timelySeconds;
    return own - offset;
  }
}
