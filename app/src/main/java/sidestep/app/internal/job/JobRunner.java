package sidestep.app.internal.job;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.loop.Mode;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.Row.Column;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.navigation.cover.Point;
import sidestep.controller.internal.navigation.navigator.LookingAround;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Steps one job at a time. A person's goal or cancel ends it, and a pause, a stop or driving by
 * hand holds it until they resume. It watches the run's rows on one thread, and its other methods
 * are for any but the control thread.
 */
public final class JobRunner implements Recorder {
  private static final double STEP_SECONDS = 0.5;
  private static final double TRAIL_METERS = 0.01;

  /** One job, from its beginning to its end. */
  private static final class Assignment {
    final Job job;
    final boolean endsRun;
    final CompletableFuture<Boolean> begun = new CompletableFuture<>();
    final List<Point> trail = new ArrayList<>();
    Runnable prepare;
    double dueSeconds;
    long seenId = -1;
    volatile boolean looksAround;
    volatile boolean wasHeld;
    volatile long orderId;

    Assignment(Job job, Runnable prepare, boolean endsRun) {
      this.prepare = prepare;
      this.job = job;
      this.endsRun = endsRun;
    }
  }

  private final Scenario scenario;
  private final Optional<ScanResults> scans;
  private final Dispatcher dispatcher;
  private final Executor worker;
  private final Row layout;
  private final Optional<Formula> condition;
  private final AtomicReference<@Nullable Assignment> current = new AtomicReference<>();
  private final AtomicBoolean stepping = new AtomicBoolean();
  private final AtomicInteger yielding = new AtomicInteger();
  private volatile boolean held;
  private volatile Optional<JsonObject> report = Optional.empty();

  /** {@code worker} runs the steps. */
  JobRunner(
      Scenario scenario, Optional<ScanResults> scans, Dispatcher dispatcher, Executor worker) {
    this.scenario = scenario;
    this.scans = scans;
    this.dispatcher = dispatcher;
    this.worker = worker;
    layout = Row.of(scenario.model());
    condition =
        scenario
            .task()
            .when()
            .map(
                when -> Formula.compile(scenario.model().states(), List.of(), List.of(when)).get());
  }

  /**
   * The answer comes after its first step, or fails with why it cannot begin.
   *
   * @param prepare runs before that step, once the robot knows which map it is on
   */
  CompletableFuture<Boolean> begin(Job job, Runnable prepare, boolean endsRun) {
    Assignment next = new Assignment(job, prepare, endsRun);
    dispatcher.overtake();
    report = Optional.of(reportOf(job));
    held = false;
    retire(current.getAndSet(next));
    return next.begun;
  }

  /** Sends no more goals, and forgets the last job's report. */
  public void end() {
    retire(current.getAndSet(null));
    report = Optional.empty();
  }

  private static void retire(@Nullable Assignment old) {
    if (old != null) {
      old.begun.complete(true);
    }
  }

  /**
   * Call it before overtaking the dispatcher's orders, so that none slips through between the two.
   */
  public void hold() {
    held = true;
    retire(current.get());
  }

  /** The robot may have been moved meanwhile, so the job goes on as if from somewhere else. */
  public void release() {
    Assignment now = current.get();
    if (now != null && held) {
      now.wasHeld = true;
    }
    held = false;
  }

  /** Sends no new goal while a person's is being planned, which it would otherwise overtake. */
  public <T> CompletableFuture<T> yieldingTo(Supplier<CompletableFuture<T>> order) {
    yielding.incrementAndGet();
    return order.get().whenComplete((answer, refusal) -> yielding.decrementAndGet());
  }

  public boolean isActive() {
    return current.get() != null;
  }

  public boolean isHeld() {
    return held && isActive();
  }

  /**
   * Of the job that is under way, or of the last if no other order has come since. Do not change
   * it.
   */
  public Optional<JsonObject> report() {
    return report;
  }

  @Override
  public void append(double[] row) {
    Assignment now = current.get();
    if (now == null) {
      return;
    }
    Mode mode = Mode.of(row, layout);
    if (mode == Mode.DISARMED && now.orderId > 0) {
      hold();
    }
    if (held || mode == Mode.DISARMED || (mode != Mode.AUTOMATIC && now.orderId > 0)) {
      return;
    }
    follow(now, row);
    boolean justEnded = get(row, Column.GOAL_OUTCOME) != 0 && now.seenId != now.orderId;
    if (!isBusy(row) && (row[Row.TIME] >= now.dueSeconds || justEnded)) {
      now.dueSeconds = row[Row.TIME] + STEP_SECONDS;
      now.seenId = justEnded ? now.orderId : now.seenId;
      long id = dispatcher.nextId();
      Situation situation =
          new Situation(
              scenario, row.clone(), List.copyOf(now.trail), id, event -> post(now, id, event));
      now.trail.clear();
      stepping.set(true);
      worker.execute(() -> step(now, situation));
    }
  }

  private void follow(Assignment now, double[] row) {
    Transform pose =
        Situation.poseOf(
            scenario.robot(), Arrays.copyOfRange(row, Row.FIRST_STATE, layout.firstInput()));
    Point here = new Point(pose.x(), pose.y());
    if (Double.isFinite(get(row, Column.DOUBT))
        && (now.trail.isEmpty()
            || now.trail.get(now.trail.size() - 1).distance(here) > TRAIL_METERS)) {
      now.trail.add(here);
    }
  }

  /** Whether an order is on its way, of which a row does not show the effect yet. */
  private boolean isBusy(double[] row) {
    return stepping.get()
        || yielding.get() > 0
        || get(row, Column.ORDER) < (double) dispatcher.postedId();
  }

  private void post(Assignment now, long id, JsonObject event) {
    Runnable check =
        () -> {
          if (held || !now.equals(current.get())) {
            throw new Situation.Overtaken();
          }
        };
    check.run();
    if (!dispatcher.post(event, check)) {
      throw new Situation.Overtaken();
    }
    now.orderId = id;
  }

  private void step(Assignment now, Situation situation) {
    try {
      Optional<Job.Ending> ending = attempt(now, situation);
      if (now.equals(current.get())) {
        report = Optional.of(reportOf(now.job));
      }
      if (ending.isPresent()) {
        situation.finish(ending.get(), now.endsRun);
        report = report.map(json -> withEnding(json, ending.get()));
        current.compareAndSet(now, null);
      }
      if (now.orderId > 0 || situation.isPlaced()) {
        now.begun.complete(true);
      }
    } catch (Situation.Overtaken e) {
      // It is stepped again, unless it has been ended.
      return;
    } finally {
      stepping.set(false);
    }
  }

  private Optional<Job.Ending> attempt(Assignment now, Situation situation) {
    try {
      return overall(now, situation)
          .or(() -> situation.isPlaced() ? stepPlaced(now, situation) : lookAround(now, situation));
    } catch (BadInput | StoreException e) {
      now.begun.completeExceptionally(e);
      return Optional.of(Job.Ending.stalled(String.valueOf(e.getMessage())));
    }
  }

  /** The files' {@code [arrival]} is about their whole job. */
  private Optional<Job.Ending> overall(Assignment now, Situation situation) {
    if (now.endsRun
        && condition
            .filter(when -> when.at(situation.seconds(), situation.state())[0] > 0)
            .isPresent()) {
      return Optional.of(Job.Ending.DONE);
    }
    Task task = scenario.task();
    return Optional.of(
            new Job.Ending(
                Outcome.TIMEOUT, "its time ran out; to give it longer, set timeout in [arrival]"))
        .filter(
            unused ->
                now.endsRun && task.timeoutIsGiven() && situation.seconds() >= task.timeout());
  }

  private static Optional<Job.Ending> stepPlaced(Assignment now, Situation situation) {
    now.looksAround = false;
    now.prepare.run();
    now.prepare = () -> {};
    if (now.wasHeld) {
      now.wasHeld = false;
      now.job.suspend();
    }
    return now.job.step(situation);
  }

  /**
   * Any goal makes a robot look around until it knows where it is, and the job's next replaces
   * that.
   */
  private Optional<Job.Ending> lookAround(Assignment now, Situation situation) {
    if ((situation.isUnderWay() && now.orderId > 0)
        || !scans.map(ScanResults::isAmbiguous).orElse(false)) {
      return Optional.empty();
    } else if (now.looksAround) {
      return Optional.of(Job.Ending.stalled(LookingAround.IN_VAIN));
    }
    now.job.suspend();
    situation.go(List.of(situation.stop(situation.pose())));
    now.looksAround = true;
    return Optional.empty();
  }

  private static JsonObject reportOf(Job job) {
    JsonObject json = new JsonObject();
    job.report(json);
    return json;
  }

  private static JsonObject withEnding(JsonObject report, Job.Ending ending) {
    JsonObject json = report.deepCopy();
    json.remove("doing");
    json.addProperty("outcome", ending.outcome().word());
    if (!ending.reason().isEmpty()) {
      json.addProperty("reason", ending.reason());
    }
    return json;
  }

  private double get(double[] row, Column column) {
    return row[layout.at(column)];
  }
}
