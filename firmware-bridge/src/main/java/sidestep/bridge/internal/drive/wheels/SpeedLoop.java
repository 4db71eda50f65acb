package sidestep.bridge.internal.drive.wheels;

/**
 * Holds one wheel at a speed: feed-forward, and PI on the error. The gains are in units of the free
 * speed, so one set suits any motor.
 */
final class SpeedLoop {
  private static final double PROPORTIONAL = 1.5;
  private static final double INTEGRAL_PER_SECOND = 15;

  /** A late update integrates no more than this, since one long step would overshoot. */
  private static final double LONGEST_STEP_SECONDS = 0.04;

  /** One count of a coarse encoder may change the duty by no more than this through either gain. */
  private static final double LARGEST_KICK = 0.15;

  private final double freeSpeed;
  private final double integralGain;
  private final double filterSeconds;
  private double lastTravel;
  private double smoothSpeed;
  private double integral;

  SpeedLoop(double freeSpeed, double metersPerCount) {
    this.freeSpeed = freeSpeed;
    double countSeconds = metersPerCount / freeSpeed;
    integralGain = Math.min(INTEGRAL_PER_SECOND, LARGEST_KICK / countSeconds);
    filterSeconds = PROPORTIONAL * countSeconds / LARGEST_KICK;
  }

  /** The duty from −1 to 1. */
  double update(double command, double travel, double seconds) {
    double speed = seconds > 0 ? (travel - lastTravel) / seconds : 0;
    lastTravel = travel;
    smoothSpeed += (speed - smoothSpeed) * Math.min(1, seconds / filterSeconds);
    if (command == 0) {
      integral = 0;
      return 0;
    }
    double error = command - speed;
    double duty = (command + PROPORTIONAL * (command - smoothSpeed) + integral) / freeSpeed;
    // Anti-windup: at full duty, the integral may only fall.
    if (Math.abs(duty) < 1 || duty * error < 0) {
      integral += integralGain * error * Math.min(seconds, LONGEST_STEP_SECONDS);
    }
    return Math.max(-1, Math.min(1, duty));
  }
}
