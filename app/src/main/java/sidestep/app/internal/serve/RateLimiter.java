package sidestep.app.internal.serve;

import sidestep.app.internal.settings.Value;

/** A token bucket that bounds how often something is asked, and allows a second's worth at once. */
final class RateLimiter {
  private final double perSecond;
  private double tokens;
  private long lastNanos = System.nanoTime();

  RateLimiter(double perSecond) {
    this.perSecond = perSecond;
    tokens = perSecond;
  }

  /** An infinite rate takes no lock. */
  void acquire() {
    if (Double.isFinite(perSecond)) {
      takeToken();
    }
  }

  private synchronized void takeToken() {
    long now = System.nanoTime();
    tokens = Math.min(perSecond, tokens + perSecond * (now - lastNanos) / 1e9);
    lastNanos = now;
    if (tokens < 1) {
      throw new Refusal(
          429, "too many requests; send at most " + Value.plain(perSecond) + " of these a second");
    }
    tokens--;
  }
}
