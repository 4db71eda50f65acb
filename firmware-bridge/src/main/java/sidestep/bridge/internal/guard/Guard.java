package sidestep.bridge.internal.guard;

import java.util.Arrays;
import sidestep.bridge.internal.device.Motors;
import sidestep.bridge.internal.device.Slot;
import sidestep.bridge.internal.device.StopLatch;

/** The only way to a motor. Control thread only; allocates nothing. */
public final class Guard {
  private static final String NOT_FINITE =
      "the controller's command is not a finite number; check the equations and the cost";

  private final Envelope envelope;
  private final Motors motors;
  private final StopLatch latch;
  private final String stale;
  private final double[] lower;
  private final double[] upper;
  private final double[] maxRates;
  private final double[] target;
  private final double[] inForce;
  private volatile long lastNanos = Slot.NEVER;

  public Guard(Envelope envelope, Motors motors, StopLatch latch) {
    this.envelope = envelope;
    this.motors = motors;
    this.latch = latch;
    stale =
        "the sensors have been silent for over "
            + envelope.maxAgeNanos() / 1_000_000
            + " ms; check the cable and the robot's power";
    lower = envelope.limits().stream().mapToDouble(Envelope.Range::lower).toArray();
    upper = envelope.limits().stream().mapToDouble(Envelope.Range::upper).toArray();
    maxRates = envelope.maxRates().stream().mapToDouble(Double::doubleValue).toArray();
    target = new double[lower.length];
    inForce = new double[lower.length];
  }

  /**
   * Sends as much of a command as is safe, and says whether it sent a stop instead. A stop is
   * immediate: the slew limit does not apply.
   */
  public boolean apply(double[] wanted, long readingsNanos, long nowNanos) {
    if (readingsNanos < nowNanos - envelope.maxAgeNanos()) {
      latch.trip(stale);
    }
    for (double value : wanted) {
      if (!Double.isFinite(value)) {
        latch.trip(NOT_FINITE);
      }
    }
    boolean stopped = latch.isStopped();
    if (stopped) {
      Arrays.fill(inForce, 0);
    } else {
      saturate(wanted);
      slew(nowNanos);
    }
    lastNanos = nowNanos;
    motors.command(inForce, nowNanos);
    return stopped;
  }

  /** What the motors last got. It is a live view: do not write to it. */
  public double[] inForce() {
    return inForce;
  }

  /** When the loop last came by, or {@link Slot#NEVER}. Any thread. */
  long heartbeatNanos() {
    return lastNanos;
  }

  // Clipping two fast wheels one by one would make them equal and lose the turn. Scaling keeps it.
  // A one-sided limit cannot be met by scaling, so it alone is clipped.
  private void saturate(double[] wanted) {
    double excess = 1;
    for (int i = 0; i < wanted.length; i++) {
      double bound = wanted[i] > 0 ? upper[i] : lower[i];
      if (wanted[i] * bound > 0) {
        excess = Math.max(excess, wanted[i] / bound);
      }
    }
    for (int i = 0; i < wanted.length; i++) {
      target[i] = Math.max(lower[i], Math.min(upper[i], wanted[i] / excess));
    }
  }

  private void slew(long nowNanos) {
    // A late tick earns no larger step.
    long period = envelope.periodNanos();
    long elapsed = lastNanos < nowNanos - period ? period : nowNanos - lastNanos;
    double excess = 1;
    for (int i = 0; i < target.length; i++) {
      double change = Math.abs(target[i] - inForce[i]);
      if (change > excess * maxRates[i] * elapsed / 1e9) {
        excess = change / (maxRates[i] * elapsed / 1e9);
      }
    }
    for (int i = 0; i < target.length; i++) {
      inForce[i] = excess > 1 ? inForce[i] + (target[i] - inForce[i]) / excess : target[i];
    }
  }
}
