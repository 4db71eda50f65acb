package sidestep.bridge.internal.wheels;

import java.util.List;
import java.util.Locale;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.device.Slot;
import sidestep.bridge.internal.device.Stopwatch;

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
  private final Exchange exchange = new Exchange(2, 2);
  private final WrappingCounter[] counters;
  private final Obedience[] obedience;
  private final Stopwatch sinceCounts = new Stopwatch();
  private final Stopwatch sinceCharged = new Stopwatch();
  private final double[] speeds = new double[2];
  private final double[] travel = new double[2];
  private long commandNanos = Slot.NEVER;

  public Wheels(WheelSpec spec, int counterBits) {
    this.spec = spec;
    counters =
        new WrappingCounter[] {new WrappingCounter(counterBits), new WrappingCounter(counterBits)};
    obedience =
        new Obedience[] {
          new Obedience(spec.metersPerCount()), new Obedience(spec.metersPerCount())
        };
  }

  public Exchange exchange() {
    return exchange;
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

  /** The commanded speed of a wheel, where 0 is the left one. */
  public double speed(int wheel) {
    return speeds[wheel];
  }

  public double travel(int wheel) {
    return travel[wheel];
  }

  /** The command for one of the device's channels, in m/s. */
  public double channelSpeed(int channel) {
    int wheel = spec.motors().channel(channel);
    return spec.motors().sign(wheel) * speeds[wheel];
  }

  public double channelCountsPerSecond(int channel) {
    return channelSpeed(channel) / spec.metersPerCount();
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
      travel[wheel] =
          spec.encoders().sign(wheel)
              * counters[channel].update(channel == 0 ? first : second)
              * spec.metersPerCount();
      obedience[wheel].observe(speeds[wheel], travel[wheel], nowNanos);
    }
    exchange.publish(travel, nowNanos);
    return true;
  }

  public boolean watchesBattery() {
    return spec.leastVolts() > 0;
  }

  /**
   * Throws if the battery starts low, or stays low for longer than it sags under load. A reading of
   * 0 is none.
   */
  public void requireCharge(double volts, long nowNanos) {
    if (volts >= spec.leastVolts() || volts == 0) {
      sinceCharged.mark(nowNanos);
    } else if (sinceCharged.hasRun(nowNanos, SAG_MILLIS)) {
      throw new DeviceException(
          String.format(Locale.ROOT, "the battery is low, at %.1f V; charge it", volts));
    }
  }

  public boolean disobey() {
    return spec.supervised() && (obedience[0].isBroken() || obedience[1].isBroken());
  }

  /** Throws if a wheel has not followed its commands. */
  public void requireObedience() {
    if (disobey()) {
      throw new DeviceException(
          "the "
              + (obedience[0].isBroken() ? "left" : "right")
              + " wheel does not follow its commands; free it and check its power, or test the"
              + " wiring: sidestep check --move");
    }
  }
}
