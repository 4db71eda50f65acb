package sidestep.bridge.internal.wheels;

import sidestep.bridge.internal.device.Stopwatch;

/**
 * Whether one wheel keeps to the speeds that a wheel with up to half a second of lag could have.
 */
final class Obedience {
  private static final double SLOWEST_LAG_SECONDS = 0.5;
  private static final double WINDOW_SECONDS = 0.1;
  private static final double PATIENCE_SECONDS = 0.3;

  // Many motors do not turn at all below a few cm/s, and few hold their speed to better than this
  // share.
  private static final double SLACK_SPEED = 0.03;
  private static final double SLACK_SHARE = 0.3;

  private final double metersPerCount;
  private final Stopwatch window = new Stopwatch();
  private double slowest;
  private double fastest;
  private double windowTravel;
  private double straySeconds;

  Obedience(double metersPerCount) {
    this.metersPerCount = metersPerCount;
  }

  void observe(double command, double travel, long nowNanos) {
    slowest = Math.min(slowest, command);
    fastest = Math.max(fastest, command);
    if (window.seconds(nowNanos) < WINDOW_SECONDS) {
      return;
    }
    double seconds = window.lap(nowNanos);
    double speed = (travel - windowTravel) / seconds;
    double slack =
        SLACK_SPEED + SLACK_SHARE * Math.max(-slowest, fastest) + metersPerCount / seconds;
    straySeconds = speed < slowest - slack || speed > fastest + slack ? straySeconds + seconds : 0;
    windowTravel = travel;
    double response = -Math.expm1(-seconds / SLOWEST_LAG_SECONDS);
    slowest += (command - slowest) * response;
    fastest += (command - fastest) * response;
  }

  boolean isBroken() {
    return straySeconds > PATIENCE_SECONDS;
  }
}
