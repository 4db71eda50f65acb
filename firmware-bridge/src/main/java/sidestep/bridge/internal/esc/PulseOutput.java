package sidestep.bridge.internal.esc;

/** A board that makes servo pulses. Port thread only. */
public interface PulseOutput {
  String name();

  /** Sets the board up and keeps an eye on it. Says whether it has been found and takes pulses. */
  boolean poll(long nowNanos);

  /** It must also work on a board that another process has set up, with no poll first. */
  void set(int channel, double microseconds);

  default void close() {}
}
