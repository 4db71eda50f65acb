package sidestep.bridge.internal.device;

import org.jspecify.annotations.Nullable;

/**
 * A condition that disarms the robot and keeps it so while it lasts, as a pressed stop button does.
 * Any thread; allocates nothing.
 */
public final class Interlock {
  private final StopLatch latch;
  private volatile @Nullable String cause;

  Interlock(StopLatch latch) {
    this.latch = latch;
  }

  /** Says what is wrong now, or null if nothing is. That alone does not re-arm the robot. */
  public void set(@Nullable String reason) {
    cause = reason;
    if (reason != null) {
      latch.disarm(reason);
    }
  }

  @Nullable String cause() {
    return cause;
  }
}
