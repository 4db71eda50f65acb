package sidestep.app.internal.job;

import static java.util.Objects.requireNonNull;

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
import sidestep.app.internal.log.Orders;
import sidestep.app.internal.loop.Mode;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.Row.Column;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.explore.Frontiers;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;
import sidestep.controller.internal.perception.world.World;

/**
 * The job of mapping all the floor that can be reached. It sends the robot from frontier to
 * frontier by ordinary goals, and then back to where it began. Any other order ends it, and a pause
 * holds it. It watches the run's rows, on one thread.
 */
public final class Exploration implements Recorder {
  private static final double CELL_METERS = 0.04;
  private static final double MOST_CELLS = 4e6;

  /** The map is looked at this often, in which time a robot at rest adds a scan to it. */
  private static final double LOOK_SECONDS = 1.5;

  /** One exploring, from its beginning to its end. */
  private static final class Outing {
    final boolean endsRun;
    final List<Circle> spent = new ArrayList<>();
    Mapper.@Nullable Anchor home;
    @Nullable Transform lookout;
    volatile long orderId;
    volatile boolean returning;

    Outing(boolean endsRun) {
      this.endsRun = endsRun;
    }
  }

  private final Scenario scenario;
  private final ScanResults scans;
  private final Dispatcher dispatcher;
  private final Executor worker;
  private final Row layout;
  private final AtomicReference<@Nullable Outing> outing = new AtomicReference<>();
  private final AtomicBoolean looking = new AtomicBoolean();
  private final AtomicInteger yielding = new AtomicInteger();
  private double dueSeconds = LOOK_SECONDS;

  /** {@code worker} looks at the map, which takes a while. */
  public Exploration(Scenario scenario, ScanResults scans, Dispatcher dispatcher, Executor worker) {
    this.scenario = scenario;
    this.scans = scans;
    this.dispatcher = dispatcher;
    this.worker = worker;
    layout = Row.of(scenario.model());
  }

  /** Why a robot cannot explore, if it cannot. */
  public static Optional<String> refusal(Scenario scenario) {
    if (scenario.lidar().isEmpty()) {
      return Optional.of("needs a lidar to see with; add a [lidar] table");
    }
    return Optional.of("needs the usual law and cost; remove [cost], and law in [controller]")
        .filter(unused -> scenario.course().tracking().isEmpty());
  }

  /** Any thread. */
  public void begin(boolean endsRun) {
    outing.set(new Outing(endsRun));
  }

  /** Sends no more goals. Any thread. */
  public void end() {
    outing.set(null);
  }

  /** Sends no new goal while a person's is being planned, which it would otherwise overtake. */
  public <T> CompletableFuture<T> yieldingTo(Supplier<CompletableFuture<T>> order) {
    yielding.incrementAndGet();
    return order.get().whenComplete((answer, refusal) -> yielding.decrementAndGet());
  }

  public boolean isActive() {
    return outing.get() != null;
  }

  /** Whether it has yet to send its first goal. */
  public boolean isBeginning() {
    Outing now = outing.get();
    return now != null && now.orderId == 0;
  }

  @Override
  public void append(double[] row) {
    Outing now = outing.get();
    if (now == null || isBusy(row)) {
      return;
    }
    Mode mode = Mode.of(row, layout);
    boolean ended = get(row, Column.GOAL_OUTCOME) != 0;
    boolean takenOver = mode == Mode.DISARMED || mode == Mode.MANUAL;
    // A robot between goals has none to pause, and must not set off again by itself.
    if (now.orderId == 0
        ? takenOver
        : ended && (takenOver || now.returning || scans.isAmbiguous())) {
      outing.compareAndSet(now, null);
    } else if (now.orderId == 0
        ? scans.isAmbiguous() || isDue(row)
        : isDue(row) && !now.returning && mode == Mode.AUTOMATIC) {
      lookSoon(now, row, ended);
    }
  }

  private void lookSoon(Outing now, double[] row, boolean ended) {
    dueSeconds = row[Row.TIME] + (scans.isAmbiguous() ? 0 : LOOK_SECONDS);
    long id = dispatcher.nextId();
    double[] copy = row.clone();
    looking.set(true);
    worker.execute(
        () -> {
          try {
            look(now, id, copy, ended);
          } catch (BadInput noWayHome) {
            outing.compareAndSet(now, null);
            if (now.endsRun) {
              throw noWayHome;
            }
          } finally {
            looking.set(false);
          }
        });
  }

  /** Whether an order is on its way, of which a row does not show the effect yet. */
  private boolean isBusy(double[] row) {
    return looking.get()
        || yielding.get() > 0
        || get(row, Column.ORDER) < (double) dispatcher.postedId();
  }

  private boolean isDue(double[] row) {
    return row[Row.TIME] >= dueSeconds && Double.isFinite(get(row, Column.DOUBT));
  }

  private void look(Outing now, long id, double[] row, boolean ended) {
    Transform pose =
        new Transform(row[Row.FIRST_STATE], row[Row.FIRST_STATE + 1], row[Row.FIRST_STATE + 2]);
    if (Double.isInfinite(get(row, Column.DOUBT))) {
      // Any goal makes it look around until it knows where it is, and the next look replaces that.
      send(now, last(now, id, pose, row), ended);
      return;
    }
    now.home = now.home != null ? now.home : scans.withMap(map -> map.anchor(pose)).orElseThrow();
    OccupancyMap map = scans.map(CELL_METERS, MOST_CELLS).orElseThrow();
    Frontiers frontiers = frontiers(map, now);
    Transform last = now.lookout;
    if (last != null && frontiers.areInSightOf(last)) {
      if (!ended) {
        return;
      }
      now.spent.add(frontiers.sightOf(last));
      frontiers = frontiers(map, now);
    }
    boolean seesAllRound = scenario.lidar().orElseThrow().mount().fieldOfView() >= 2 * Math.PI;
    for (Optional<Transform> next = frontiers.nearest(pose);
        next.isPresent();
        next = frontiers.nearest(pose)) {
      try {
        send(now, Orders.goal(id, goal(next.get(), !seesAllRound), state(row), input(row)), ended);
        now.lookout = next.get();
        return;
      } catch (BadInput refused) {
        now.spent.add(frontiers.sightOf(next.get()));
        frontiers = frontiers(map, now);
      }
    }
    goHome(now, frontiers, id, row, ended);
  }

  /**
   * A robot that began closer to a wall than a goal may be ends by it, as near as there is room.
   */
  private void goHome(Outing now, Frontiers frontiers, long id, double[] row, boolean ended) {
    Mapper.Anchor anchor = requireNonNull(now.home);
    Transform home = scans.withMap(map -> map.locate(anchor)).orElseThrow();
    now.returning = send(now, last(now, id, frontiers.roomNear(home), row), ended);
  }

  /** A goal after which there is no other. */
  private JsonObject last(Outing now, long id, Transform pose, double[] row) {
    JsonObject event = Orders.goal(id, goal(pose, true), state(row), input(row));
    if (now.endsRun) {
      event.addProperty("last", true);
    }
    return event;
  }

  private Frontiers frontiers(OccupancyMap map, Outing now) {
    return new Frontiers(
        map,
        scans.world().flatMap(World::floor).orElseThrow(),
        scenario.robot().footprint(),
        (x, y) -> !scenario.safety().admits("x", x) || !scenario.safety().admits("y", y),
        now.spent);
  }

  private boolean send(Outing now, JsonObject event, boolean ended) {
    boolean posted = now.equals(outing.get()) && dispatcher.post(event, () -> {});
    if (posted) {
      now.orderId = event.get("id").getAsLong();
    } else if (ended || now.orderId == 0) {
      outing.compareAndSet(now, null);
    }
    return posted;
  }

  private static JsonObject goal(Transform pose, boolean faced) {
    JsonObject goal = new JsonObject();
    goal.addProperty("x", pose.x());
    goal.addProperty("y", pose.y());
    if (faced) {
      goal.addProperty("heading", Elementary.wrap(pose.heading()));
    }
    return goal;
  }

  private double[] state(double[] row) {
    return Arrays.copyOfRange(row, Row.FIRST_STATE, layout.firstInput());
  }

  private double[] input(double[] row) {
    return Arrays.copyOfRange(row, layout.firstInput(), layout.cost());
  }

  private double get(double[] row, Column column) {
    return row[layout.at(column)];
  }
}
