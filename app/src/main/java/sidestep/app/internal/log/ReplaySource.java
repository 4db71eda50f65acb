package sidestep.app.internal.log;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.ArrayDeque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Controls;
import sidestep.app.internal.loop.Mode;
import sidestep.app.internal.loop.Operator;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.Row.Column;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.scenario.OrderReader;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.Sensors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.navigation.navigator.Order;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.RouteRequest;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.perception.estimate.PoseFix;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.zone.Zones;

/** A log in the place of the clock, the sensors and the operator. Each wait moves on by a row. */
final class ReplaySource implements Clock, Sensors, Operator {
  private final LogReader reader;
  private final Scenario scenario;
  private final List<Topic> topics;
  private final Row layout;
  private final StopLatch latch;
  private final Map<Long, JsonObject> orders = new HashMap<>();
  private final Queue<PlacedScan> scans = new ArrayDeque<>();
  private final Consumer<PlacedScan> onScan;
  private final double[] row;
  private final double[] next;
  private String fault = "";
  private boolean more;
  private boolean gap;
  private boolean ranOut;
  private double checksLeft;
  private long order;
  private long rezoned;
  private Zones zones;
  private final Map<Long, JsonObject> zonings = new HashMap<>();
  private long originNanos;

  ReplaySource(
      LogReader reader,
      Mission mission,
      LogHeader header,
      StopLatch latch,
      Consumer<PlacedScan> shown) {
    onScan = shown.andThen(scans::add);
    this.reader = reader;
    this.latch = latch;
    scenario = mission.scenario();
    if (scenario.safety().waits()) {
      latch.allowRearming();
    }
    layout = Row.of(scenario.model());
    zones = scenario.task().world().zones();
    Channels channels = mission.channels(header.onDevices());
    topics = Topic.of(scenario.model(), channels);
    row = new double[layout.width() + channels.names().size()];
    next = new double[row.length];
    readAhead(0);
  }

  /**
   * Restores the loop for a log that begins in the middle of a run, and says whether that worked.
   */
  boolean resume(ControlLoop loop, byte[] checkpoint) {
    if (!new LoopState(loop, scenario).restore(checkpoint, row)) {
      return false;
    }
    originNanos = loop.originNanos();
    order = (long) get(Column.ORDER);
    rezoned = (long) get(Column.ZONES);
    zones = loop.zones();
    // The loop was some scans ahead of the costmap.
    loop.perception().world(0);
    findGap(get(Column.FRAME) + 1);
    return true;
  }

  /** Whether there is another row that can be replayed. */
  boolean hasMore() {
    return more && !gap;
  }

  /** Moves on to the next sound row, across any gap, and says whether there was one. */
  boolean skip() {
    gap = false;
    waitUntil(0);
    return !ranOut;
  }

  /** Whether rows were dropped or damaged after this one. Those beyond cannot be replayed. */
  boolean endsAtGap() {
    return gap;
  }

  /** The logged row that the loop is at; empty if the log was cut off inside this tick. */
  Optional<double[]> row() {
    return ranOut ? Optional.empty() : Optional.of(row);
  }

  /** The next logged scan that the loop had taken by this row, once; null if there is none. */
  @Nullable PlacedScan scan() {
    PlacedScan first = scans.peek();
    return first != null && (double) first.number() <= get(Column.SCAN) ? scans.remove() : null;
  }

  @Override
  public void waitUntil(long deadlineNanos) {
    ranOut = !hasMore();
    if (!ranOut) {
      scans.removeIf(untaken -> (double) untaken.number() <= get(Column.SCAN));
      System.arraycopy(next, 0, row, 0, row.length);
      checksLeft = get(Column.CUT_AFTER);
      readAhead(get(Column.FRAME) + 1);
    }
  }

  private void readAhead(double frame) {
    more = reader.next(topics, layout, next, this::note, onScan);
    findGap(frame);
  }

  private void findGap(double frame) {
    gap = more && (next[layout.at(Column.FRAME)] != frame || reader.isDamaged());
  }

  private void note(JsonObject event) {
    if (event.get("id") instanceof JsonPrimitive id && id.isNumber()) {
      orders.put(id.getAsLong(), event);
    } else if (event.get("zones") instanceof JsonPrimitive number && number.isNumber()) {
      zonings.put(number.getAsLong(), event);
    } else if (new JsonPrimitive("safety").equals(event.get("kind"))
        && event.get("reason") instanceof JsonPrimitive reason) {
      fault = reason.getAsString();
    }
  }

  /** The first tick. */
  @Override
  public long nanos() {
    return 0;
  }

  @Override
  public long nanos(Moment moment) {
    return originNanos
        + switch (moment) {
          case WOKE -> (long) get(Column.WOKE_NS);
          case READ -> {
            // What the loop cannot find again by itself: a stop from outside, or a hit between
            // ticks.
            stopIf(
                Outcome.ofCode(get(Column.RUN_OUTCOME))
                    .filter(
                        EnumSet.of(Outcome.INTERRUPTED, Outcome.FAULT, Outcome.COLLIDED)::contains)
                    .isPresent());
            yield (long) get(Column.READ_NS);
          }
          case COMPUTING -> get(Column.CUT_AFTER) < 0 || checksLeft-- > 0 ? 0 : Long.MAX_VALUE / 2;
          case SENT -> {
            stopIf(get(Column.GUARD_STOPPED) > 0);
            yield (long) get(Column.SENT_NS);
          }
        };
  }

  private void stopIf(boolean stopped) {
    if (stopped && fault.isEmpty()) {
      latch.stop();
    } else if (stopped) {
      latch.trip(fault);
    }
  }

  @Override
  public long read(double[] readings) {
    System.arraycopy(row, layout.width(), readings, 0, readings.length);
    return originNanos + (long) get(Column.SENSED_NS);
  }

  @Override
  public @Nullable Order order() {
    if ((long) get(Column.ZONES) != rezoned) {
      rezoned = (long) get(Column.ZONES);
      Order.Rezone change = (Order.Rezone) readOrder(zonings.remove(rezoned));
      zones = change.zones();
      return change;
    } else if (get(Column.ORDER) == (double) order) {
      return null;
    }
    order = (long) get(Column.ORDER);
    return readOrder(orders.remove(order));
  }

  private Order readOrder(@Nullable JsonObject event) {
    return OrderReader.read(
        Optional.ofNullable(event).orElseThrow(reader::damaged), scenario, zones);
  }

  /** A log of format 1 does not say when, so the route is taken at once. */
  @Override
  public @Nullable Route route(RouteRequest request) {
    return get(Column.REROUTED) == 0 ? null : request.plan();
  }

  /** Whatever disarmed or re-armed the robot, the row says at which tick the loop found it so. */
  @Override
  public void controls(Controls controls) {
    controls.read(row, layout);
    if (Mode.of(row, layout) == Mode.DISARMED) {
      latch.disarm("it was disarmed");
    } else {
      latch.rearm();
    }
  }

  @Override
  public boolean pose(double[] fix) {
    System.arraycopy(row, layout.at(Column.POSE_AGE), fix, 0, fix.length);
    return !Double.isNaN(fix[PoseFix.AGE]);
  }

  private double get(Column column) {
    return row[layout.at(column)];
  }
}
