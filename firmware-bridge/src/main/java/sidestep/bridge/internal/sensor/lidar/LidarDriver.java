package sidestep.bridge.internal.sensor.lidar;

import java.util.Locale;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.io.link.Link;

/**
 * What the drivers of spinning lidars share: handing over whole turns, and failing when they stop
 * coming. It has no readings, and publishes only the time of each turn.
 */
public abstract class LidarDriver extends Driver implements Lidar {
  /** For a driver that is itself stuck. One that runs gives up sooner, and says why. */
  public static final long SILENCE_NANOS = 1_000_000_000;

  /** Nearer returns are the robot's own parts, or something laid over the lidar. */
  public static final double OWN_PARTS_METERS = 0.2;

  private static final double MOST_MISSED_TURNS = 3;
  private static final double LONGEST_TURN_SECONDS = 0.3;

  /** The head is up to speed when a turn takes as long as the last, to within this share. */
  private static final double STEADY = 0.03;

  /** Later, a turn that differs from the last by this share has been held up. */
  private static final double SNAGGED = 0.15;

  /** A longer wait between polls is this computer's doing, and is not held against the lidar. */
  private static final double LONGEST_POLL_SECONDS = 0.02;

  private static final double[] NO_READINGS = {};

  protected final Link link;
  private final TurnAssembler turns;
  private final FrozenScanDetector frozen = new FrozenScanDetector();
  private final SweepSlot slot = new SweepSlot();
  private final Stopwatch sincePoll = new Stopwatch();

  /** It holds all that the kernel does, so that one read clears a backlog. */
  private final byte[] buffer = new byte[4096];

  private volatile long leastPatienceNanos;
  private int bytesBehind;
  private long nowNanos;
  private long lastTurnNanos = Long.MIN_VALUE;
  private double turnSeconds = LONGEST_TURN_SECONDS;
  private int lastCount;
  private boolean repeating;

  // The seconds since each last came.
  private double sinceByte;
  private double sincePacket;
  private double sinceTurn;

  protected LidarDriver(Link link, Mounting mounting) {
    super("the lidar on " + link.name(), 0, 0);
    this.link = link;
    turns = new TurnAssembler(mounting);
  }

  /** Takes a byte from the lidar, and passes it to {@link #parse} if it is part of a scan. */
  protected abstract void receive(byte value);

  /** Writes what is due, after each poll's bytes have been received. */
  protected void converse(long nowNanos) {}

  /** How long the lidar may take to give its first turn. */
  protected abstract double startSeconds();

  /** Its make and model, for {@code check}. */
  protected abstract String model();

  /** Why no turn came, and what to do, in words that follow its name. */
  protected String diagnose() {
    if (repeating) {
      return "is frozen: it sends the same ranges turn after turn; switch it off and on again";
    }
    if (sinceByte > sinceTurn / 3) {
      return (exchange.isReady() ? "has gone silent" : "sends nothing")
          + "; check its cable, and that its 5 V supply is strong enough";
    }
    if (sincePacket > sinceTurn / 3) {
      return "sends bytes that are not its packets; check the type and the baud in [lidar], and"
          + " its cable";
    }
    return "gives no whole turns: its head is jammed or slow, or its data are stuck or damaged;"
        + " see that the head spins freely, check its cable, and switch it off and on again";
  }

  @Override
  public final void poll(long nowNanos) {
    this.nowNanos = nowNanos;
    double seconds = Math.min(sincePoll.lap(nowNanos), LONGEST_POLL_SECONDS);
    sinceByte += seconds;
    sincePacket += seconds;
    sinceTurn += seconds;
    int count = link.read(buffer);
    for (int i = 0; i < count; i++) {
      sinceByte = 0;
      bytesBehind = count - 1 - i;
      receive(buffer[i]);
    }
    if (turns.stampNewTurn()) {
      onTurn(turns.turn());
    }
    converse(nowNanos);
    if (!exchange.isReady()) {
      if (sinceTurn > startSeconds()) {
        throw new DeviceException(name() + " " + diagnose());
      }
    } else if (exchange.arming().isBarred()) {
      // The run is waiting for it, and its silence must not end that.
      exchange.publish(NO_READINGS, nowNanos);
    } else if (sinceTurn > patienceSeconds()) {
      fail(diagnose());
    }
  }

  /** Ends the run or, in one that waits, disarms the robot until turns come again. */
  protected final void fail(String complaint) {
    if (!exchange.isReady()) {
      throw new DeviceException(name() + " " + complaint);
    }
    exchange.arming().bar(name() + " " + complaint);
  }

  /**
   * Lets it go this long without a turn, if that is more than it would allow itself. Any thread.
   */
  public final void allowSilence(long nanos) {
    leastPatienceNanos = nanos;
  }

  private double patienceSeconds() {
    return Math.max(leastPatienceNanos / 1e9, MOST_MISSED_TURNS * turnSeconds);
  }

  protected final void parse(PacketParser parser, byte value, int baud) {
    long packets = parser.packets();
    long faults = parser.faults();
    // The bytes that came behind this one in a burst each took their time on the wire.
    long byteNanos = 10_000_000_000L / baud;
    parser.accept(value, turns, nowNanos - bytesBehind * byteNanos, byteNanos);
    sincePacket = parser.packets() > packets ? 0 : sincePacket;
    if (parser.faults() > faults) {
      exchange.glitch();
    }
  }

  /** Whether not one byte has come for so long that the next turn can no longer be in time. */
  protected final boolean isSilent() {
    return sinceByte > patienceSeconds() - turnSeconds;
  }

  private void onTurn(Sweep turn) {
    boolean running = exchange.isReady() && !exchange.arming().isBarred();
    boolean steady = Math.abs(turn.count - lastCount) <= (running ? SNAGGED : STEADY) * lastCount;
    lastCount = turn.count;
    repeating = frozen.isRepeat(turn);
    double seconds = (turn.lastNanos - turn.firstNanos) / 1e9 * turn.count / (turn.count - 1);
    if (repeating || seconds > LONGEST_TURN_SECONDS || turn.lastNanos <= lastTurnNanos || !steady) {
      return;
    }
    turnSeconds = seconds;
    lastTurnNanos = turn.lastNanos;
    sinceTurn = 0;
    slot.put(turn);
    exchange.publish(NO_READINGS, turn.lastNanos);
    if (!exchange.isReady()) {
      exchange.ready(describe(turn));
    } else if (exchange.arming().isBarred()) {
      exchange.arming().clear();
    }
  }

  private String describe(Sweep turn) {
    int returns = 0;
    int nearest = 0;
    for (int i = 0; i < turn.count; i++) {
      if (turn.ranges[i] > OWN_PARTS_METERS) {
        nearest = returns++ == 0 || turn.ranges[i] < turn.ranges[nearest] ? i : nearest;
      }
    }
    String rate =
        String.format(
            Locale.ROOT,
            "%s, %.1f turns a second of %d points",
            model(),
            1 / turnSeconds,
            turn.count);
    if (returns == 0) {
      return rate + ". It sees nothing beyond 20 cm: is it covered, or far from any wall?";
    }
    return String.format(
        Locale.ROOT,
        "%s; %d return from beyond 20 cm, the nearest from %.2f m at %.0f° %s of ahead",
        rate,
        returns,
        turn.ranges[nearest],
        Math.abs(Math.toDegrees(turn.bearings[nearest])),
        turn.bearings[nearest] > 0 ? "left" : "right");
  }

  @Override
  public final boolean take(Sweep sweep) {
    return slot.take(sweep);
  }

  @Override
  public final void close() {
    link.close();
  }
}
