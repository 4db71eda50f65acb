package sidestep.bridge.internal.emulation;

import java.util.function.IntConsumer;

/** The far end of a serial cable. One thread; time never runs backward. */
public interface SerialEmulator {
  /** Lets time pass, and gives each byte that the device sends meanwhile to the wire. */
  void advanceTo(long nowNanos, IntConsumer wire);

  /** Takes one byte (0 to 255) at the time last advanced to. */
  void receive(int value);

  /** Takes the state of the host's RTS line at the time last advanced to. */
  default void setRts(boolean asserted) {}

  /** Takes the state of the host's DTR line at the time last advanced to. */
  default void setDtr(boolean asserted) {}

  /** Hears that the host has changed its speed. Until then it is the device's own. */
  default void setBaud(int baud) {}
}
