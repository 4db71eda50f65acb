package sidestep.app.internal.serve;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.geo.Geodetic;
import sidestep.app.internal.hardware.GnssTable;
import sidestep.app.internal.job.Dispatcher;
import sidestep.app.internal.log.Orders;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.scenario.PathTable;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.store.Places;
import sidestep.app.internal.store.Shelf;
import sidestep.app.internal.store.Store;

/**
 * The orders: goal, route and cancel. No method blocks; a way is planned on a thread of its own.
 */
final class Api {
  private static final long TURN_MILLIS = 1000;

  /**
   * An order that has waited this long for the robot lapses, so that it does not set off hours
   * later.
   */
  private static final long LAPSE_NANOS = 60_000_000_000L;

  /** A goal as it was asked for, and with a place's coordinates for its name. */
  private record Sent(long id, JsonObject body, JsonObject goal) {}

  private final Served run;
  private final Dispatcher dispatcher;
  private final Telemetry telemetry;
  private final TickWaits waits;
  private final Store store;

  private final int orderColumn;

  private final boolean searches;
  volatile boolean awaitsDevice;
  private volatile long takenId;
  private volatile @Nullable Sent latest;

  Api(Served run, Telemetry telemetry, TickWaits waits) {
    store = run.store();
    this.run = run;
    searches = run.scenario().starts().isAnywhere(run.scenario().starts().nominal());
    dispatcher = run.dispatcher();
    this.telemetry = telemetry;
    this.waits = waits;
    orderColumn = Row.of(run.scenario().model()).at(Row.Column.ORDER);
  }

  /** Notes which order the loop has reached. */
  void take(double[] row) {
    takenId = (long) row[orderColumn];
  }

  /** Whether the loop has taken every order that was posted. */
  boolean areTaken() {
    return takenId >= dispatcher.postedId();
  }

  /**
   * Holds any job, and refuses the goals that are still being planned, which must not undo what
   * came after them.
   */
  void overtake() {
    dispatcher.interrupt(run.jobs().runner()::hold);
  }

  /**
   * Until its devices are open, and any first search is over, a robot does not know where it is.
   * One whose pose has just been set takes a moment too.
   */
  CompletableFuture<Boolean> started() {
    long began = System.nanoTime();
    BooleanSupplier starting = () -> telemetry.status().equals("starting");
    return waits
        .eventually(() -> !starting.getAsBoolean() || System.nanoTime() - began > LAPSE_NANOS)
        .thenCompose(
            unused -> {
              if (starting.getAsBoolean()) {
                throw new Refusal(
                    409, "the robot has not started: " + telemetry.notice().orElse("try again"));
              }
              return waits.until(telemetry::isPlaced);
            });
  }

  /** Takes a request's body, and the count for {@link #inTurn}. */
  interface Request extends BiFunction<JsonObject, Long, CompletableFuture<JsonObject>> {}

  /** An order is planned from where the robot is, so it waits until that is known. */
  CompletableFuture<JsonObject> whenReady(CompletableFuture<JsonObject> body, Request order) {
    long turn = dispatcher.interruptions();
    return body.thenCombine(
            searches || awaitsDevice ? started() : CompletableFuture.completedFuture(true),
            (read, placed) -> read)
        .thenCompose(read -> order.apply(read, turn));
  }

  /** Begins an order, unless a pause or a cancel has come since it was asked for. */
  <T> T inTurn(long interruptions, Supplier<T> order) {
    Optional<String> coarse =
        telemetry
            .fix()
            .flatMap(fix -> GnssTable.refusal(fix.error(), run.scenario().task().tolerance()));
    if (coarse.isPresent()) {
      throw new Refusal(409, coarse.get());
    }
    return dispatcher
        .unlessInterrupted(interruptions, order)
        .orElseThrow(() -> new Refusal(409, "a later order has replaced this one"));
  }

  CompletableFuture<JsonObject> goal(JsonObject body, Executor planner) {
    return plan(
        id -> {
          JsonObject goal = located(body);
          latest = new Sent(id, body, goal);
          return Orders.goal(id, goal, telemetry.state(), telemetry.input());
        },
        planner);
  }

  /** Sends the robot to its place again, if that has moved with the map. It reads the disk. */
  CompletableFuture<JsonObject> followPlace(Executor planner) {
    Sent sent = latest;
    boolean bound =
        sent != null
            && sent.body.has("place")
            && sent.id == dispatcher.postedId()
            && telemetry.status().equals("moving");
    return bound && hasMoved(requireNonNull(sent))
        ? goal(sent.body, planner)
        : CompletableFuture.completedFuture(new JsonObject());
  }

  private boolean hasMoved(Sent sent) {
    JsonObject now = located(sent.body);
    ToDoubleFunction<String> change =
        axis -> now.get(axis).getAsDouble() - sent.goal.get(axis).getAsDouble();
    return Math.hypot(change.applyAsDouble("x"), change.applyAsDouble("y"))
        > run.scenario().task().tolerance().position() / 2;
  }

  CompletableFuture<JsonObject> route(JsonObject body, Executor planner) {
    JsonObject rest = body.deepCopy();
    JsonElement given = rest.remove("waypoints");
    Table table = Settings.ofJson("request", "route", rest).allowing("waypoints", "path");
    Optional<String> path = table.find("path").map(Shelf::name);
    if (path.isPresent() && given == null) {
      return plan(
          id -> Orders.path(id, points(path.get()), telemetry.state(), telemetry.input()), planner);
    }
    if (path.isPresent()
        || !(given instanceof JsonArray list)
        || list.isEmpty()
        || !list.asList().stream().allMatch(JsonElement::isJsonObject)) {
      throw table.error(
          "needs either the name of a path, or waypoints such as [{\"x\": 1, \"y\": 0}]");
    }
    return plan(
        id -> {
          JsonArray waypoints = new JsonArray();
          list.forEach(each -> waypoints.add(located(each.getAsJsonObject())));
          return Orders.route(id, waypoints, telemetry.state(), telemetry.input());
        },
        planner);
  }

  /** Puts a place's coordinates for its name, so that the log needs no file. It reads the disk. */
  JsonObject located(JsonObject waypoint) {
    Table table = Settings.ofJson("request", "goal", waypoint);
    Optional<String> name = table.find("place").map(Places::name);
    JsonObject located = waypoint.deepCopy();
    located.remove("place");
    if (name.isPresent()) {
      if (Stream.concat(store.places().keys(), Geodetic.KEYS.stream())
          .anyMatch(key -> table.find(key).isPresent())) {
        throw table.error("has both a place and coordinates; give one of the two");
      }
      store.places().get(name.get()).forEach(located::addProperty);
      // A place that is only passed is not turned at.
      if (!table.find("stop").map(Value::flag).orElse(true)) {
        located.remove("heading");
      }
    }
    return located;
  }

  private JsonArray points(String path) {
    Table table =
        Settings.ofJson(
            "request", "path", Json.object("file", store.paths().file(path).toString()));
    JsonArray points = new JsonArray();
    new PathTable(table, run.scenario().terms(), run.scenario().task().tolerance(), note -> {})
        .points()
        .forEach(each -> points.add(Json.numbers(each.position().stream().mapToDouble(v -> v))));
    return points;
  }

  /** Ways are planned one at a time, and one whose turn does not come soon is refused. */
  private CompletableFuture<JsonObject> plan(LongFunction<JsonObject> event, Executor planner) {
    run.requireArmed();
    Supplier<CompletableFuture<JsonObject>> order = () -> queue(event, planner);
    return run.jobs().runner().yieldingTo(order);
  }

  private CompletableFuture<JsonObject> queue(LongFunction<JsonObject> event, Executor planner) {
    long id = dispatcher.nextId();
    AtomicBoolean waiting = new AtomicBoolean(true);
    CompletableFuture<JsonObject> late = new CompletableFuture<>();
    CompletableFuture.delayedExecutor(TURN_MILLIS, TimeUnit.MILLISECONDS, Runnable::run)
        .execute(
            () -> {
              if (waiting.getAndSet(false)) {
                late.completeExceptionally(
                    new Refusal(503, "the way to another goal is still being planned; try again"));
              }
            });
    CompletableFuture<JsonObject> planned =
        CompletableFuture.completedFuture(event)
            .thenComposeAsync(
                order -> waiting.getAndSet(false) ? post(order.apply(id)) : late, planner);
    return late.applyToEither(planned, answer -> answer);
  }

  CompletableFuture<JsonObject> cancel(Executor worker) {
    dispatcher.interrupt(run.jobs().runner()::end);
    return CompletableFuture.completedFuture(Orders.cancel(dispatcher.nextId()))
        .thenComposeAsync(this::post, worker);
  }

  /** Answers once the loop has taken the order, so that the next state is about it. */
  private CompletableFuture<JsonObject> post(JsonObject event) {
    long id = event.get("id").getAsLong();
    boolean cancels = !event.has("from");

    Runnable check =
        () -> {
          if (run.latch().isDisarmed() && !cancels) {
            run.requireArmed();
          }
          if (!cancels) {
            run.jobs().runner().end();
          }
        };
    if (!dispatcher.post(event, check) && !cancels) {
      throw new Refusal(409, "a later order has replaced this goal");
    }
    return waits.until(() -> takenId >= id).thenApply(taken -> Json.object("id", id));
  }
}
