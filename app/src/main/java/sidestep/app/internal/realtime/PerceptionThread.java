package sidestep.app.internal.realtime;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.OptionalDouble;
import java.util.concurrent.locks.LockSupport;
import sidestep.app.internal.loop.RobotIo;

/** Does a lidar's work on a thread of its own, so that no tick waits for it. */
final class PerceptionThread implements AutoCloseable {
  private static final long POLL_NANOS = 5_000_000;

  private volatile boolean closed;
  private volatile double share = Double.NaN;

  /** Takes over the work of a robot's perception, if it has any, and returns that robot. */
  RobotIo serving(RobotIo io) {
    io.perception()
        .detach()
        .ifPresent(
            work -> {
              Thread thread = new Thread(() -> repeat(work), "sidestep-lidar");
              thread.setDaemon(true);
              thread.setUncaughtExceptionHandler(
                  (dead, e) -> io.latch().trip("working through a scan failed: " + e));
              thread.start();
            });
    return io;
  }

  private void repeat(Runnable work) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long began = System.nanoTime();
    while (!closed) {
      work.run();
      LockSupport.parkNanos(POLL_NANOS);
      share = (double) threads.getCurrentThreadCpuTime() / (double) (System.nanoTime() - began);
    }
  }

  /** The share of one core that the work has taken; empty if there is none. */
  OptionalDouble share() {
    return Double.isNaN(share) ? OptionalDouble.empty() : OptionalDouble.of(share);
  }

  @Override
  public void close() {
    closed = true;
  }
}
