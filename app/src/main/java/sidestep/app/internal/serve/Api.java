package sidestep.app.internal.serve;

import com.google.gson.JsonObject;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import sidestep.app.internal.log.FlightLog;
import sidestep.app.internal.log.Orders;
import sidestep.app.internal.loop.Mailbox;
import sidestep.app.internal.loop.Order;
import sidestep.app.internal.scenario.OutsidePose;
import sidestep.app.internal.scenario.Robot;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.estimate.PoseFusion;

/** What each request does. Any thread but the control thread. */
final class Api {
  private static final long TAKE_MILLIS = 1000;

  /** Clocks differ a little, so a pose may seem to come from this far in the future. */
  private static final double SKEW_SECONDS = 0.05;

  private final Served run;
  private final Mailbox mailbox;
  private final Telemetry telemetry;
  private final AtomicLong ids = new AtomicLong();
  private final Semaphore planning = new Semaphore(1);
  private long postedId;

  Api(Served run, Mailbox mailbox, Telemetry telemetry) {
    this.run = run;
    this.mailbox = mailbox;
    this.telemetry = telemetry;
  }

  JsonObject goal(JsonObject body) throws InterruptedException {
    requireRunning();
    long id = ids.incrementAndGet();
    if (!planning.tryAcquire(TAKE_MILLIS, TimeUnit.MILLISECONDS)) {
      throw new Refusal(503, "the way to another goal is still being planned; try again");
    }
    try {
      post(Orders.goal(id, body, telemetry.state()));
    } finally {
      planning.release();
    }
    return taken(id);
  }

  JsonObject cancel() throws InterruptedException {
    long id = ids.incrementAndGet();
    post(Orders.cancel(id));
    return taken(id);
  }

  /** A goal that was overtaken while its way was planned must not undo a later cancel. */
  private void post(JsonObject event) {
    Order order = Orders.read(event, run.scenario());
    synchronized (this) {
      if (order.id() > postedId) {
        postedId = order.id();
        run.log().ifPresent(log -> log.event(event));
        mailbox.post(order);
      } else if (order.goal() != null) {
        throw new Refusal(409, "a later order has replaced this goal");
      }
    }
  }

  private JsonObject taken(long id) throws InterruptedException {
    telemetry.awaitOrder(id, TAKE_MILLIS);
    JsonObject answer = new JsonObject();
    answer.addProperty("id", id);
    return answer;
  }

  JsonObject stop() {
    boolean first = !run.latch().isStopped();
    run.latch().stop();
    if (first) {
      run.log().ifPresent(log -> log.event(FlightLog.newEvent("stop")));
    }
    JsonObject answer = new JsonObject();
    answer.addProperty("stopped", true);
    return answer;
  }

  JsonObject pose(JsonObject body) {
    long now = System.nanoTime();
    double unixSeconds = System.currentTimeMillis() / 1e3;
    requireRunning();
    Robot robot = run.scenario().robot();
    Table table = Settings.ofJson("request", "pose", body);
    double[] fix = OutsidePose.read(table, robot);
    if (table.find("age").isPresent() == table.find("unix_time").isPresent()) {
      throw table.error(
          "must say when it was true; give either its age or its unix_time, in seconds");
    }
    double age =
        table
            .find("age")
            .map(v -> v.quantity(Dimension.TIME))
            .orElseGet(
                () -> unixSeconds - table.require("unix_time", "0").quantity(Dimension.TIME));
    if (age < -SKEW_SECONDS || age > PoseFusion.OLDEST_SECONDS) {
      throw table.error(
          "is "
              + Value.plain(age)
              + " s old; it must be 0 to "
              + Value.plain(PoseFusion.OLDEST_SECONDS)
              + " s, so check that the two clocks agree");
    }
    if (run.onDevices()) {
      mailbox.post(fix, now - Math.round(Math.max(0, age) * 1e9));
    }
    JsonObject answer = new JsonObject();
    answer.addProperty("used", run.onDevices());
    return answer;
  }

  private void requireRunning() {
    if (run.latch().isStopped()) {
      throw new Refusal(409, "the robot has been stopped, and moving again takes a new run");
    }
  }
}
