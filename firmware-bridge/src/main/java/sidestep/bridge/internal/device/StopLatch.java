package sidestep.bridge.internal.device;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The order to stop every motor. Any thread may give it, without blocking or allocating, and it
 * cannot be taken back: moving again takes a new run.
 */
public final class StopLatch {
  private final AtomicReference<@Nullable String> fault = new AtomicReference<>();
  private volatile boolean stopped;

  /** An ordinary stop. */
  public void stop() {
    stopped = true;
  }

  /** A safety stop. The first reason is the one that is kept. */
  public void trip(String reason) {
    fault.compareAndSet(null, reason);
    stopped = true;
  }

  public boolean isStopped() {
    return stopped;
  }

  /** Why it tripped, if it did. */
  public @Nullable String fault() {
    return fault.get();
  }
}
