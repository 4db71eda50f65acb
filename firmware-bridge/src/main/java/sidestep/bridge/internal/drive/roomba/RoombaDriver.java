package sidestep.bridge.internal.drive.roomba;

import java.nio.ByteBuffer;
import java.util.Locale;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.DriverRunner;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.drive.roomba.SensorStream.Packet;
import sidestep.bridge.internal.drive.wheels.Hazards;
import sidestep.bridge.internal.drive.wheels.WheelSpec;
import sidestep.bridge.internal.drive.wheels.Wheels;
import sidestep.bridge.internal.io.link.Link;

/**
 * An iRobot Create 2 or 600-series Roomba, through its Open Interface. Off its dock it is in safe
 * mode.
 */
public final class RoombaDriver extends Driver {
  public static final int BAUD = 115_200;
  public static final double COUNTS_PER_TURN = 508.8;
  public static final double TOP_SPEED = 0.5;

  /** Its 14.4 V pack is empty at about this. */
  public static final double LEAST_VOLTS = 12;

  private static final byte[] START = {(byte) 128};
  private static final byte[] SAFE = {(byte) 131};
  private static final byte[] STOP = {(byte) 173};
  private static final byte DRIVE_DIRECT = (byte) 145;
  private static final int PASSIVE_MODE = 1;

  private static final long MODE_CHANGE_MILLIS = 40;
  private static final long RETRY_MILLIS = 500;
  private static final long OVERDUE_FRAME_MILLIS = 20;
  private static final double BURST_SECONDS = 0.03;
  private static final double GIVE_UP_SECONDS = 4;

  /** A robot that has been silent on its dock for this long has fallen asleep. */
  private static final long ASLEEP_MILLIS = 90;

  /** It is then woken again and again, with a pulse at one attempt in so many. */
  private static final int ATTEMPTS_TO_A_PULSE = 40;

  private enum Phase {
    START,
    SAFE,
    REQUEST,
    LISTEN,
    DRIVE
  }

  private final Link link;
  private final Wheels wheels;
  private final SensorStream stream;
  private final Hazards hazards;
  private final Switches switches;
  private final HomeBase base = new HomeBase();
  private final byte[] modeCommand = new byte[1];
  private final RoombaWheel left;
  private final RoombaWheel right;
  private final byte[] received = new byte[512];
  private final ByteBuffer driveCommand = ByteBuffer.allocate(5);
  private final Stopwatch sinceOpen = new Stopwatch();
  private final Stopwatch sinceSent = new Stopwatch();
  private final Stopwatch sinceSafe = new Stopwatch();
  private final Stopwatch sinceCounts = new Stopwatch();

  private Phase phase = Phase.START;
  private boolean heardAnything;
  private boolean frameArrived;
  private boolean driving;
  private boolean pulsing;
  private int attempts;

  public RoombaDriver(Link link, WheelSpec spec, int baud) {
    super("the Roomba on " + link.name(), 2, 2);
    this.link = link;
    wheels = new Wheels(exchange, spec, 16);
    left = new RoombaWheel(spec.topSpeed());
    right = new RoombaWheel(spec.topSpeed());
    stream = new SensorStream(exchange::glitch, baud);
    switches = new Switches(stream);
    hazards = new Hazards(name(), exchange, switches::locate);
  }

  @Override
  public void poll(long now) {
    int count = link.read(received);
    heardAnything |= count > 0;
    for (int i = 0; i < count; i++) {
      // Frames that come before our request are left over from another run.
      if (stream.accept(received[i]) && (phase == Phase.LISTEN || phase == Phase.DRIVE)) {
        onFrame(now);
      }
    }
    if (phase == Phase.DRIVE
        && base.isDocked()
        && sinceCounts.hasRun(now, ASLEEP_MILLIS)
        && !driving) {
      phase = Phase.START;
      attempts = 0;
      left.rebase();
      right.rebase();
      sinceOpen.mark(now);
    }
    if (phase == Phase.DRIVE) {
      drive(now);
    } else {
      standIn(now);
      wake(now);
    }
  }

  /** A robot that sleeps on its dock does not move, so its last counts hold until it is needed. */
  private void standIn(long now) {
    if (base.isDocked() && exchange().isReady()) {
      wheels.takeCommand();
      if (wheels.isResting()) {
        sinceOpen.mark(now);
      }
      wheels.dropCommand();
      wheels.publish(left.count(), right.count(), now);
    }
  }

  private void wake(long now) {
    if (sinceOpen.seconds(now) > GIVE_UP_SECONDS) {
      throw new DeviceException(
          heardAnything && !base.isDocked()
              ? "what "
                  + link.name()
                  + " sends is not a Roomba's sensor stream; check the port and the baud rate"
              : name()
                  + " does not answer; press its Clean button to wake it, and check the cable and"
                  + " the baud rate");
    }
    if (!sinceSent.isDue(now, phase == Phase.LISTEN ? RETRY_MILLIS : MODE_CHANGE_MILLIS)) {
      return;
    }
    switch (phase) {
      case SAFE -> send(SAFE, Phase.REQUEST);
      case REQUEST -> {
        sendSpeeds(0, 0);
        send(stream.request(), Phase.LISTEN);
      }
      default -> {
        // A sleeping robot wakes when its BRC pin, which the cable ties to RTS, is pulsed low. The
        // pulse lasts for the second attempt. Pulses are far apart, since three in a row set the
        // baud rate.
        pulsing = ++attempts % ATTEMPTS_TO_A_PULSE == 2;
        link.setRts(pulsing);
        send(START, base.isDocked() ? Phase.REQUEST : Phase.SAFE);
      }
    }
  }

  private void onFrame(long now) {
    frameArrived = true;
    if (!readCounts(now)) {
      return;
    }
    base.observe(stream.value(Packet.CHARGING_SOURCES), now);
    exchange().docked(base.isDocked());
    double capacity = stream.value(Packet.CAPACITY);
    exchange()
        .charge(capacity > 0 ? Math.min(1, stream.value(Packet.CHARGE) / capacity) : Double.NaN);
    // Some firmware misreports its mode, so the mode alone stops nothing: it explains idle wheels.
    if (wheels.hasTrackingFault() && stream.value(Packet.MODE) <= PASSIVE_MODE) {
      throw new DeviceException(
          name()
              + " has left safe mode and ignores commands; take it off its charger and put it on"
              + " the floor");
    }
    wheels.requireTracking();
    if (base.holds()) {
      exchange().volts(stream.value(Packet.MILLIVOLTS) / 1e3);
    } else {
      wheels.requireCharge(stream.value(Packet.MILLIVOLTS) / 1e3, now);
    }
    if (hazards.observe(switches.read(), wheels.channelSpeed(0), wheels.channelSpeed(1), now)
        && phase != Phase.DRIVE) {
      phase = Phase.DRIVE;
      exchange()
          .ready(
              String.format(
                  Locale.ROOT, "battery at %.1f V", stream.value(Packet.MILLIVOLTS) / 1e3));
    }
  }

  private boolean readCounts(long now) {
    int leftCount = stream.value(Packet.LEFT_COUNT);
    int rightCount = stream.value(Packet.RIGHT_COUNT);
    // One bad checksum in 256 passes by chance; most of those show an impossible jump.
    double seconds = sinceCounts.seconds(now) + BURST_SECONDS;
    if (!left.canReach(leftCount, seconds) || !right.canReach(rightCount, seconds)) {
      exchange().glitch();
      return false;
    }
    sinceCounts.mark(now);
    int frames = stream.takeFrameCount();
    left.read(leftCount, frames);
    right.read(rightCount, frames);
    return wheels.publish(left.count(), right.count(), now);
  }

  /** Holds it on its dock, and lets it back off. */
  private void tendDock(long now) {
    if (!base.allows(wheels.channelSpeed(0), wheels.channelSpeed(1), now)) {
      wheels.dropCommand();
    }
    if (base.isPushed(now)) {
      exchange()
          .arming()
          .disarm(
              exchange()
                  .arming()
                  .thenAgain(
                      name() + " is on its charger, and was told to drive into it; back it off"));
    }
    HomeBase.Change change = base.due(now);
    if (change != null) {
      modeCommand[0] = change.opcode;
      send(modeCommand, phase);
    }
    if (base.pulses(now) != pulsing) {
      pulsing = !pulsing;
      link.setRts(pulsing);
    }
  }

  private void drive(long now) {
    wheels.takeCommand();
    tendDock(now);
    double share = hazards.forbids(wheels.channelSpeed(0), wheels.channelSpeed(1)) ? 0 : 1;
    double leftSpeed = share * wheels.channelSpeed(0);
    double rightSpeed = share * wheels.channelSpeed(1);
    boolean moving = leftSpeed != 0 || rightSpeed != 0;
    if (stream.value(Packet.MODE) <= PASSIVE_MODE
        && !base.holds()
        && (exchange().arming().waits() || exchange().arming().backsOff())
        && sinceSafe.hasRun(now, RETRY_MILLIS)
        && switches.needsSafeMode(leftSpeed, rightSpeed)) {
      sinceSafe.mark(now);
      send(SAFE, phase);
    }
    // Speeds follow each frame, so that one request is in force for one reading. That also mends a
    // request that was garbled. A stop waits for nothing.
    if (frameArrived || (driving && !moving) || sinceSent.hasRun(now, OVERDUE_FRAME_MILLIS)) {
      frameArrived = false;
      driving = moving;
      sinceSent.mark(now);
      sendSpeeds(left.request(leftSpeed), right.request(rightSpeed));
    }
  }

  @Override
  public void stop(int round) {
    if (round < DriverRunner.LAST_ROUND) {
      sendSpeeds(0, 0);
    } else {
      // Left in safe mode, a Roomba neither sleeps nor charges.
      send(STOP, Phase.START);
    }
  }

  private void sendSpeeds(int leftSpeed, int rightSpeed) {
    driveCommand.clear().put(DRIVE_DIRECT);
    driveCommand.putShort(harmless(rightSpeed)).putShort(harmless(leftSpeed));
    send(driveCommand.array(), phase);
  }

  // If the opcode is lost, the robot takes the speeds' bytes for commands. So none may be Reset,
  // Baud, Power, Spot, Clean, Max or Seek Dock, which costs at most 2 mm/s.
  private static short harmless(int millimeters) {
    int shift =
        switch (millimeters & 0xFF) {
          case 7, 129, 133, 143 -> -1;
          case 134 -> -2;
          case 135 -> 2;
          case 136 -> 1;
          default -> 0;
        };
    return (short) (millimeters + shift);
  }

  private void send(byte[] command, Phase next) {
    phase = next;
    link.write(command, command.length);
  }

  @Override
  public void close() {
    link.close();
  }
}
