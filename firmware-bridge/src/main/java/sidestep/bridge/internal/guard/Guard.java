package sidestep.bridge.internal.guard;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sidestep.bridge.internal.device.Motors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.device.TripleBuffer;

/** The only way to a motor. Control thread only; allocates nothing. */
public final class Guard {
  private static final String NOT_FINITE =
      "the controller's command is not a finite number; check the equations and the cost";

  /** Works out two motors' duties from a command. Control thread; allocates nothing. */
  public interface DutyLaw {
    double[] duties(double[] command);

    /** The command that some duties stand for. */
    double[] command(double[] duties);
  }

  private final CommandLimits envelope;
  private final @Nullable DutyLaw dutyLaw;
  private final Motors motors;
  private final StopLatch latch;
  private final String stale;
  private final SlewLimiter limiter;
  private final double[] inForce;
  private final double[] mixed;
  private volatile long lastNanos = TripleBuffer.NEVER;

  public Guard(CommandLimits envelope, Motors motors, StopLatch latch) {
    this(envelope, motors, latch, null);
  }

  /** With a {@code dutyLaw}, the motors take duties. */
  public Guard(CommandLimits envelope, Motors motors, StopLatch latch, @Nullable DutyLaw dutyLaw) {
    this.dutyLaw = dutyLaw;
    this.envelope = envelope;
    this.motors = motors;
    this.latch = latch;
    stale =
        "the sensors have been silent for over "
            + envelope.maxAgeNanos() / 1_000_000
            + " ms; check the cable and the robot's power";
    limiter = new SlewLimiter(envelope);
    inForce = new double[envelope.limits().size()];
    mixed = new double[dutyLaw == null ? envelope.mix().size() : 2];
  }

  /**
   * Sends as much of a command as is safe, and says whether it sent a stop instead. A stop is
   * immediate: the slew limit does not apply.
   */
  public boolean apply(double[] wanted, long readingsNanos, long nowNanos) {
    latch.checkWatchdog(nowNanos);
    if (readingsNanos < nowNanos - envelope.maxAgeNanos()) {
      latch.trip(stale);
    }
    requireFinite(wanted);
    boolean stopped = latch.isStopped();
    if (stopped) {
      Arrays.fill(inForce, 0);
    } else {
      // A late tick earns no larger step.
      long period = envelope.periodNanos();
      limiter.move(inForce, wanted, lastNanos < nowNanos - period ? period : nowNanos - lastNanos);
    }
    lastNanos = nowNanos;
    mix();
    motors.command(mixed.length > 0 ? mixed : inForce, nowNanos);
    return stopped;
  }

  private void mix() {
    if (dutyLaw == null) {
      for (int motor = 0; motor < mixed.length; motor++) {
        mixed[motor] = limiter.mixed(motor, inForce);
      }
      return;
    }
    // A duty may depend on the state, and so need not be zero when the command is.
    double[] duties = dutyLaw.duties(inForce);
    requireFinite(duties);
    for (int motor = 0; motor < mixed.length; motor++) {
      mixed[motor] = Math.max(-1, Math.min(1, duties[motor]));
    }
    // The estimator must know of the command that the motors could deliver.
    double[] delivered = Arrays.equals(mixed, duties) ? inForce : dutyLaw.command(mixed);
    requireFinite(delivered);
    if (latch.isStopped() || latch.isDisarmed()) {
      Arrays.fill(mixed, 0);
    } else {
      System.arraycopy(delivered, 0, inForce, 0, inForce.length);
    }
  }

  private void requireFinite(double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        latch.trip(NOT_FINITE);
      }
    }
  }

  /** Drops an input to zero at once, as a stop does. The next command slews from there. */
  public void cut(int input) {
    inForce[input] = 0;
  }

  /** The last command as it was let through. It is a live view: do not write to it. */
  public double[] inForce() {
    return inForce;
  }

  /** When the loop last came by, or {@link TripleBuffer#NEVER}. Any thread. */
  long heartbeatNanos() {
    return lastNanos;
  }
}
