package sidestep.bridge.internal.emulation;

/** A chip on an I²C bus, as the transfers that it sees. One thread at a time. */
public interface I2cEmulator {
  /** Says whether the chip acknowledges. */
  boolean write(byte[] bytes, long nowNanos);

  boolean read(byte[] into, long nowNanos);
}
