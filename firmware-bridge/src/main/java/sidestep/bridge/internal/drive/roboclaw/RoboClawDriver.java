package sidestep.bridge.internal.drive.roboclaw;

import java.nio.ByteBuffer;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.DriverRunner;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.drive.wheels.WheelSpec;
import sidestep.bridge.internal.drive.wheels.Wheels;
import sidestep.bridge.internal.io.link.Link;

/**
 * A Basicmicro RoboClaw in packet serial mode, with its own speed loops tuned. One request is out
 * at a time. A write ends in a CRC-16 and is answered by 0xFF; a read is answered by data and a CRC
 * that also covers the address and the command.
 */
public final class RoboClawDriver extends Driver {
  private static final int SET_SERIAL_TIMEOUT = 14;
  private static final int READ_BATTERY = 24;
  private static final int DUTIES = 34;
  private static final int SPEEDS = 37;
  private static final int READ_DUTIES = 48;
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

  private static final String NO_TIMEOUT =
      "its encoders answer, but it did not accept a serial timeout, so it will not stop by itself"
          + " if its cable is pulled; update its firmware";

  /** Older firmware lacks some commands, so one that is never answered is given up. */
  private static final int TRIES = 5;

  private static final long DUTIES_MILLIS = 20;
  private static final double FULL_DUTY = 32_767;

  /** How long after a command to rest the speed loops are relaxed. */
  private static final long SETTLE_MILLIS = 100;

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
  private final Stopwatch sinceDuties = new Stopwatch();
  private final Stopwatch sinceMotion = new Stopwatch();
  private int awaited;
  private int timeoutTries;
  private int dutyTries;
  private int statusBytes = 4;
  private boolean countsAnswer;
  private boolean timeoutSet;
  private boolean reportsDuties;
  private boolean relaxed;
  private boolean commandWaiting;
  private boolean heardAnything;

  public RoboClawDriver(Link link, int address, WheelSpec spec) {
    super("the RoboClaw on " + link.name(), 2, 2);
    this.link = link;
    this.address = (byte) address;
    wheels = new Wheels(exchange, spec, 32);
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
        onSilence(now);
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
    if (!wheels.isResting()) {
      sinceMotion.mark(now);
      relaxed = false;
    }
    if (!exchange().isReady()) {
      greet();
    } else if (!relaxed && sinceMotion.hasRun(now, SETTLE_MILLIS)) {
      // At zero speed a loop keeps the duty that it had built up, and on an unplugged encoder that
      // would drive on unseen. Zero duty clears it; the next zero speed holds the wheel again.
      // That must wait until the board's loop has seen the zero duty.
      sinceSpeeds.mark(now);
      begin(DUTIES).putInt(0);
      write();
    } else if (sinceSpeeds.isDue(now, commandWaiting ? COUNTS_MILLIS : REPEAT_MILLIS)) {
      commandWaiting = false;
      if (relaxed && exchange().arming().isDisarmed()) {
        begin(DUTIES).putInt(0);
      } else {
        begin(SPEEDS)
            .putInt((int) Math.rint(wheels.channelCountsPerSecond(0)))
            .putInt((int) Math.rint(wheels.channelCountsPerSecond(1)));
      }
      write();
    } else if (sinceStatus.isDue(now, STATUS_MILLIS)) {
      ask(READ_STATUS, statusBytes);
    } else if (sinceBattery.isDue(now, STATUS_MILLIS)) {
      ask(READ_BATTERY, 2);
    } else if (reportsDuties && sinceDuties.isDue(now, DUTIES_MILLIS)) {
      ask(READ_DUTIES, 4);
    } else if (sinceCounts.isDue(now, COUNTS_MILLIS)) {
      ask(READ_COUNTS, 8);
    }
    sinceRequest.mark(now);
  }

  /** Finds the board, and then what its firmware can do. */
  private void greet() {
    if (countsAnswer && !timeoutSet && timeoutTries < TRIES) {
      timeoutTries++;
      begin(SET_SERIAL_TIMEOUT).put(SERIAL_TIMEOUT);
      write();
    } else if (countsAnswer && !reportsDuties && dutyTries < TRIES) {
      dutyTries++;
      ask(READ_DUTIES, 4);
    } else {
      ask(READ_COUNTS, 8);
    }
  }

  /** Old firmware's status is two bytes short, so the first one looks like half an answer. */
  private void onSilence(long now) {
    if (awaited == READ_STATUS && answer.position() == 6 && hasGoodCrc(4)) {
      statusBytes = 2;
      answer.limit(6);
      onAnswer(now);
    } else if (exchange().isReady()) {
      exchange().glitch();
    }
  }

  private boolean hasGoodCrc(int end) {
    return crc(answer.array(), end) == answer.getShort(end);
  }

  private void onAnswer(long now) {
    int end = answer.limit() - 2;
    if (end < 2 ? answer.get(2) != (byte) 0xFF : !hasGoodCrc(end)) {
      exchange().glitch();
      return;
    }
    switch (awaited) {
      case SET_SERIAL_TIMEOUT -> timeoutSet = true;
      case DUTIES -> relaxed = true;
      case READ_COUNTS -> onCounts(now);
      case READ_DUTIES -> {
        reportsDuties = true;
        wheels.setDuties(answer.getShort(2) / FULL_DUTY, answer.getShort(4) / FULL_DUTY);
      }
      case READ_BATTERY -> wheels.requireCharge(answer.getChar(2) / 10.0, now);
      case READ_STATUS ->
          requireNoError(statusBytes == 4 ? answer.getInt(2) : StatusBits.widen(answer.getChar(2)));
      default -> {}
    }
  }

  private void onCounts(long now) {
    if (!wheels.publish(answer.getInt(2), answer.getInt(6), now)) {
      return;
    }
    wheels.requireTracking();
    if (countsAnswer) {
      exchange().ready(timeoutSet ? "its encoders answer" : NO_TIMEOUT);
    }
    countsAnswer = true;
  }

  private void requireNoError(int status) {
    String error = StatusBits.error(status);
    if (error != null) {
      throw new DeviceException(name() + " reports that " + error + "; mend that and start again");
    }
  }

  @Override
  public void stop(int round) {
    // Zero speed brakes. Zero duty then ends the speed loop, which runs away if an encoder is
    // reversed.
    if (round < DriverRunner.LAST_ROUND - 1) {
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
