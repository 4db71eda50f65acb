package sidestep.bridge.internal.emulation;

import java.nio.ByteBuffer;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;
import sidestep.bridge.internal.io.link.Link;

/** A cable to an emulator in this process. */
public final class EmulatedLink implements Link {
  /** As in a real port, bytes that nobody reads are lost once this many wait. */
  private static final int CAPACITY = 4096;

  private final SerialEmulator emulator;
  private final LongSupplier clock;
  private final ByteBuffer waiting = ByteBuffer.allocate(CAPACITY);
  private final IntConsumer wire = this::carry;

  public EmulatedLink(SerialEmulator emulator, LongSupplier clockNanos) {
    this.emulator = emulator;
    this.clock = clockNanos;
  }

  private void carry(int value) {
    if (waiting.hasRemaining()) {
      waiting.put((byte) value);
    }
  }

  @Override
  public String name() {
    return "the emulator";
  }

  @Override
  public int read(byte[] buffer) {
    emulator.advanceTo(clock.getAsLong(), wire);
    int count = Math.min(buffer.length, waiting.position());
    waiting.flip().get(buffer, 0, count).compact();
    return count;
  }

  @Override
  public void write(byte[] bytes, int length) {
    emulator.advanceTo(clock.getAsLong(), wire);
    for (int i = 0; i < length; i++) {
      emulator.receive(bytes[i] & 0xFF);
    }
  }

  @Override
  public void setRts(boolean asserted) {
    emulator.advanceTo(clock.getAsLong(), wire);
    emulator.setRts(asserted);
  }

  @Override
  public void setDtr(boolean asserted) {
    emulator.advanceTo(clock.getAsLong(), wire);
    emulator.setDtr(asserted);
  }

  @Override
  public void setBaud(int baud) {
    emulator.advanceTo(clock.getAsLong(), wire);
    emulator.setBaud(baud);
  }

  @Override
  public void close() {}
}
