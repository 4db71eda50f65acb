package sidestep.app.internal.job;

import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import sidestep.bridge.internal.device.StopLatch;

/** Where jobs think in real time. One that fails stops the robot. */
public final class JobThread {
  private JobThread() {}

  public static Executor of(StopLatch latch) {
    return Executors.newSingleThreadExecutor(
        work -> {
          Thread thread = new Thread(work, "sidestep-job");
          thread.setDaemon(true);
          thread.setUncaughtExceptionHandler((dead, e) -> latch.trip("its job failed: " + e));
          return thread;
        });
  }
}
