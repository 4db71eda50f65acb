package sidestep.bench.faults.stage;

import java.util.HashMap;
import java.util.Map;
import sidestep.bridge.internal.emulation.I2cEmulator;

/** A chip that still acknowledges, and repeats what it last gave for each register. */
public final class FrozenChip implements I2cEmulator {
  private final I2cEmulator chip;
  private final Map<Byte, byte[]> remembered = new HashMap<>();
  private byte register;

  public FrozenChip(I2cEmulator chip) {
    this.chip = chip;
  }

  @Override
  public boolean write(byte[] bytes, long nowNanos) {
    register = bytes[0];
    return chip.write(bytes, nowNanos);
  }

  @Override
  public boolean read(byte[] into, long nowNanos) {
    boolean answered = chip.read(into, nowNanos);
    System.arraycopy(
        remembered.computeIfAbsent(register, unused -> into.clone()), 0, into, 0, into.length);
    return answered;
  }
}
