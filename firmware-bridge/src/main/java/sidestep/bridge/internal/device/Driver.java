package sidestep.bridge.internal.device;

/**
 * One device's protocol as a duty cycle, called by the port thread alone. It has no thread or clock
 * of its own, so a test can run it in simulated time. No method waits for the device.
 */
public interface Driver {
  /** For messages, such as "the Roomba on /dev/ttyUSB0". */
  String name();

  Exchange exchange();

  /**
   * Reads what has come and writes what is due.
   *
   * @throws DeviceException if the device has failed, or has not answered in a few seconds
   */
  void poll(long nowNanos);

  /**
   * Sends one round of the order to stop; rounds are 15 ms apart. It must work on a driver that was
   * never polled. A sensor has nothing to stop.
   *
   * @param round from 0 to {@link Port#LAST_ROUND}
   */
  default void stop(int round) {}

  /** Lets go of the hardware. */
  default void close() {}
}
