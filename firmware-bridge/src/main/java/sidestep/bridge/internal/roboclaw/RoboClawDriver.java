package sidestep.bridge.internal.roboclaw;

import java.nio.ByteBuffer;
import java.util.List;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.device.Port;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.link.Link;
import sidestep.bridge.internal.wheels.WheelSpec;
import sidestep.bridge.internal.wheels.Wheels;

/**
 * A Basicmicro RoboClaw in packet serial mode, with its own speed loops tuned. One request is out
 * at a time. A write ends in a CRC-16 and is answered by 0xFF; a read is answered by data and a CRC
 * that also covers the address and the command.
 */
public final class RoboClawDriver implements Driver {
  private static final int SET_SERIAL_TIMEOUT = 14;
  private static final int READ_BATTERY = 24;
  private static final int DUTIES = 34;
  private static final int SPEEDS = 37;
  private static final int READ_COUNTS = 78;
  private static final int READ_STATUS = 90;

  /** If we fall silent for this many tenths of a second, the board stops by itself. */
  private static final byte SERIAL_TIMEOUT = 4;

  /**
   * The board drops half a packet after 10 ms of silence, so waiting longer also resynchronises.
   */
  private static final long ANSWER_MILLIS = 25;

  private static final long COUNTS_MILLIS = 10;
  private static final long REPEAT_MILLIS = 100;
  private static final long STATUS_MILLIS = 150;
  private static final double GIVE_UP_SECONDS = 3;

  /** Older firmware has no serial timeout, and is not asked for ever. */
  private static final int TIMEOUT_TRIES = 5;

  /** The low 16 bits of the status; the high ones are only warnings. */
  private static final List<String> ERRORS =
      List.of(
          "its emergency stop is on",
          "it is too hot",
          "it is too hot",
          "the main battery is too high",
          "the logic battery is too high",
          "the logic battery is too low",
          "the M1 driver has failed",
          "the M2 driver has failed",
          "M1 cannot keep its speed",
          "M2 cannot keep its speed");

  private final Link link;
  private final byte address;
  private final Wheels wheels;
  private final ByteBuffer request = ByteBuffer.allocate(12);
  private final ByteBuffer answer = ByteBuffer.allocate(12);
  private final byte[] received = new byte[256];
  private final Stopwatch sinceOpen = new Stopwatch();
  private final Stopwatch sinceRequest = new Stopwatch();
  private final Stopwatch sinceSpeeds = new Stopwatch();
  private final Stopwatch sinceCounts = new Stopwatch();
  private final Stopwatch sinceStatus = new Stopwatch();
  private final Stopwatch sinceBattery = new Stopwatch();
  private int awaited;
  private int timeoutTries;
  private boolean commandWaiting;
  private boolean heardAnything;

  public RoboClawDriver(Link link, int address, WheelSpec spec) {
    this.link = link;
    this.address = (byte) address;
    wheels = new Wheels(spec, 32);
  }

  @Override
  public String name() {
    return "the RoboClaw on " + link.name();
  }

  @Override
  public Exchange exchange() {
    return wheels.exchange();
  }

  @Override
  public void poll(long now) {
    int count = link.read(received);
    heardAnything |= count > 0;
    if (awaited > 0) {
      answer.put(received, 0, Math.min(count, answer.remaining()));
      if (!answer.hasRemaining()) {
        onAnswer(now);
      } else if (sinceRequest.hasRun(now, ANSWER_MILLIS)) {
        exchange().glitch();
      } else {
        return;
      }
      awaited = 0;
    }
    if (!exchange().isReady() && sinceOpen.seconds(now) > GIVE_UP_SECONDS) {
      throw new DeviceException(
          heardAnything
              ? "what "
                  + link.name()
                  + " sends is not a RoboClaw's; check the port and the baud rate"
              : String.format(
                  "%s does not answer at address 0x%02X; check its battery, its address and baud"
                      + " rate, and that it is in packet serial mode",
                  name(), address));
    }
    sendNext(now);
  }

  private void sendNext(long now) {
    commandWaiting |= wheels.takeCommand();
    if (!exchange().isReady()) {
      ask(READ_COUNTS, 8);
    } else if (timeoutTries++ < TIMEOUT_TRIES) {
      begin(SET_SERIAL_TIMEOUT).put(SERIAL_TIMEOUT);
      write();
    } else if (sinceSpeeds.isDue(now, commandWaiting ? COUNTS_MILLIS : REPEAT_MILLIS)) {
      commandWaiting = false;
      begin(SPEEDS)
          .putInt((int) Math.rint(wheels.channelCountsPerSecond(0)))
          .putInt((int) Math.rint(wheels.channelCountsPerSecond(1)));
      write();
    } else if (sinceStatus.isDue(now, STATUS_MILLIS)) {
      ask(READ_STATUS, 4);
    } else if (wheels.watchesBattery() && sinceBattery.isDue(now, STATUS_MILLIS)) {
      ask(READ_BATTERY, 2);
    } else if (sinceCounts.isDue(now, COUNTS_MILLIS)) {
      ask(READ_COUNTS, 8);
    }
    timeoutTries = Math.min(timeoutTries, TIMEOUT_TRIES);
    sinceRequest.mark(now);
  }

  private void onAnswer(long now) {
    int end = answer.limit() - 2;
    boolean good =
        end < 2 ? answer.get(2) == (byte) 0xFF : crc(answer.array(), end) == answer.getShort(end);
    if (!good) {
      exchange().glitch();
    } else if (awaited == SET_SERIAL_TIMEOUT) {
      timeoutTries = TIMEOUT_TRIES;
    } else if (awaited == READ_COUNTS && wheels.publish(answer.getInt(2), answer.getInt(6), now)) {
      wheels.requireObedience();
      exchange().ready("its encoders answer");
    } else if (awaited == READ_BATTERY) {
      wheels.requireCharge(answer.getChar(2) / 10.0, now);
    } else if (awaited == READ_STATUS && answer.getShort(4) != 0) {
      int bit = Integer.numberOfTrailingZeros(answer.getShort(4));
      throw new DeviceException(
          name()
              + " reports that "
              + (bit < ERRORS.size() ? ERRORS.get(bit) : "it has error bit " + bit)
              + "; mend that and start again");
    }
  }

  @Override
  public void stop(int round) {
    // Zero speed brakes. Zero duty then ends the speed loop, which runs away if an encoder is
    // reversed.
    if (round < Port.LAST_ROUND - 1) {
      begin(SPEEDS).putLong(0);
    } else {
      begin(DUTIES).putInt(0);
    }
    write();
  }

  private ByteBuffer begin(int command) {
    awaited = command;
    return request.clear().put(address).put((byte) command);
  }

  private void write() {
    request.putShort(crc(request.array(), request.position()));
    send(1);
  }

  private void ask(int command, int dataBytes) {
    begin(command);
    send(dataBytes + 2);
  }

  private void send(int answerBytes) {
    answer.clear().put(request.array(), 0, 2).limit(2 + answerBytes);
    link.write(request.array(), request.position());
  }

  /** CRC-16/XMODEM: polynomial 0x1021, from 0. */
  private static short crc(byte[] bytes, int length) {
    int crc = 0;
    for (int i = 0; i < length; i++) {
      crc ^= (bytes[i] & 0xFF) << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc & 0x8000) != 0 ? (crc << 1) ^ 0x1021 : crc << 1;
      }
    }
    return (short) crc;
  }

  @Override
  public void close() {
    link.close();
  }
}
