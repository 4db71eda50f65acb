package sidestep.app.internal.job;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import sidestep.app.internal.log.FlightLog;
import sidestep.app.internal.log.Orders;
import sidestep.app.internal.realtime.Mailbox;
import sidestep.app.internal.scenario.OrderReader;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.navigation.navigator.Order;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.zone.Zones;

/**
 * Numbers a run's orders, plans them, logs them and posts them, whoever they are from. Any thread
 * but the control thread.
 */
public final class Dispatcher {
  private final Scenario scenario;
  private final Mailbox mailbox;
  private final Optional<FlightLog> log;
  private final AtomicLong ids = new AtomicLong();
  private final Function<double[], Optional<Waypoint>> wayOff;
  private volatile Zones zones;
  private long rezonings;
  private volatile long postedId;
  private long overtakenId;
  private volatile long interruptions;

  /** {@code wayOff} gives where a robot in a state must drive first, if it is on its charger. */
  Dispatcher(
      Scenario scenario, Optional<FlightLog> log, Function<double[], Optional<Waypoint>> wayOff) {
    this.wayOff = wayOff;
    zones = scenario.task().world().zones();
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
   * Overtakes for a person who pauses, cancels or drives, once {@code first} has held or ended the
   * job.
   */
  public synchronized void interrupt(Runnable first) {
    first.run();
    overtake();
    interruptions = interruptions + 1;
  }

  /** Take it when a request arrives, for {@link #unlessInterrupted}. */
  public long interruptions() {
    return interruptions;
  }

  /**
   * Begins what was asked for, unless a person has interrupted since there were so many {@link
   * #interruptions}.
   */
  public synchronized <T> Optional<T> unlessInterrupted(long since, Supplier<T> begin) {
    return since == interruptions ? Optional.of(begin.get()) : Optional.empty();
  }

  /**
   * Plans an event of {@link Orders}, and says whether it was posted. It is not, if a later order
   * has come meanwhile. {@code check} runs just before it is posted, and may throw.
   */
  public boolean post(JsonObject event, Runnable check) {
    boolean isGoal = event.has("from");
    if (event.get("from") instanceof JsonArray from && !event.has("bay")) {
      wayOff
          .apply(from.asList().stream().mapToDouble(JsonElement::getAsDouble).toArray())
          .ifPresent(first -> event.add("leave", Orders.waypoint(first)));
    }
    while (true) {
      Zones plannedUnder = zones;
      Order order = OrderReader.read(event, scenario, plannedUnder);
      synchronized (this) {
        if (order.id() <= (isGoal ? Math.max(postedId, overtakenId) : postedId)) {
          return false;
        } else if (plannedUnder.equals(zones)) {
          check.run();
          postedId = order.id();
          log.ifPresent(open -> open.event(event));
          mailbox.post(order);
          return true;
        }
      }
    }
  }

  /** Those in force, or about to be. */
  public Zones zones() {
    return zones;
  }

  /**
   * Puts some zones in force beside the files' own. Each is an object with the keys of its table.
   */
  synchronized void rezone(JsonArray drawn) {
    JsonObject event = Orders.zones(++rezonings, drawn);
    Order.Rezone change = (Order.Rezone) OrderReader.read(event, scenario, zones);
    zones = change.zones();
    log.ifPresent(open -> open.event(event));
    mailbox.post(change);
  }
}
