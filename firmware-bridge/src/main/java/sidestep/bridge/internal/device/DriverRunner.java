package sidestep.bridge.internal.device;

import java.util.concurrent.locks.LockSupport;

/**
 * Serves one driver, on a thread of its own or by {@link #poll} in simulated time. If it is slow or
 * stuck, readings go stale; no tick is late.
 */
public final class DriverRunner implements AutoCloseable {
  /** The stop is said several times, in case a byte of it is lost. */
  public static final int LAST_ROUND = 3;

  private static final long POLL_NANOS = 1_000_000;
  private static final long ROUND_MILLIS = 15;
  private static final long STOP_PATIENCE_MILLIS = 1500;

  private final Driver driver;
  private final StopLatch latch;
  private final String label;
  private final Stopwatch sinceRound = new Stopwatch();
  private final Thread thread;
  private volatile int round;
  private volatile boolean stopSent;

  public DriverRunner(Driver driver, StopLatch latch) {
    this(driver, latch, "");
  }

  /** The label goes before its faults, to tell it from a like device. */
  public DriverRunner(Driver driver, StopLatch latch, String label) {
    this.label = label;
    this.driver = driver;
    this.latch = latch;
    driver.exchange().join(new Arming(latch, label));
    thread = new Thread(this::serve, "sidestep: " + driver.name());
  }

  public DriverRunner start() {
    thread.setDaemon(true);
    thread.start();
    return this;
  }

  /** Polls the driver, or stops it once the latch says so. Any failure is a safety stop. */
  public void poll(long nowNanos) {
    try {
      latch.checkWatchdog(nowNanos);
      if (!latch.isStopped()) {
        driver.poll(nowNanos);
      } else if (!isFinished() && sinceRound.isDue(nowNanos, ROUND_MILLIS)) {
        int current = round;
        round = current + 1;
        driver.stop(current);
        stopSent = true;
      }
    } catch (DeviceException e) {
      latch.trip(label + e.getMessage());
    } catch (RuntimeException | Error e) {
      latch.trip("the driver of " + driver.name() + " failed: " + e);
    }
  }

  public boolean isFinished() {
    return round > LAST_ROUND;
  }

  /** Whether a round of the stop went out without an error. */
  public boolean isStopSent() {
    return stopSent;
  }

  private void serve() {
    try {
      while (!isFinished()) {
        poll(System.nanoTime());
        LockSupport.parkNanos(POLL_NANOS);
      }
    } finally {
      driver.close();
    }
  }

  /** Stops the device and waits for the command to have left. */
  @Override
  public void close() {
    latch.stop();
    if (thread.getState() == Thread.State.NEW) {
      start();
    }
    try {
      thread.join(STOP_PATIENCE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (thread.isAlive()) {
      latch.trip(
          "could not send the stop to "
              + driver.name()
              + ": its port is blocked. Switch the robot off");
    }
  }
}
