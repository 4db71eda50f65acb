package sidestep.app.internal.job;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.scenario.JobTables;
import sidestep.app.internal.scenario.JobTables.Call;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.store.Places;
import sidestep.app.internal.store.Store;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.controller.internal.navigation.cover.Point;
import sidestep.controller.internal.navigation.path.NoWay;
import sidestep.controller.internal.navigation.task.Waypoint;

/**
 * Drives a route, lap after lap, and waits where it says. A place that is blocked is passed over.
 */
final class Rounds implements Job {
  /** After a lap in which it got nowhere. */
  private static final double RETRY_SECONDS = 10;

  private static final int MOST_REPORTED = 20;

  private record Miss(long lap, String place, String reason) {}

  private final Site site;
  private final JobTables.Round round;
  private final List<Call> calls;

  /** The calls of this lap that have been passed over. */
  private final BitSet missed = new BitSet();

  private final Deque<Miss> misses = new ArrayDeque<>();

  /** The waypoints of the goal that is under way, by the number of their call. */
  private NavigableMap<Integer, Waypoint> sent = new TreeMap<>();

  private int next;
  private long lap = 1;
  private long visits;
  private long missCount;
  private double waitsUntil;
  private boolean checked;

  Rounds(Site site, JobTables.Round round) {
    this.site = site;
    this.round = round;
    calls = round.calls();
  }

  /** Refuses a round that names a place which does not exist. */
  static void check(JobTables.Round round, Store store) {
    for (Call call : round.calls()) {
      try {
        call.place().ifPresent(name -> store.places().get(Places.name(name)));
      } catch (StoreException e) {
        throw call.place().orElseThrow().error("cannot be found: " + e.getMessage());
      }
    }
  }

  @Override
  public Optional<Ending> step(Situation now) {
    if (!checked) {
      check(round, site.store());
      checked = true;
    }
    if (!sent.isEmpty() && now.isUnderWay()) {
      noteProgress(now.target());
      return Optional.empty();
    } else if (!sent.isEmpty()) {
      conclude(now);
    }
    while (now.seconds() >= waitsUntil && sent.isEmpty()) {
      if (missed.nextClearBit(next) < calls.size()) {
        send(now);
      } else if ((double) lap >= round.laps()) {
        return Optional.of(
            missed.get(calls.size() - 1) ? Ending.stalled(words(misses.getLast())) : Ending.DONE);
      } else {
        waitsUntil =
            missed.cardinality() == calls.size() ? now.seconds() + RETRY_SECONDS : waitsUntil;
        missed.clear();
        next = 0;
        lap++;
      }
    }
    if (sent.isEmpty() && now.isUnderWay()) {
      now.halt();
    }
    return Optional.empty();
  }

  private void noteProgress(Point target) {
    sent.tailMap(next, true).entrySet().stream()
        .filter(
            each ->
                each.getValue().position().get(0) == target.x()
                    && each.getValue()
                            .coordinate(each.getValue().position().size() > 1 ? 1 : 0, target.y())
                        == target.y())
        .findFirst()
        .ifPresent(each -> next = each.getKey());
  }

  private void conclude(Situation now) {
    if (now.hasArrived()) {
      next = sent.lastKey() + 1;
      waitsUntil = now.seconds() + calls.get(sent.lastKey()).waitSeconds();
      visits++;
    } else {
      passOver(
          sent.ceilingKey(next),
          "it could not get there; something may cover the place or bar the way");
    }
    sent = new TreeMap<>();
  }

  /** Sends the robot on to the next stop, or passes over a call that it cannot be sent to. */
  private void send(Situation now) {
    NavigableMap<Integer, Waypoint> leg = new TreeMap<>();
    for (int i = missed.nextClearBit(next);
        i < calls.size() && (leg.isEmpty() || !leg.lastEntry().getValue().isStop());
        i = missed.nextClearBit(i + 1)) {
      try {
        leg.put(
            i,
            calls
                .get(i)
                .waypoint()
                .apply(
                    calls
                        .get(i)
                        .place()
                        .map(name -> site.store().places().get(Places.name(name)))
                        .orElse(Map.of())));
      } catch (StoreException e) {
        passOver(i, String.valueOf(e.getMessage()));
        return;
      }
    }
    Waypoint last = leg.lastEntry().getValue();
    leg.put(leg.lastKey(), new Waypoint(last.position(), last.attitude(), last.pace()));
    try {
      now.go(List.copyOf(leg.values()));
      sent = leg;
    } catch (BadInput refusal) {
      NoWay why = Situation.cause(refusal);
      passOver(
          List.copyOf(leg.keySet()).get(Math.min(why.place(), leg.size() - 1)),
          "it " + why.getMessage());
    }
  }

  /** The points of a path are passed over together. */
  private void passOver(int call, String reason) {
    String name = calls.get(call).name();
    missed.set(call);
    for (int i = call;
        i < calls.size() && calls.get(i).place().isEmpty() && calls.get(i).name().equals(name);
        i++) {
      missed.set(i);
    }
    missCount++;
    misses.add(new Miss(lap, name, reason));
    if (misses.size() > MOST_REPORTED) {
      misses.remove();
    }
    site.news().accept(words(misses.getLast()));
  }

  private String words(Miss miss) {
    return "it passed over "
        + miss.place
        + (round.laps() > 1 ? " in lap " + miss.lap : "")
        + ", since "
        + miss.reason;
  }

  @Override
  public void suspend() {
    sent = new TreeMap<>();
  }

  @Override
  public void report(JsonObject json) {
    json.addProperty("kind", "round");
    json.addProperty(
        "doing", sent.isEmpty() ? "waiting" : "going to " + calls.get(sent.lastKey()).name());
    json.addProperty("lap", lap);
    json.addProperty("visits", visits);
    json.addProperty("misses", missCount);
    JsonArray list = new JsonArray();
    for (Miss each : misses) {
      JsonObject miss = Json.object("place", each.place.replaceAll("^\"|\"$", ""));
      miss.addProperty("lap", each.lap);
      miss.addProperty("reason", each.reason);
      list.add(miss);
    }
    json.add("passed_over", list);
  }
}
