package sidestep.bridge.internal.emulation;

import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/**
 * A battery and its charger. Its voltage falls with its charge, sags under load and takes seconds
 * to recover. The charger takes a moment to start, and now and then a dirty contact fails until the
 * robot has left it and come back. Any thread.
 */
public final class EmulatedBattery {
  /** At this charge it rests at its nominal voltage. */
  public static final double USUAL_CHARGE = 0.9;

  public static final double USUAL_SECONDS = 7200;

  /** The share of the driving current that the robot draws at rest. */
  private static final double IDLE = 0.25;

  // Shares of the nominal voltage.
  private static final double SLOPE = 0.13;
  private static final double SAG = 0.02;
  private static final double LIFT = 0.04;

  /** Below this charge the voltage collapses, and above the other the charger tapers off. */
  private static final double KNEE = 0.05;

  private static final double TAPER = 0.9;
  private static final double RECOVERY_SECONDS = 1;
  private static final double HANDSHAKE_SECONDS = 0.5;
  private static final double DIRTY = 0.05;
  private static final long STEP_NANOS = 10_000_000;

  private final BooleanSupplier onCharger;
  private final double runSeconds;
  private final double chargeSeconds;
  private final SplittableRandom random;
  private double charge;
  private double offset;
  private double contactSeconds;
  private boolean started;
  private long nanos;

  /**
   * {@code runSeconds} of driving empty a full one, and about {@code chargeSeconds} fill it again.
   */
  public EmulatedBattery(
      BooleanSupplier onCharger,
      double charge,
      double runSeconds,
      double chargeSeconds,
      long seed) {
    this.onCharger = onCharger;
    this.charge = charge;
    this.runSeconds = runSeconds;
    this.chargeSeconds = chargeSeconds;
    random = new SplittableRandom(seed);
  }

  /** One that is never near a charger. */
  public EmulatedBattery() {
    this(() -> false, USUAL_CHARGE, USUAL_SECONDS, USUAL_SECONDS, 0);
  }

  /** Lets time pass. It charges only while the robot {@code accepts} that. */
  public synchronized void advanceTo(long nowNanos, boolean driven, boolean accepts) {
    if (!started) {
      started = true;
      nanos = nowNanos;
      contactSeconds = onCharger.getAsBoolean() ? HANDSHAKE_SECONDS : 0;
    }
    double step = STEP_NANOS / 1e9;
    for (; nowNanos - nanos >= STEP_NANOS; nanos += STEP_NANOS) {
      if (!onCharger.getAsBoolean()) {
        contactSeconds = 0;
      } else {
        contactSeconds +=
            contactSeconds == 0 && random.nextDouble() < DIRTY ? Double.NEGATIVE_INFINITY : step;
      }
      boolean charging = accepts && hasContact();
      double rate =
          charging
              ? Math.min(1, (1 - charge) / (1 - TAPER)) / chargeSeconds
              : -(driven ? 1 : IDLE) / runSeconds;
      charge = Math.max(0, charge + rate * step);
      offset += ((charging ? LIFT : driven ? -SAG : 0) - offset) * step / RECOVERY_SECONDS;
    }
  }

  /** Whether the charger's voltage is on the robot's contacts. */
  public synchronized boolean hasContact() {
    return contactSeconds >= HANDSHAKE_SECONDS;
  }

  public synchronized double charge() {
    return charge;
  }

  public synchronized double volts(double nominal) {
    return nominal
        * (1 + SLOPE * (charge - USUAL_CHARGE) - SLOPE * Math.max(0, 1 - charge / KNEE) + offset);
  }
}
