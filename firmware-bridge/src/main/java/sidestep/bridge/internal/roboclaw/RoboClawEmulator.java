package sidestep.bridge.internal.roboclaw;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.function.IntConsumer;
import sidestep.bridge.internal.emulation.Checksums;
import sidestep.bridge.internal.emulation.SerialEmulator;
import sidestep.bridge.internal.emulation.WheeledBody;

/**
 * A RoboClaw in packet serial mode, with ideal speed loops. Its serial timeout is off until set.
 */
public final class RoboClawEmulator implements SerialEmulator {
  private static final long PACKET_GAP_NANOS = 10_000_000;

  private final WheeledBody body;
  private final byte address;
  private final double metersPerCount;
  private final int firstCount;
  private final ByteBuffer packet = ByteBuffer.allocate(32);
  private final ByteArrayOutputStream answers = new ByteArrayOutputStream();
  private long nanos;
  private long byteNanos;
  private long packetNanos;
  private long timeoutNanos;
  private volatile int status;
  private volatile int tenthsOfVolts = 240;

  public RoboClawEmulator(WheeledBody body, int address, double metersPerCount, int firstCount) {
    this.body = body;
    this.address = (byte) address;
    this.metersPerCount = metersPerCount;
    this.firstCount = firstCount;
  }

  public void setTenthsOfVolts(int value) {
    tenthsOfVolts = value;
  }

  /** The bits that command 90 reports. */
  public void setStatus(int bits) {
    status = bits;
  }

  @Override
  public void advanceTo(long nowNanos, IntConsumer wire) {
    nanos = nowNanos;
    body.advanceTo(nowNanos);
    if ((timeoutNanos > 0 && nanos - packetNanos > timeoutNanos) || (status & 0xFFFF) != 0) {
      body.setSpeeds(0, 0);
    }
    for (byte value : answers.toByteArray()) {
      wire.accept(value & 0xFF);
    }
    answers.reset();
  }

  @Override
  public void receive(int value) {
    if (nanos - byteNanos > PACKET_GAP_NANOS || !packet.hasRemaining()) {
      packet.clear();
    }
    byteNanos = nanos;
    packet.put((byte) value);
    // What is not understood piles up until the next gap, and is never obeyed.
    if (packet.position() >= 2
        && packet.get(0) == address
        && packet.position() == length(packet.get(1))) {
      execute();
      packet.clear();
    }
  }

  private static int length(int command) {
    return switch (command) {
      case 24, 78, 90 -> 2;
      case 14 -> 5;
      case 34 -> 8;
      case 37 -> 12;
      default -> 0;
    };
  }

  private void execute() {
    if (packet.position() > 2 && crc() != 0) {
      return;
    }
    packetNanos = nanos;
    switch (packet.get(1)) {
      case 14 -> timeoutNanos = (packet.get(2) & 0xFF) * 100_000_000L;
      case 34 -> body.setSpeeds(packet.getShort(2) / 32767.0, packet.getShort(4) / 32767.0);
      case 37 ->
          body.setSpeeds(packet.getInt(2) * metersPerCount, packet.getInt(6) * metersPerCount);
      case 24 -> packet.putShort((short) tenthsOfVolts);
      case 78 -> packet.putInt(count(0)).putInt(count(1));
      default -> packet.putInt(status);
    }
    if (length(packet.get(1)) > 2) {
      answers.write(0xFF);
    } else {
      packet.putShort((short) crc());
      answers.write(packet.array(), 2, packet.position() - 2);
    }
  }

  private int count(int channel) {
    return firstCount + (int) Math.floor(body.travelMeters(channel) / metersPerCount);
  }

  private int crc() {
    return Checksums.remainder(packet.array(), packet.position(), 16, 0x1021);
  }
}
