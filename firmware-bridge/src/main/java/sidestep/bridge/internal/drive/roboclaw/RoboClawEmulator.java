package sidestep.bridge.internal.drive.roboclaw;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.function.IntConsumer;
import sidestep.bridge.internal.emulation.Checksums;
import sidestep.bridge.internal.emulation.EmulatedBattery;
import sidestep.bridge.internal.emulation.SerialEmulator;
import sidestep.bridge.internal.emulation.WheeledBody;

/**
 * A RoboClaw in packet serial mode. Its speed loops run 300 times a second on its encoders' counts,
 * and are tuned so that the wheels keep the body's lag. Its serial timeout is off until set.
 */
public final class RoboClawEmulator implements SerialEmulator {
  private static final long PACKET_GAP_NANOS = 10_000_000;
  private static final long LOOP_NANOS = 3_333_333;
  private static final double LOOP_SECONDS = LOOP_NANOS / 1e9;
  private static final double FULL_DUTY = 32_767;

  // The gains are in duty for an error of the free speed.
  private static final double PROPORTIONAL = 2;
  private static final double INTEGRAL_PER_SECOND = 30;
  private static final double SPEED_FILTER_SECONDS = 0.015;

  private final WheeledBody body;
  private final byte address;
  private final double metersPerCount;
  private final int firstCount;
  private final ByteBuffer packet = ByteBuffer.allocate(32);
  private final ByteArrayOutputStream answers = new ByteArrayOutputStream();
  private final Loop[] loops = {new Loop(0), new Loop(1)};
  private boolean started;
  private boolean oldFirmware;
  private long loopNanos;
  private long nanos;
  private long byteNanos;
  private long packetNanos;
  private long timeoutNanos;
  private volatile boolean toldToMove;
  private volatile int status;
  private volatile int tenthsOfVolts = -1;
  private EmulatedBattery battery = new EmulatedBattery();

  public RoboClawEmulator(WheeledBody body, int address, double metersPerCount, int firstCount) {
    this.body = body;
    this.address = (byte) address;
    this.metersPerCount = metersPerCount;
    this.firstCount = firstCount;
  }

  /** Gives it a 24 V battery that others know of. Returns itself. */
  public RoboClawEmulator poweredBy(EmulatedBattery source) {
    battery = source;
    return this;
  }

  /** From now on it reports this, whatever its battery has. */
  public void setTenthsOfVolts(int value) {
    tenthsOfVolts = value;
  }

  /** Gives it firmware that has no serial timeout, and answers command 90 in two bytes. */
  public void useOldFirmware() {
    oldFirmware = true;
  }

  /** The bits that command 90 reports. */
  public void setStatus(int bits) {
    status = bits;
  }

  /** Whether the order in force is other than a zero speed or a zero duty. Any thread. */
  public boolean isToldToMove() {
    return toldToMove;
  }

  @Override
  public void advanceTo(long nowNanos, IntConsumer wire) {
    loopNanos = started ? loopNanos : nowNanos;
    started = true;
    for (; loopNanos <= nowNanos; loopNanos += LOOP_NANOS) {
      body.advanceTo(loopNanos);
      boolean failed = (status & (oldFirmware ? 0x03FC : 0xFFFF)) != 0;
      if (failed || (timeoutNanos > 0 && loopNanos - packetNanos > timeoutNanos)) {
        setDuties(0, 0);
      }
      body.setDuties(loops[0].step(), loops[1].step());
    }
    nanos = nowNanos;
    body.advanceTo(nowNanos);
    battery.advanceTo(nowNanos, toldToMove, true);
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

  private int length(int command) {
    return switch (command) {
      case 24, 48, 78, 90 -> 2;
      case 14 -> oldFirmware ? 0 : 5;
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
      case 34 -> setDuties(packet.getShort(2) / FULL_DUTY, packet.getShort(4) / FULL_DUTY);
      case 37 -> {
        loops[0].setSpeed(packet.getInt(2));
        loops[1].setSpeed(packet.getInt(6));
        toldToMove = packet.getLong(2) != 0;
      }
      case 48 -> packet.putShort(loops[0].pwm()).putShort(loops[1].pwm());
      case 24 ->
          packet.putShort(
              (short) (tenthsOfVolts < 0 ? Math.round(battery.volts(240)) : tenthsOfVolts));
      case 78 -> packet.putInt(count(0)).putInt(count(1));
      default -> putStatus();
    }
    if (length(packet.get(1)) > 2) {
      answers.write(0xFF);
    } else {
      packet.putShort((short) crc());
      answers.write(packet.array(), 2, packet.position() - 2);
    }
  }

  private void putStatus() {
    if (oldFirmware) {
      packet.putShort((short) status);
    } else {
      packet.putInt(status);
    }
  }

  private void setDuties(double first, double second) {
    loops[0].setDuty(first);
    loops[1].setDuty(second);
    body.setDuties(first, second);
    toldToMove = first != 0 || second != 0;
  }

  private int count(int channel) {
    return firstCount + (int) Math.floor(body.travelMeters(channel) / metersPerCount);
  }

  private int crc() {
    return Checksums.remainder(packet.array(), packet.position(), 16, 0x1021);
  }

  /**
   * One motor's loop, in counts a second: feed-forward, and PI on the error from a lagged target.
   */
  private final class Loop {
    private final int channel;
    private boolean closed;
    private int lastCount;
    private double target;
    private double reference;
    private double error;
    private double integral;
    private double duty;

    Loop(int channel) {
      this.channel = channel;
    }

    void setSpeed(int countsPerSecond) {
      closed = true;
      target = countsPerSecond;
    }

    void setDuty(double value) {
      closed = false;
      duty = value;
    }

    short pwm() {
      return (short) (duty * FULL_DUTY);
    }

    double step() {
      int count = count(channel) - firstCount;
      double speed = (count - lastCount) / LOOP_SECONDS;
      lastCount = count;
      if (!closed) {
        reference = 0;
        error = 0;
        integral = 0;
        return duty;
      }
      double freeSpeed = body.freeSpeed() / metersPerCount;
      reference -= (target - reference) * StrictMath.expm1(-LOOP_SECONDS / body.lagSeconds());
      error += (reference - speed - error) * LOOP_SECONDS / SPEED_FILTER_SECONDS;
      if (Math.abs(duty) < 1 || duty * (reference - speed) < 0) {
        integral += INTEGRAL_PER_SECOND * (reference - speed) * LOOP_SECONDS;
      }
      duty = Math.max(-1, Math.min(1, (target + PROPORTIONAL * error + integral) / freeSpeed));
      return duty;
    }
  }
}
