package sidestep.bridge.internal.drive.sketch;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.emulation.EmulatedBattery;
import sidestep.bridge.internal.emulation.EncodedMotors;
import sidestep.bridge.internal.emulation.SerialEmulator;

/**
 * An Uno with Sidestep's sketch, after the frames that the sketch describes. Its bootloader is deaf
 * for a while, its clock runs fast, and its USB adapter passes bytes on in batches. It takes any
 * pins.
 */
public final class SketchEmulator implements SerialEmulator {
  private static final double BOOT_SECONDS = 1.5;
  private static final double CLOCK_RATE = 1.003;
  private static final long BATCH_MILLIS = 4;

  /** From the computer to the bridge: a USB frame, and the bytes of the duties. */
  private static final long COMMAND_NANOS = 2_000_000;

  /** The counts and the clock start just before they wrap. */
  private static final int FIRST_COUNT = 65_400;

  private static final long FIRST_MICROS = (1L << 32) - 3_000_000;

  private final EncodedMotors body;
  private final double metersPerCount;
  private final EmulatedBattery battery;
  private final double nominalPinVolts;
  private final Stopwatch sincePower = new Stopwatch();
  private final Stopwatch sinceHello = new Stopwatch();
  private final Stopwatch sinceReport = new Stopwatch();
  private final Stopwatch sinceBatch = new Stopwatch();
  private final Stopwatch sinceCommand = new Stopwatch();
  private final ByteBuffer heard = ByteBuffer.allocate(64).order(ByteOrder.LITTLE_ENDIAN);
  private final ByteBuffer batch = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);
  private final double[] duties = new double[2];
  private byte @Nullable [] pins;
  private short setupCrc;
  private long dueNanos = Long.MAX_VALUE;
  private long nanos;

  /** The battery's pin has {@code nominalPinVolts} at the battery's usual charge. */
  public SketchEmulator(
      EncodedMotors body, double metersPerCount, EmulatedBattery battery, double nominalPinVolts) {
    this.body = body;
    this.metersPerCount = metersPerCount;
    this.battery = battery;
    this.nominalPinVolts = nominalPinVolts;
  }

  @Override
  public void advanceTo(long nowNanos, IntConsumer wire) {
    nanos = nowNanos;
    body.advanceTo(nanos);
    battery.advanceTo(nanos, duties[0] != 0 || duties[1] != 0, true);
    if (sincePower.seconds(nanos) < BOOT_SECONDS) {
      return;
    }
    if (sinceCommand.hasRun(nanos, 100)) {
      Arrays.fill(duties, 0);
      body.setDuties(0, 0);
    } else if (nanos >= dueNanos) {
      dueNanos = Long.MAX_VALUE;
      body.setDuties(duties[0], duties[1]);
    }
    if (sinceBatch.isDue(nanos, BATCH_MILLIS)) {
      for (batch.flip(); batch.hasRemaining(); ) {
        wire.accept(batch.get() & 0xFF);
      }
      batch.clear();
    }
    if (sinceHello.isDue(nanos, 100)) {
      int first = begin('H', 5);
      batch.put((byte) 1).put((byte) (pins == null ? 1 : 0)).put((byte) 0).putShort(setupCrc);
      batch.putInt(crc(batch, first, batch.position()));
    } else if (pins != null && sinceReport.isDue(nanos, 5)) {
      report(pins[11] != -1, pins[12] != -1);
    }
  }

  private void report(boolean hasBumper, boolean hasBattery) {
    int first = begin('R', 12);
    batch.putInt((int) (FIRST_MICROS + Math.round(1e6 * CLOCK_RATE * sincePower.seconds(nanos))));
    for (int channel = 0; channel < 2; channel++) {
      batch.putShort(
          (short) (FIRST_COUNT + (long) Math.floor(body.travelMeters(channel) / metersPerCount)));
    }
    long steps = Math.min(1023, Math.round(battery.volts(nominalPinVolts) / 5 * 1023));
    batch.putShort((short) (hasBattery ? steps * 5000 / 1023 : 0)).put((byte) 0);
    batch.put((byte) (hasBumper && Math.abs(body.contactBearing()) < Math.PI / 2 ? 1 : 0));
    batch.putInt(crc(batch, first, batch.position()));
  }

  private int begin(char letter, int length) {
    int first = batch.position();
    batch.put((byte) 0xA5).put((byte) letter).put((byte) length);
    return first;
  }

  @Override
  public void receive(int value) {
    if (sincePower.seconds(nanos) < BOOT_SECONDS) {
      return;
    }
    if (!heard.hasRemaining()) {
      heard.position(heard.capacity() / 2).compact();
    }
    heard.put((byte) value);
    if (hasEnded('S', 13)) {
      pins = Arrays.copyOfRange(heard.array(), heard.position() - 17, heard.position() - 4);
      setupCrc = heard.getShort(heard.position() - 4);
    } else if (hasEnded('D', 4) && pins != null) {
      Arrays.setAll(duties, side -> heard.getShort(heard.position() - 8 + 2 * side) / 255.0);
      sinceCommand.mark(nanos);
      dueNanos = Math.min(dueNanos, nanos + COMMAND_NANOS);
    }
  }

  /** Whether the last bytes are a whole frame of a kind. */
  private boolean hasEnded(char letter, int length) {
    int end = heard.position() - 4;
    int first = end - length - 3;
    return first >= 0
        && heard.get(first) == (byte) 0xA5
        && heard.get(first + 1) == letter
        && heard.get(first + 2) == length
        && heard.getInt(end) == crc(heard, first, end);
  }

  private static int crc(ByteBuffer bytes, int from, int to) {
    CRC32 crc = new CRC32();
    crc.update(bytes.slice(from, to - from));
    return (int) crc.getValue();
  }
}
