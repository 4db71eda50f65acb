package sidestep.bridge.internal.emulation;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The usual kind of chip: a write sets a register pointer and then fills registers from there. */
public abstract class RegisterChip implements I2cEmulator {
  /** Values of more than one byte are written in the chip's own order. */
  protected final ByteBuffer registers;

  private int pointer;

  protected RegisterChip(ByteOrder order) {
    registers = ByteBuffer.allocate(256).order(order);
  }

  /**
   * Brings the registers up to date before a transfer, and says whether the chip is awake to it.
   */
  protected abstract boolean refresh(long nowNanos);

  protected void store(int register, byte value, long nowNanos) {
    registers.put(register, value);
  }

  protected boolean autoIncrements() {
    return true;
  }

  @Override
  public synchronized boolean write(byte[] bytes, long nowNanos) {
    if (!refresh(nowNanos)) {
      return false;
    }
    pointer = bytes[0] & 0xFF;
    for (int i = 1; i < bytes.length; i++) {
      store(next(), bytes[i], nowNanos);
    }
    return true;
  }

  @Override
  public synchronized boolean read(byte[] into, long nowNanos) {
    for (int i = 0; i < into.length; i++) {
      into[i] = registers.get(next());
    }
    return true;
  }

  private int next() {
    int register = pointer;
    pointer = (pointer + (autoIncrements() ? 1 : 0)) & 0xFF;
    return register;
  }
}
