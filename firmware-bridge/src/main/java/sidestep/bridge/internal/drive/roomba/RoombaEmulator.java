package sidestep.bridge.internal.drive.roomba;

import java.util.Arrays;
import java.util.function.IntConsumer;
import sidestep.bridge.internal.emulation.EmulatedBattery;
import sidestep.bridge.internal.emulation.SerialEmulator;
import sidestep.bridge.internal.emulation.WheeledBody;

/**
 * A Create 2 as its Open Interface describes it; it shares no code or constant with the driver.
 * Like the real robot it acts and streams every 15 ms, counts in whole 16-bit steps, obeys only in
 * safe or full mode, and keeps its last speed for ever. Its encoders have no direction, its speeds
 * come in steps, and it falls asleep when it is not being driven. On its dock it leaves safe mode,
 * and charges only while it is passive.
 */
public final class RoombaEmulator implements SerialEmulator {
  private static final long CYCLE_NANOS = 15_000_000;
  private static final long ENCODER_NANOS = 1_000_000;
  private static final long SLEEP_NANOS = 300_000_000_000L;

  // As measured on a Create 2 at ktibow.github.io/blog/roombamotors, in mm/s.
  private static final double DEAD_SPEED = 10.5;
  private static final double SPEED_STEP = 28.5;

  /** In mAh. */
  private static final int CAPACITY = 2696;

  private static final double BOTH_BUMPERS = Math.toRadians(20);

  /** The modes, as packet 35 numbers them. */
  public enum Mode {
    OFF(0),
    PASSIVE(1),
    SAFE(2),
    FULL(3);

    private final int code;

    Mode(int code) {
      this.code = code;
    }
  }

  private final WheeledBody body;
  private final double countsPerMeter;
  private final double[] firstCounts;
  private final int[] command = new int[2 + 255];
  private final int[] streamed = new int[255];
  private final int[] speedsMillimeters = new int[2];
  private final long[] slots = new long[2];
  private final int[] counts = new int[2];
  private final boolean[] countingDown = new boolean[2];
  private int commandLength;
  private int streamedCount;
  private boolean paused;
  private boolean started;
  private long nanos;
  private long cycleNanos;
  private long activeNanos;
  private boolean asleep;
  private boolean brcLow;
  private int checksum;
  private volatile Mode mode = Mode.OFF;
  private volatile int bumpsAndDrops;
  private volatile boolean cliff;
  private volatile int millivolts = -1;
  private EmulatedBattery battery = new EmulatedBattery();

  /** The counts start at the given values; a fraction says how near the next step a wheel is. */
  public RoombaEmulator(
      WheeledBody body, double wheelRadiusMeters, double leftCount, double rightCount) {
    this.body = body;
    this.countsPerMeter = 508.8 / (2 * Math.PI * wheelRadiusMeters);
    this.firstCounts = new double[] {leftCount, rightCount};
    for (int wheel = 0; wheel < 2; wheel++) {
      slots[wheel] = slot(wheel);
      counts[wheel] = (int) Math.floor(firstCounts[wheel]);
    }
  }

  public Mode mode() {
    return mode;
  }

  /** Bits 0 and 1 are the right and left bumpers, 2 and 3 the right and left wheel drops. */
  public void setBumpsAndDrops(int bits) {
    bumpsAndDrops = bits;
  }

  public void setCliff(boolean seen) {
    cliff = seen;
  }

  /** Gives it a battery that others know of. Returns itself. */
  public RoombaEmulator poweredBy(EmulatedBattery source) {
    battery = source;
    return this;
  }

  /** From now on it reports this, whatever its battery has. */
  public void setMillivolts(int value) {
    millivolts = value;
  }

  /** A charger takes the robot out of safe mode. */
  public void plugInCharger() {
    mode = Mode.PASSIVE;
  }

  @Override
  public void advanceTo(long nowNanos, IntConsumer wire) {
    if (!started) {
      started = true;
      nanos = nowNanos;
      cycleNanos = nowNanos;
      activeNanos = nowNanos;
    }
    for (; nanos <= nowNanos; nanos += ENCODER_NANOS) {
      body.advanceTo(nanos);
      countSlots(WheeledBody.LEFT);
      countSlots(WheeledBody.RIGHT);
      if (nanos >= cycleNanos) {
        cycleNanos += CYCLE_NANOS;
        act();
        if (streamedCount > 0 && !paused) {
          sendFrame(wire);
        }
      }
    }
    body.advanceTo(nowNanos);
  }

  /** Each slot that passes is counted down if the commanded speed is under 0, and else up. */
  private void countSlots(int wheel) {
    long slot = slot(wheel);
    int passed = (int) Math.abs(slot - slots[wheel]);
    slots[wheel] = slot;
    counts[wheel] += countingDown[wheel] ? -passed : passed;
  }

  private long slot(int wheel) {
    return (long) Math.floor(firstCounts[wheel] + body.travelMeters(wheel) * countsPerMeter);
  }

  /**
   * The cable ties RTS to the BRC pin, whose fall wakes the robot. By the specification that also
   * restarts its sleep timer. Owners report that it does not (robotics.stackexchange.com, question
   * 12846), so here it does not on the dock. Nothing says that the counts outlast a sleep.
   */
  @Override
  public void setRts(boolean asserted) {
    if (asserted && !brcLow && (asleep || !battery.hasContact())) {
      if (asleep) {
        Arrays.fill(counts, 0);
      }
      asleep = false;
      activeNanos = nanos;
    }
    brcLow = asserted;
  }

  private void act() {
    boolean forward = speedsMillimeters[0] + speedsMillimeters[1] > 0;
    if (mode == Mode.SAFE
        && ((switches() & 0b1100) != 0
            || (forward && (seesCliff(0) || seesCliff(1) || seesCliff(2) || seesCliff(3))))) {
      mode = Mode.PASSIVE;
    }
    battery.advanceTo(nanos, speedsMillimeters[0] != 0 || speedsMillimeters[1] != 0, !obeys());
    if (mode == Mode.SAFE && battery.hasContact()) {
      mode = Mode.PASSIVE;
    }
    if (obeys()) {
      activeNanos = nanos;
    } else {
      Arrays.fill(speedsMillimeters, 0);
    }
    if (nanos - activeNanos >= SLEEP_NANOS) {
      asleep = true;
      mode = Mode.OFF;
      streamedCount = 0;
    }
    for (int wheel = 0; wheel < 2; wheel++) {
      countingDown[wheel] = speedsMillimeters[wheel] < 0;
    }
    body.setSpeeds(steppedSpeed(WheeledBody.LEFT), steppedSpeed(WheeledBody.RIGHT));
  }

  private double steppedSpeed(int wheel) {
    int requested = speedsMillimeters[wheel];
    double steps = Math.ceil((Math.abs(requested) - DEAD_SPEED) / SPEED_STEP);
    return steps > 0 ? Math.copySign(DEAD_SPEED + steps * SPEED_STEP, requested) / 1e3 : 0;
  }

  private boolean obeys() {
    return mode == Mode.SAFE || mode == Mode.FULL;
  }

  @Override
  public void receive(int value) {
    if (asleep || (mode == Mode.OFF && value != 128)) {
      return;
    }
    command[commandLength++] = value;
    if (commandLength > dataBytes()) {
      commandLength = 0;
      execute();
    }
  }

  private int dataBytes() {
    return switch (command[0]) {
      case 129, 138, 141, 142, 150, 165 -> 1;
      case 162 -> 2;
      case 139, 144, 168 -> 3;
      case 137, 145, 146, 163, 164 -> 4;
      case 148, 149 -> commandLength < 2 ? 1 : 1 + command[1];
      default -> 0;
    };
  }

  private void execute() {
    switch (command[0]) {
      case 128, 133, 134, 135, 136, 143 -> mode = Mode.PASSIVE;
      case 130, 131 -> mode = Mode.SAFE;
      case 132 -> mode = Mode.FULL;
      case 7, 173 -> {
        mode = Mode.OFF;
        streamedCount = 0;
      }
      case 145 -> {
        if (obeys()) {
          speedsMillimeters[WheeledBody.RIGHT] = speedAt(1);
          speedsMillimeters[WheeledBody.LEFT] = speedAt(3);
        }
      }
      case 148 -> {
        streamedCount = command[1];
        System.arraycopy(command, 2, streamed, 0, streamedCount);
        paused = false;
      }
      case 150 -> paused = command[1] == 0;
      default -> {} // Lights, brushes and queries: their bytes are taken and nothing is done.
    }
  }

  private int speedAt(int index) {
    return Math.max(-500, Math.min(500, (short) (command[index] << 8 | command[index + 1])));
  }

  private void sendFrame(IntConsumer wire) {
    int length = 0;
    for (int i = 0; i < streamedCount; i++) {
      length += isWide(streamed[i]) ? 3 : 2;
    }
    checksum = 0;
    send(19, wire);
    send(length, wire);
    for (int i = 0; i < streamedCount; i++) {
      int value = packet(streamed[i]);
      send(streamed[i], wire);
      if (isWide(streamed[i])) {
        send(value >> 8, wire);
      }
      send(value, wire);
    }
    send(-checksum, wire);
  }

  private void send(int value, IntConsumer wire) {
    checksum += value;
    wire.accept(value & 0xFF);
  }

  private static boolean isWide(int id) {
    return switch (id) {
      case 19, 20, 22, 23, 25, 26, 27, 28, 29, 30, 31, 39, 40, 41, 42, 43, 44 -> true;
      default -> (id >= 46 && id <= 51) || (id >= 54 && id <= 57);
    };
  }

  /** The bumper covers the front half. Something near its middle presses both switches. */
  private int bumpers() {
    double bearing = body.contactBearing();
    if (!(Math.abs(bearing) < Math.PI / 2)) {
      return 0;
    }
    return (bearing < BOTH_BUMPERS ? 1 : 0) | (bearing > -BOTH_BUMPERS ? 2 : 0);
  }

  private int switches() {
    return bumpsAndDrops | (body.collider().hasFallen() ? 0b1100 : 0);
  }

  /** The four sensors look down from just inside the bumper, and are counted from the left. */
  private boolean seesCliff(int sensor) {
    boolean outer = sensor % 3 == 0;
    double left = (sensor < 2 ? 1 : -1) * (outer ? 0.14 : 0.045);
    return (cliff && !outer) || body.collider().isOverDrop(outer ? 0.06 : 0.15, left);
  }

  private int packet(int id) {
    return switch (id) {
      case 7 -> switches() | bumpers();
      case 9, 10, 11, 12 -> seesCliff(id - 9) ? 1 : 0;
      case 22 -> millivolts < 0 ? (int) Math.round(battery.volts(15_600)) : millivolts;
      case 25 -> (int) (CAPACITY * battery.charge());
      case 26 -> CAPACITY;
      case 34 -> battery.hasContact() ? 0b10 : 0;
      case 35 -> mode.code;
      case 41 -> speedsMillimeters[WheeledBody.RIGHT];
      case 42 -> speedsMillimeters[WheeledBody.LEFT];
      case 43 -> counts[WheeledBody.LEFT];
      case 44 -> counts[WheeledBody.RIGHT];
      default -> 0;
    };
  }
}
