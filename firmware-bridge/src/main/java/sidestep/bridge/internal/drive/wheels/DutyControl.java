package sidestep.bridge.internal.drive.wheels;

import java.util.Arrays;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.device.TripleBuffer;

/**
 * Gives the duties of a drive that has no speed loops of its own. Its commands are speeds, or the
 * duties themselves if it is {@code direct}. Port thread only.
 */
public final class DutyControl {
  /** How often the speed loops should run. */
  public static final long LOOP_MILLIS = 20;

  private final Wheels wheels;
  private final Exchange exchange;
  private final Wiring motors;
  private final boolean direct;
  private final SpeedLoop[] loops = new SpeedLoop[2];
  private final Stopwatch lap = new Stopwatch();
  private final double[] commands = new double[2];
  private final double[] duties = new double[2];
  private long commandNanos = TripleBuffer.NEVER;

  /** {@code freeSpeed} is the rim speed at full duty, in m/s. */
  public DutyControl(
      Exchange exchange, Wheels wheels, WheelSpec spec, double freeSpeed, boolean direct) {
    this.exchange = exchange;
    this.wheels = wheels;
    this.direct = direct;
    motors = spec.motors();
    Arrays.setAll(loops, wheel -> new SpeedLoop(freeSpeed, spec.metersPerCount()));
  }

  /** Takes up a duty that has just been commanded, and says whether there is one. */
  public boolean takeDirectCommand() {
    if (!direct) {
      return false;
    }
    long before = commandNanos;
    commandNanos = exchange.latestCommand(commands);
    for (int wheel = 0; wheel < 2; wheel++) {
      duties[motors.channel(wheel)] = motors.sign(wheel) * commands[wheel];
    }
    return commandNanos != before;
  }

  /** Runs the speed loops on the wheels' command, and on their counts of a time. */
  public void runLoops(long countedNanos) {
    if (direct) {
      return;
    }
    wheels.requireTracking();
    double seconds = lap.lap(countedNanos);
    for (int wheel = 0; wheel < 2; wheel++) {
      duties[motors.channel(wheel)] =
          motors.sign(wheel)
              * loops[wheel].update(wheels.speed(wheel), wheels.travel(wheel), seconds);
    }
    wheels.setDuties(duties[0], duties[1]);
  }

  /** From −1 to 1. */
  public double duty(int channel) {
    return duties[channel];
  }
}
