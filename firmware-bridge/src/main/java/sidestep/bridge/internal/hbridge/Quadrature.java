package sidestep.bridge.internal.hbridge;

import com.pi4j.io.gpio.digital.DigitalInput;

/** Counts every edge of a quadrature encoder. Pi4J reports each pin on a thread of its own. */
final class Quadrature {
  private boolean a;
  private boolean b;
  private long count;

  private Quadrature(boolean a, boolean b) {
    this.a = a;
    this.b = b;
  }

  static Quadrature on(DigitalInput pinA, DigitalInput pinB) {
    Quadrature counter = new Quadrature(pinA.isHigh(), pinB.isHigh());
    pinA.addListener(event -> counter.onA(event.state().isHigh()));
    pinB.addListener(event -> counter.onB(event.state().isHigh()));
    return counter;
  }

  // Going forward A leads: it changes to differ from B, and B then changes to match it.
  private synchronized void onA(boolean level) {
    count += level == a ? 0 : level != b ? 1 : -1;
    a = level;
  }

  private synchronized void onB(boolean level) {
    count += level == b ? 0 : level == a ? 1 : -1;
    b = level;
  }

  synchronized long count() {
    return count;
  }
}
