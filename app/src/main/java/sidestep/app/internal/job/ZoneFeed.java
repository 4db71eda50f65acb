package sidestep.app.internal.job;

import com.google.gson.JsonArray;
import sidestep.app.internal.area.ZoneTables;
import sidestep.app.internal.store.SavedZones;
import sidestep.app.internal.store.Store;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.bridge.internal.device.Interlock;
import sidestep.bridge.internal.device.StopLatch;

/**
 * Keeps the control thread's zones the same as those that are saved for the robot's map. A robot
 * whose zones cannot be read is stopped, since it would not know where it must not go.
 */
final class ZoneFeed {
  private final Store store;
  private final Dispatcher dispatcher;
  private final Interlock unreadable;
  private JsonArray posted = new JsonArray();

  ZoneFeed(Store store, Dispatcher dispatcher, StopLatch latch) {
    this.store = store;
    this.dispatcher = dispatcher;
    unreadable = latch.newInterlock();
  }

  /** It waits for the disk. */
  synchronized void refresh() {
    JsonArray drawn = new JsonArray();
    try {
      store.zones().all().stream()
          .filter(SavedZones.Entry::enabled)
          .forEach(each -> drawn.add(ZoneTables.json(each.zone())));
    } catch (StoreException e) {
      unreadable.set(e.getMessage());
      return;
    }
    if (!drawn.equals(posted)) {
      dispatcher.rezone(drawn);
      posted = drawn;
    }
    unreadable.set(null);
  }
}
