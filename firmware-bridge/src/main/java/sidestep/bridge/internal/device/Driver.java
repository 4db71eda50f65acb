package sidestep.bridge.internal.device;

/**
 * One device's protocol as a duty cycle. It has no thread or clock of its own: a {@link Port} polls
 * it in real time, and a test in simulated time.
 */
public interface Driver {
  /** For messages, such as "the Roomba on /dev/ttyUSB0". */
  String name();

  /**
   * Reads what has come and writes what is due, without waiting. Once the latch is stopped it stops
   * the device instead. Port thread only.
   *
   * @throws DeviceException if the device has failed; polling goes on, so that it can be stopped
   */
  void poll(long nowNanos);

  /** Whether readings flow and commands will be obeyed. Any thread. */
  boolean isReady();

  /** Whether all that can be done to stop the device has been done. Port thread only. */
  boolean isFinished();

  /** How many bad frames were dropped. Any thread. */
  long glitches();

  /** Lets go of the hardware. Port thread only. */
  void close();
}
