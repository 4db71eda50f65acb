package sidestep.bridge.internal.roomba;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Drive;
import sidestep.bridge.internal.device.Slot;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.device.WrappingCounter;
import sidestep.bridge.internal.link.Link;
import sidestep.bridge.internal.roomba.SensorStream.Packet;

/** An iRobot Create 2 or 600-series Roomba, through its Open Interface in safe mode. */
public final class RoombaDriver implements Drive {
  public static final int BAUD = 115_200;
  public static final double COUNTS_PER_TURN = 508.8;
  public static final double TOP_SPEED = 0.5;

  private static final byte[] START = {(byte) 128};
  private static final byte[] SAFE = {(byte) 131};
  private static final byte[] STOP = {(byte) 173};
  private static final byte DRIVE_DIRECT = (byte) 145;
  private static final int PASSIVE_MODE = 1;
  private static final int BUMP_BITS = 0b0011;
  private static final int WHEEL_DROP_BITS = 0b1100;

  private static final long MILLIS = 1_000_000;
  private static final long CYCLE_NANOS = 15 * MILLIS;
  private static final long MODE_CHANGE_NANOS = 40 * MILLIS;
  private static final long RETRY_NANOS = 500 * MILLIS;
  private static final long GIVE_UP_NANOS = 4000 * MILLIS;
  private static final long REPEAT_NANOS = 100 * MILLIS;
  private static final long IGNORED_NANOS = 700 * MILLIS;
  private static final double SURELY_MOVING = 0.03;

  /** The stop is said more than once, in case a byte of it is lost. */
  private static final int STOP_REPEATS = 3;

  private enum Phase {
    START,
    SAFE,
    REQUEST,
    LISTEN,
    DRIVE
  }

  private final Link link;
  private final StopLatch latch;
  private final double metersPerCount;
  private final Slot readings = new Slot(2);
  private final Slot commands = new Slot(2);
  private final SensorStream stream = new SensorStream();
  private final WrappingCounter left = new WrappingCounter(16);
  private final WrappingCounter right = new WrappingCounter(16);
  private final byte[] received = new byte[512];
  private final ByteBuffer driveCommand = ByteBuffer.allocate(5);
  private final double[] travel = new double[2];
  private final double[] speeds = new double[2];

  private Phase phase = Phase.START;
  private long firstPollNanos = Slot.NEVER;
  private long sentNanos = Slot.NEVER;
  private long commandNanos = Slot.NEVER;
  private long frameNanos;
  private long obeyedNanos;
  private boolean heardAnything;
  private boolean hazardSeen;
  private int stopsSent;
  private long jumps;
  private volatile long glitches;
  private volatile boolean ready;

  public RoombaDriver(Link link, double wheelRadiusMeters, StopLatch latch) {
    this.link = link;
    this.latch = latch;
    this.metersPerCount = 2 * Math.PI * wheelRadiusMeters / COUNTS_PER_TURN;
  }

  @Override
  public String name() {
    return "the Roomba on " + link.name();
  }

  @Override
  public long read(double[] travelMeters) {
    return readings.get(travelMeters);
  }

  @Override
  public void command(double[] metersPerSecond, long nowNanos) {
    commands.put(metersPerSecond, nowNanos);
  }

  @Override
  public void poll(long now) {
    if (latch.isStopped()) {
      stop(now);
      return;
    }
    int count = link.read(received);
    heardAnything |= count > 0;
    for (int i = 0; i < count; i++) {
      // Frames that come before our request are left over from another run.
      if (stream.accept(received[i]) && (phase == Phase.LISTEN || phase == Phase.DRIVE)) {
        onFrame(now);
      }
    }
    glitches = stream.dropped() + jumps;
    if (phase == Phase.DRIVE) {
      drive(now);
    } else {
      wake(now);
    }
  }

  private void wake(long now) {
    firstPollNanos = firstPollNanos == Slot.NEVER ? now : firstPollNanos;
    if (now - firstPollNanos > GIVE_UP_NANOS) {
      throw new DeviceException(
          heardAnything
              ? "what "
                  + link.name()
                  + " sends is not a Roomba's sensor stream; check the port and the baud rate"
              : name()
                  + " does not answer; press its Clean button to wake it, and check the cable");
    }
    if (!waited(now, phase == Phase.LISTEN ? RETRY_NANOS : MODE_CHANGE_NANOS)) {
      return;
    }
    switch (phase) {
      case SAFE -> send(SAFE, now, Phase.REQUEST);
      case REQUEST -> {
        sendSpeeds(0, 0, now);
        send(SensorStream.request(), now, Phase.LISTEN);
      }
      default -> send(START, now, Phase.SAFE);
    }
  }

  private void onFrame(long now) {
    long leftStep = Math.abs(left.distanceTo(stream.value(Packet.LEFT_COUNT)));
    long rightStep = Math.abs(right.distanceTo(stream.value(Packet.RIGHT_COUNT)));
    // One checksum in 256 passes by chance. Frames can come in a burst, hence the slack in time.
    double possible = 2 * TOP_SPEED * (now - frameNanos + 2 * CYCLE_NANOS) / 1e9;
    if (ready && Math.max(leftStep, rightStep) * metersPerCount > possible) {
      jumps++;
      return;
    }
    travel[0] = left.update(stream.value(Packet.LEFT_COUNT)) * metersPerCount;
    travel[1] = right.update(stream.value(Packet.RIGHT_COUNT)) * metersPerCount;
    readings.put(travel, now);
    frameNanos = now;
    checkObedience(leftStep + rightStep > 0, now);
    if (isClear()) {
      phase = Phase.DRIVE;
      ready = true;
    }
  }

  // Some firmware misreports its mode, so the mode alone stops nothing: it explains idle wheels.
  private void checkObedience(boolean moved, long now) {
    boolean told = Math.max(Math.abs(speeds[0]), Math.abs(speeds[1])) > SURELY_MOVING;
    if (moved || !told) {
      obeyedNanos = now;
    } else if (now - obeyedNanos > IGNORED_NANOS) {
      throw new DeviceException(
          stream.value(Packet.MODE) <= PASSIVE_MODE
              ? name()
                  + " has left safe mode and ignores commands; take it off its charger and put it"
                  + " on the floor"
              : "the wheels of "
                  + name()
                  + " do not turn; free them, and check that it is off its charger");
    }
  }

  /** A hazard is believed when two frames in a row show one. */
  private boolean isClear() {
    String hazard = hazard();
    if (hazard != null && hazardSeen) {
      throw new DeviceException(name() + hazard);
    }
    hazardSeen = hazard != null;
    return !hazardSeen;
  }

  private @Nullable String hazard() {
    int switches = stream.value(Packet.BUMPS_AND_DROPS);
    if ((switches & WHEEL_DROP_BITS) != 0) {
      return " has a wheel off the floor; put it down and start again";
    }
    if ((switches & BUMP_BITS) != 0) {
      return " bumped into something; clear its way and start again";
    }
    int cliffs =
        stream.value(Packet.CLIFF_LEFT)
            | stream.value(Packet.CLIFF_FRONT_LEFT)
            | stream.value(Packet.CLIFF_FRONT_RIGHT)
            | stream.value(Packet.CLIFF_RIGHT);
    return cliffs != 0 ? " sees a cliff; move it from the edge and start again" : null;
  }

  private void drive(long now) {
    long stamp = commands.get(speeds);
    // The robot acts once a cycle. Repeating an old command mends one that was garbled.
    if (waited(now, stamp == commandNanos ? REPEAT_NANOS : CYCLE_NANOS)) {
      commandNanos = stamp;
      sendSpeeds(speeds[0], speeds[1], now);
    }
  }

  private void stop(long now) {
    if (isFinished() || (stopsSent > 0 && !waited(now, CYCLE_NANOS))) {
      return;
    }
    if (stopsSent++ < STOP_REPEATS) {
      sendSpeeds(0, 0, now);
    } else {
      // Left in safe mode, a Roomba neither sleeps nor charges.
      send(STOP, now, Phase.START);
    }
  }

  private void sendSpeeds(double leftSpeed, double rightSpeed, long now) {
    driveCommand
        .clear()
        .put(DRIVE_DIRECT)
        .putShort(millimeters(rightSpeed))
        .putShort(millimeters(leftSpeed));
    send(driveCommand.array(), now, phase);
  }

  private static short millimeters(double speed) {
    return (short) Math.rint(1000 * Math.max(-TOP_SPEED, Math.min(TOP_SPEED, speed)));
  }

  private void send(byte[] command, long now, Phase next) {
    sentNanos = now;
    phase = next;
    link.write(command, command.length);
  }

  private boolean waited(long now, long nanos) {
    return sentNanos <= now - nanos;
  }

  @Override
  public boolean isReady() {
    return ready;
  }

  @Override
  public boolean isFinished() {
    return stopsSent > STOP_REPEATS;
  }

  @Override
  public long glitches() {
    return glitches;
  }

  @Override
  public void close() {
    link.close();
  }
}
