package sidestep.app.internal.serve;

import sidestep.app.internal.settings.Value;

/** A bound on how often something is asked, which allows a second's worth at once. */
final class Allowance {
  private final double perSecond;
  private double left;
  private long lastNanos = System.nanoTime();

  Allowance(double perSecond) {
    this.perSecond = perSecond;
    left = perSecond;
  }

  /** An infinite allowance takes no lock. */
  void spend() {
    if (Double.isFinite(perSecond)) {
      spendOne();
    }
  }

  private synchronized void spendOne() {
    long now = System.nanoTime();
    left = Math.min(perSecond, left + perSecond * (now - lastNanos) / 1e9);
    lastNanos = now;
    if (left < 1) {
      throw new Refusal(
          429, "too many requests; send at most " + Value.plain(perSecond) + " of these a second");
    }
    left--;
  }
}
