package sidestep.bridge.internal.drive.wheels;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.device.TripleBuffer;

/**
 * The part that all drivers of two wheels share. The exchange reads the left and right travel in m
 * and takes their speeds in m/s; a driver sees its own two channels and raw counts.
 */
public final class Wheels {
  public static final List<String> READINGS = List.of("left_travel", "right_travel");

  /** Readings can come in a burst, so their spacing understates the time between them. */
  private static final double BURST_SECONDS = 0.03;

  private static final double LEAST_TOP_SPEED = 0.5;
  private static final long SAG_MILLIS = 800;

  private final WheelSpec spec;
  private final Exchange exchange;
  private final WrappingCounter[] counters;
  private final WheelTrackingMonitor[] monitors = new WheelTrackingMonitor[2];
  private final Stopwatch sinceCounts = new Stopwatch();
  private final Stopwatch sinceCharged = new Stopwatch();
  private final double[] speeds = new double[2];
  private final double[] travel = new double[2];
  private long commandNanos = TripleBuffer.NEVER;

  public Wheels(Exchange exchange, WheelSpec spec, int counterBits) {
    this.exchange = exchange;
    this.spec = spec;
    counters =
        new WrappingCounter[] {new WrappingCounter(counterBits), new WrappingCounter(counterBits)};
    resetMonitors();
  }

  private void resetMonitors() {
    Arrays.setAll(
        monitors, wheel -> new WheelTrackingMonitor(spec.metersPerCount(), spec.topSpeed()));
  }

  /** Takes up the newest command, and says whether it is a new one. */
  public boolean takeCommand() {
    long before = commandNanos;
    commandNanos = exchange.latestCommand(speeds);
    double excess =
        Math.max(1, Math.max(Math.abs(speeds[0]), Math.abs(speeds[1])) / spec.topSpeed());
    speeds[0] /= excess;
    speeds[1] /= excess;
    return commandNanos != before;
  }

  /** Takes the command as zero until the next is taken, for a drive that will not obey it. */
  public void dropCommand() {
    Arrays.fill(speeds, 0);
  }

  /** Whether both wheels are commanded to stand still. */
  public boolean isResting() {
    return speeds[0] == 0 && speeds[1] == 0;
  }

  /**
   * The speed to ask of a wheel, where 0 is the left one. It is the command, except that a wheel
   * that is stuck is asked for more until its first count.
   */
  public double speed(int wheel) {
    return spec.supervised() && !isResting()
        ? monitors[wheel].target(speeds[wheel])
        : speeds[wheel];
  }

  public double travel(int wheel) {
    return travel[wheel];
  }

  /** The command for one of the device's channels, in m/s. */
  public double channelSpeed(int channel) {
    int wheel = spec.motors().channel(channel);
    return spec.motors().sign(wheel) * speed(wheel);
  }

  public double channelCountsPerSecond(int channel) {
    return channelSpeed(channel) / spec.metersPerCount();
  }

  /**
   * Tells the duties that the two channels' motors have, from −1 to 1. A driver that cannot know
   * them never calls this, and its faults take longer to find.
   */
  public void setDuties(double first, double second) {
    for (int wheel = 0; wheel < 2; wheel++) {
      monitors[wheel].setDuty(
          spec.motors().sign(wheel) * (spec.motors().channel(wheel) == 0 ? first : second));
    }
  }

  /** Publishes the two channels' raw counts, unless no wheel could have got there. */
  public boolean publish(long first, long second, long nowNanos) {
    long jump =
        Math.max(Math.abs(counters[0].distanceTo(first)), Math.abs(counters[1].distanceTo(second)));
    double possible =
        2
            * Math.max(LEAST_TOP_SPEED, spec.topSpeed())
            * (sinceCounts.seconds(nowNanos) + BURST_SECONDS);
    if ((jump - 1) * spec.metersPerCount() > possible) {
      exchange.glitch();
      return false;
    }
    sinceCounts.mark(nowNanos);
    for (int wheel = 0; wheel < 2; wheel++) {
      int channel = spec.encoders().channel(wheel);
      long count =
          spec.encoders().sign(wheel) * counters[channel].update(channel == 0 ? first : second);
      travel[wheel] = count * spec.metersPerCount();
      // A robot that is disarmed may be pushed.
      if (!exchange.arming().isDisarmed()) {
        monitors[wheel].observe(speeds[wheel], isResting(), count, nowNanos);
      }
    }
    exchange.publish(travel, nowNanos);
    return true;
  }

  /**
   * Throws if the battery starts low, or stays low for longer than it sags under load. A reading of
   * 0 is none.
   */
  public void requireCharge(double volts, long nowNanos) {
    exchange.volts(volts == 0 ? Double.NaN : volts);
    if (volts >= spec.leastVolts() || volts == 0) {
      sinceCharged.mark(nowNanos);
    } else if (sinceCharged.hasRun(nowNanos, SAG_MILLIS)) {
      throw new DeviceException(
          String.format(Locale.ROOT, "the battery is low, at %.1f V; charge it", volts));
    }
  }

  /** Whether a wheel has not followed its commands. */
  public boolean hasTrackingFault() {
    return spec.supervised() && (monitors[0].hasTripped() || monitors[1].hasTripped());
  }

  /**
   * Stops the robot if a wheel has not followed its commands. One that was held back can be freed
   * and the robot re-armed. One that runs away is miswired, and ends the run.
   */
  public void requireTracking() {
    if (hasTrackingFault()) {
      int wheel = monitors[0].hasTripped() ? 0 : 1;
      String reason =
          "the "
              + (wheel == 0 ? "left" : "right")
              + " wheel does not follow its commands"
              + (monitors[wheel].showsNoMotion()
                  ? ": it is driven, and its encoder shows no motion"
                  : "")
              + "; free it and check its power, or test the wiring: sidestep check --move";
      if (monitors[0].showsRunaway() || monitors[1].showsRunaway()) {
        throw new DeviceException(reason);
      }
      exchange.arming().disarm(reason);
      resetMonitors();
    }
  }
}
