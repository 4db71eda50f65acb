package sidestep.app.internal.job;

import com.google.gson.JsonObject;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import sidestep.app.internal.log.FlightLog;
import sidestep.app.internal.realtime.Mailbox;
import sidestep.app.internal.scenario.OrderReader;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.navigation.navigator.Order;

/**
 * Numbers a run's orders, plans them, logs them and posts them, whoever they are from. Any thread
 * but the control thread.
 */
public final class Dispatcher {
  private final Scenario scenario;
  private final Mailbox mailbox;
  private final Optional<FlightLog> log;
  private final AtomicLong ids = new AtomicLong();
  private volatile long postedId;
  private long overtakenId;

  public Dispatcher(Scenario scenario, Optional<FlightLog> log) {
    this.scenario = scenario;
    this.log = log;
    mailbox = new Mailbox(scenario.robot());
  }

  /** The run must obey it. */
  public Mailbox mailbox() {
    return mailbox;
  }

  /** Take it when an order is given, and before any slow work on that. */
  public long nextId() {
    return ids.incrementAndGet();
  }

  public long postedId() {
    return postedId;
  }

  /** Refuses the goals that are still being planned, which must not undo what came after them. */
  public synchronized void overtake() {
    overtakenId = ids.get();
  }

  /**
   * Plans an event of {@link Orders}, and says whether it was posted. It is not, if a later order
   * has come meanwhile. {@code check} runs just before a goal is posted, and may throw.
   */
  public boolean post(JsonObject event, Runnable check) {
    Order order = OrderReader.read(event, scenario);
    synchronized (this) {
      if (order.id() <= (order.cancels() ? postedId : Math.max(postedId, overtakenId))) {
        return false;
      } else if (!order.cancels()) {
        check.run();
      }
      postedId = order.id();
      log.ifPresent(open -> open.event(event));
      mailbox.post(order);
      return true;
    }
  }
}
