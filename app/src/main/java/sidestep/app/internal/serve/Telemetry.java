package sidestep.app.internal.serve;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sidestep.app.internal.geo.Geodetic;
import sidestep.app.internal.hardware.GnssTable;
import sidestep.app.internal.job.JobRunner;
import sidestep.app.internal.log.FlightLog;
import sidestep.app.internal.loop.Mode;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.Row.Column;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.realtime.Mailbox;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.device.GnssFix;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.perception.estimate.WorldStates;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.Obstacle;
import sidestep.controller.internal.perception.world.Touch;
import sidestep.controller.internal.perception.world.World;

/** The latest row of a run, as the API's state. Any thread but the control thread. */
final class Telemetry {
  private final Scenario scenario;
  private final Row layout;
  private final int[] position;
  private final int[] attitude;
  private final Mailbox mailbox;
  private final Served run;
  private final double[] row;
  private final Layers layers;
  private Optional<Route> begun = Optional.empty();
  private volatile List<Exchange> devices = List.of();
  private Supplier<Optional<String>> obstruction = Optional::empty;
  private boolean started;

  /** Whether the first search for the robot is over, however it ended. */
  private boolean found;

  private Optional<Result> result = Optional.empty();

  Telemetry(Served run, Mailbox mailbox) {
    scenario = run.scenario();
    this.mailbox = mailbox;
    this.run = run;
    layers = new Layers(run);
    layout = Row.of(scenario.model());
    position = scenario.robot().indices(scenario.robot().pose().position());
    attitude = scenario.robot().indices(scenario.robot().pose().attitude());
    row = new double[layout.width()];
  }

  synchronized void take(double[] next) {
    System.arraycopy(next, 0, row, 0, row.length);
    started = true;
    found |=
        Double.isFinite(get(Column.DOUBT))
            || scenario.lidar().isEmpty()
            || mode() == Mode.DISARMED
            || run.scanResults().filter(ScanResults::isAmbiguous).isPresent();
    if (begun.isPresent()) {
      double[] state = state();
      double[] at = Arrays.copyOf(IntStream.of(position).mapToDouble(i -> state[i]).toArray(), 3);
      layers.take(begun.get(), new Pose(at[0], at[1], at[2], WorldStates.heading(state, attitude)));
      begun = Optional.empty();
    }
  }

  /** Hears of the route that the next row follows. */
  synchronized void take(Route route) {
    begun = Optional.of(route);
  }

  Layers layers() {
    return layers;
  }

  /**
   * From now on the state has what these devices say of the battery and of hazards, and what is in
   * the way.
   */
  synchronized void watch(List<Exchange> open, Supplier<Optional<String>> inTheWay) {
    obstruction = inTheWay;
    devices = open;
  }

  synchronized Mode mode() {
    return Mode.of(row, layout);
  }

  synchronized void end(Result ending) {
    result = Optional.of(ending);
  }

  /** Whether the state is that of this row or a later one. */
  synchronized boolean shows(long number) {
    return started && get(Column.FRAME) >= (double) number;
  }

  synchronized double[] state() {
    return started
        ? Arrays.copyOfRange(row, Row.FIRST_STATE, layout.firstInput())
        : scenario.starts().nominal();
  }

  synchronized double[] input() {
    return Arrays.copyOfRange(row, layout.firstInput(), layout.cost());
  }

  synchronized JsonObject json() {
    JsonObject json = Json.object("status", status());
    result.ifPresent(ending -> json.addProperty("outcome", ending.outcome().word()));
    result.ifPresent(ending -> json.addProperty("reason", ending.reason()));
    if (result.isEmpty() && mode() == Mode.DISARMED) {
      json.addProperty(
          "reason", Objects.toString(run.latch().disarmedBy(), "it is being re-armed"));
    }
    notice().ifPresent(notice -> json.addProperty("notice", notice));
    json.add("time", Json.number(row[Row.TIME]));
    double[] state = state();
    json.add("state", Json.state(scenario.model(), Arrays.stream(state).boxed().toList()));
    json.add("heading", Json.number(WorldStates.heading(state, attitude)));
    scenario.terms().origin().ifPresent(origin -> json.add("gnss", gnss(origin, state)));
    run.truth().get().ifPresent(truth -> json.add("true_state", truth));
    JsonObject command = new JsonObject();
    for (int j = 0; j < layout.inputs(); j++) {
      command.add(
          scenario.model().inputNames().get(j),
          Json.number(result.isPresent() ? 0 : row[layout.firstInput() + j]));
    }
    json.add("command", command);
    json.add("doubt", Json.number(started ? get(Column.DOUBT) : Double.NaN));
    json.add("goal", goal());
    json.addProperty("has_goal", started && hasGoal());
    run.jobs().runner().report().ifPresent(report -> json.add("job", report));
    json.addProperty("charging", run.jobs().charger().hasContact());
    json.add("layers", layers.versions());
    json.add(
        "plan",
        Json.numbers(Arrays.stream(mailbox.plan()).map(each -> Math.rint(each * 1e4) / 1e4)));
    json.add("obstacles", obstacles());
    run.scanResults().flatMap(ScanResults::world).ifPresent(world -> addSeen(world, json));
    json.add("health", health());
    return json;
  }

  /** What holds the robot up, if anything does. */
  synchronized Optional<String> notice() {
    return devices.stream()
        .map(Exchange::notice)
        .filter(Objects::nonNull)
        .findFirst()
        .or(() -> obstruction.get().filter(unused -> status().equals("moving") || !started))
        .or(() -> run.scanResults().flatMap(this::localisation))
        .or(
            () ->
                fix()
                    .filter(unused -> status().equals("moving"))
                    .flatMap(fix -> GnssTable.refusal(fix.error(), scenario.task().tolerance())))
        .or(run.store()::trouble);
  }

  /** The receiver's newest, if it has one now. It takes no lock. */
  Optional<GnssFix> fix() {
    return devices.stream().map(Exchange::fix).filter(Objects::nonNull).findFirst();
  }

  private JsonObject gnss(Geodetic origin, double[] state) {
    JsonObject json =
        Json.tree(origin.toEarth(state[position[0]], state[position[1]]).byKey()).getAsJsonObject();
    json.addProperty("quality", fix().map(each -> each.quality().word).orElse("none"));
    fix().ifPresent(each -> json.addProperty("error", each.error()));
    return json;
  }

  private Optional<String> localisation(ScanResults scans) {
    if (scans.isAmbiguous()) {
      return Optional.of(
          "what the lidar sees fits more than one place on the map; given a goal, it first creeps"
              + " about to tell which. Or drive it by hand, or set its pose");
    }
    return Double.isInfinite(get(Column.DOUBT)) && mode() != Mode.DISARMED
        ? Optional.of("it is finding itself on the map")
        : scans.twin();
  }

  /** Whether the robot knows where it is. */
  synchronized boolean isPlaced() {
    return Double.isFinite(get(Column.DOUBT));
  }

  synchronized String status() {
    if (result.isPresent() || !found) {
      return result.isPresent() ? "stopped" : "starting";
    }
    if (mode() != Mode.AUTOMATIC) {
      return mode().name().toLowerCase(Locale.ROOT);
    }
    JobRunner jobs = run.jobs().runner();
    if (jobs.isActive()) {
      return jobs.isHeld() ? "paused" : "moving";
    }
    return Outcome.ofCode(get(Column.GOAL_OUTCOME))
        .map(last -> last == Outcome.INTERRUPTED ? "idle" : last.word())
        .orElse("moving");
  }

  private boolean hasGoal() {
    return !Outcome.ofCode(get(Column.GOAL_OUTCOME)).equals(Optional.of(Outcome.INTERRUPTED));
  }

  private JsonObject goal() {
    JsonObject goal = Json.object("id", (long) get(Column.ORDER));
    List<Expr> axes = scenario.robot().pose().position();
    IntStream.range(0, axes.size())
        .forEach(
            i -> goal.add(axes.get(i).name(), Json.number(row[layout.at(Column.TARGET_X) + i])));
    goal.add("heading", Json.number(get(Column.TARGET_HEADING)));
    goal.add("distance", Json.number(get(Column.DISTANCE)));
    goal.add("angle", Json.number(get(Column.ANGLE)));
    return goal;
  }

  private JsonArray obstacles() {
    JsonArray all = new JsonArray();
    for (Obstacle each : scenario.task().world().obstacles()) {
      DoubleStream centre =
          each.centre().stream()
              .limit(2)
              .mapToDouble(axis -> Graph.evaluate(axis, List.of(Expr.TIME), row[Row.TIME]));
      all.add(Json.numbers(DoubleStream.concat(centre, DoubleStream.of(each.radius()))));
    }
    return all;
  }

  private void addSeen(World world, JsonObject json) {
    double now = row[Row.TIME];
    JsonArray tracks = new JsonArray();
    world
        .movers()
        .forEach(
            each ->
                tracks.add(
                    Json.numbers(
                        DoubleStream.of(
                            each.xAt(now),
                            each.yAt(now),
                            each.radius(),
                            each.velocityX(),
                            each.velocityY()))));
    json.add("tracks", tracks);
    JsonArray bumps = new JsonArray();
    JsonArray cliffs = new JsonArray();
    for (Touch each : world.touches()) {
      Circle disc = each.place();
      (each.kind() == Touch.Kind.CLIFF ? cliffs : bumps)
          .add(Json.numbers(DoubleStream.of(disc.x(), disc.y(), disc.radius())));
    }
    json.add("bumps", bumps);
    json.add("cliffs", cliffs);
  }

  private JsonObject health() {
    JsonObject health = Json.object("compute_us", Json.number(get(Column.COMPUTE_NS) / 1e3));
    health.add("jitter_us", Json.number((get(Column.WOKE_NS) - get(Column.DUE_NS)) / 1e3));
    health.add("sensor_age_ms", Json.number((get(Column.READ_NS) - get(Column.SENSED_NS)) / 1e6));
    health.addProperty("missed_ticks", (long) get(Column.MISSED_TICKS));
    health.addProperty("log_dropped", run.log().map(FlightLog::dropped).orElse(0L));
    health.add("pose_age", Json.number(mailbox.poseAge()));
    devices.stream()
        .mapToDouble(Exchange::volts)
        .filter(Double::isFinite)
        .min()
        .ifPresent(volts -> health.addProperty("battery_volts", volts));
    double charge = run.jobs().charger().charge();
    if (Double.isFinite(charge)) {
      health.addProperty("battery_charge", charge);
    }
    return health;
  }

  private double get(Column column) {
    return row[layout.at(column)];
  }
}
