package sidestep.bridge.internal.guard;

import java.util.concurrent.locks.LockSupport;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.device.TripleBuffer;

/** A thread that stops the motors when the control loop no longer visits the guard. */
public final class Watchdog implements AutoCloseable {
  private static final long CHECK_NANOS = 5_000_000;

  private final Guard guard;
  private final StopLatch latch;
  private final long patienceNanos;
  private final String reason;
  private volatile boolean closed;

  /** With no thread, for simulated time: call {@link #check} instead. */
  public Watchdog(Guard guard, StopLatch latch, long patienceNanos) {
    this.guard = guard;
    this.latch = latch;
    this.patienceNanos = patienceNanos;
    reason =
        "the control loop froze for over "
            + patienceNanos / 1_000_000
            + " ms; is the computer overloaded?";
  }

  /** It bites only after the guard's first command: until then nothing moves. */
  public static Watchdog start(Guard guard, StopLatch latch, long patienceNanos) {
    Watchdog watchdog = new Watchdog(guard, latch, patienceNanos);
    latch.watchedBy(watchdog::check);
    Thread thread = new Thread(watchdog::watch, "sidestep-watchdog");
    thread.setDaemon(true);
    thread.start();
    return watchdog;
  }

  public void check(long nowNanos) {
    long heartbeat = guard.heartbeatNanos();
    if (!closed
        && !latch.isStopped()
        && heartbeat != TripleBuffer.NEVER
        && nowNanos - heartbeat > patienceNanos) {
      latch.trip(reason);
    }
  }

  private void watch() {
    while (!closed) {
      check(System.nanoTime());
      LockSupport.parkNanos(CHECK_NANOS);
    }
  }

  @Override
  public void close() {
    closed = true;
  }
}
