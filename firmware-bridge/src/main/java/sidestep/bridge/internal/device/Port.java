package sidestep.bridge.internal.device;

import java.util.concurrent.locks.LockSupport;

/** The thread of one device. If it is slow or stuck, readings go stale; no tick is late. */
public final class Port implements AutoCloseable {
  private static final long POLL_NANOS = 1_000_000;
  private static final long STOP_PATIENCE_MILLIS = 1500;

  private final Driver driver;
  private final StopLatch latch;
  private final Thread thread;

  private Port(Driver driver, StopLatch latch) {
    this.driver = driver;
    this.latch = latch;
    this.thread = new Thread(this::serve, "sidestep-port");
    thread.setDaemon(true);
  }

  public static Port start(Driver driver, StopLatch latch) {
    Port port = new Port(driver, latch);
    port.thread.start();
    return port;
  }

  /** Polls once, and turns any failure into a safety stop. */
  public static void poll(Driver driver, StopLatch latch, long nowNanos) {
    try {
      driver.poll(nowNanos);
    } catch (DeviceException e) {
      latch.trip(String.valueOf(e.getMessage()));
    } catch (RuntimeException | Error e) {
      latch.trip("the driver of " + driver.name() + " failed: " + e);
    }
  }

  /** Waits until the device is ready or the latch stops. A driver gives up on its own. */
  public void awaitReady() {
    while (!driver.isReady() && !latch.isStopped()) {
      LockSupport.parkNanos(POLL_NANOS);
    }
  }

  private void serve() {
    try {
      while (!driver.isFinished()) {
        poll(driver, latch, System.nanoTime());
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
