package sidestep.app.internal.serve;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.app.internal.area.Polygons;
import sidestep.app.internal.area.ZoneTables;
import sidestep.app.internal.hardware.Positioning;
import sidestep.app.internal.job.Charger;
import sidestep.app.internal.job.Jobs;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.scenario.JobTables;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.TomlText;
import sidestep.app.internal.store.Change;
import sidestep.app.internal.store.SavedZones;
import sidestep.app.internal.store.Shelf;
import sidestep.app.internal.store.Store;
import sidestep.controller.internal.perception.zone.Zone;

/** The routes that start a job, and those that save zones and rounds. */
final class WorkRoutes {
  private final Served run;
  private final Scenario scenario;
  private final Jobs jobs;
  private final Store store;
  private final Api api;
  private final TickWaits waits;
  private final StoreRoutes saving;
  private final BooleanSupplier isPlaced;

  WorkRoutes(Served run, Api api, TickWaits waits, StoreRoutes saving, BooleanSupplier isPlaced) {
    this.isPlaced = isPlaced;
    this.run = run;
    this.api = api;
    this.waits = waits;
    this.saving = saving;
    scenario = run.scenario();
    jobs = run.jobs();
    store = run.store();
  }

  /**
   * Adds what the robot can be set to do, and the files' zones, to the description of the world.
   */
  void describe(JsonObject world) {
    world.addProperty("explores", Jobs.whyNotExplore(scenario).isEmpty());
    world.addProperty("works", JobTables.refusal(scenario.terms(), scenario.course()).isEmpty());
    world.addProperty("takes_zones", scenario.task().room().isPresent());
    scenario.terms().origin().ifPresent(origin -> world.add("origin", Json.tree(origin.byKey())));
    world.addProperty("charger", scenario.jobs().charger().place());
    scenario.jobs().cover().ifPresent(swath -> world.addProperty("tool_width", swath.width()));
    JsonArray zones = new JsonArray();
    for (Zone zone : scenario.task().world().zones().all()) {
      JsonObject json = Json.object("kind", zone.kind().word());
      json.add("rings", Json.tree(Polygons.corners(zone.region())));
      zones.add(json);
    }
    world.add("zones", zones);
  }

  /** The routes that start a job, by name. */
  Map<String, Api.Request> orders(Executor planner) {
    return Map.of(
        "route",
        (body, turn) -> route(body, turn, planner),
        "explore",
        (body, turn) -> explore(turn),
        "cover",
        (body, turn) -> cover(body, turn, planner),
        "charge",
        (body, turn) -> charge(turn, planner));
  }

  private CompletableFuture<JsonObject> explore(long turn) {
    require(Jobs.whyNotExplore(scenario).map(why -> "exploring " + why));
    return begun(turn, () -> jobs.explore(false));
  }

  private CompletableFuture<JsonObject> charge(long turn, Executor planner) {
    require(JobTables.refusal(scenario.terms(), scenario.course()).map(why -> "charging " + why));
    return checked(turn, planner, jobs::charger, Charger::require, charger -> jobs.charge(false));
  }

  /** What the request leaves out is as the files' {@code [cover]} has it. */
  private CompletableFuture<JsonObject> cover(JsonObject body, long turn, Executor planner) {
    Table table =
        Settings.ofJson("request", "cover", body)
            .allowing("width", "polygon", "heading")
            .inheriting(
                scenario
                    .settings()
                    .table("cover")
                    .without(body.has("polygon") ? List.of("file") : List.of()));
    return checked(
        turn,
        planner,
        () -> JobTables.cover(table, scenario.terms(), scenario.course()),
        jobs::check,
        swath -> jobs.cover(swath, false));
  }

  /** A route with a wait or a repeat is a round, and so is one that was saved. */
  private CompletableFuture<JsonObject> route(JsonObject body, long turn, Executor planner) {
    boolean hasWait =
        body.get("waypoints") instanceof JsonArray list
            && list.asList().stream()
                .anyMatch(each -> each instanceof JsonObject object && object.has("wait"));
    if (!hasWait && !body.has("repeat") && !body.has("round")) {
      return api.inTurn(turn, () -> api.route(body, planner));
    }
    return checked(
        turn, planner, () -> round(body), jobs::check, round -> jobs.round(round, false));
  }

  /**
   * A job that is refused must not end the one under way, so it is checked first where the map is
   * known.
   */
  private <T> CompletableFuture<JsonObject> checked(
      long turn,
      Executor planner,
      Supplier<T> read,
      Consumer<T> check,
      Function<T, CompletableFuture<Boolean>> begin) {
    return CompletableFuture.supplyAsync(read, planner)
        .thenComposeAsync(
            job -> {
              if (isPlaced.getAsBoolean()) {
                check.accept(job);
              }
              return begun(turn, () -> begin.apply(job));
            },
            planner);
  }

  private JobTables.Round round(JsonObject body) {
    Table table = withoutWaypoints(body, "route").allowing("round", "path", "repeat");
    if (Stream.of("round", "path", "waypoints").filter(body::has).count() != 1) {
      throw table.error("needs one of waypoints, the name of a round and the name of a path");
    }
    Table path = table.without(List.of("round", "path"));
    if (body.has("round")) {
      Table saved =
          Settings.load(
                  List.of(store.rounds().file(Shelf.name(table.require("round", "")))), List.of())
              .allowing("waypoint", "path");
      return read(path.inheriting(saved.table("path")), saved.tables("waypoint"));
    } else if (body.has("path")) {
      Path file = store.paths().file(Shelf.name(table.require("path", "")));
      return read(
          path.inheriting(Settings.ofJson("request", "path", Json.object("file", file.toString()))),
          List.of());
    }
    return read(path, waypoints(body, table));
  }

  private JobTables.Round read(Table path, List<Table> waypoints) {
    Table usual = scenario.settings().table("path").without(List.of("file", "repeat"));
    return JobTables.round(
        path.inheriting(usual), waypoints, scenario.terms(), scenario.course(), note -> {});
  }

  private static Table withoutWaypoints(JsonObject body, String name) {
    JsonObject rest = body.deepCopy();
    rest.remove("waypoints");
    return Settings.ofJson("request", name, rest);
  }

  private static List<Table> waypoints(JsonObject body, Table request) {
    if (!(body.get("waypoints") instanceof JsonArray list)
        || list.isEmpty()
        || !list.asList().stream().allMatch(JsonElement::isJsonObject)) {
      throw request.error("needs waypoints, such as [{\"place\": \"hall\", \"wait\": 10}]");
    }
    return IntStream.range(0, list.size())
        .mapToObj(
            i -> Settings.ofJson("request", "waypoint " + (i + 1), list.get(i).getAsJsonObject()))
        .toList();
  }

  private static void require(Optional<String> refusal) {
    if (refusal.isPresent()) {
      throw new Refusal(409, refusal.get());
    }
  }

  /** Answers once the loop has the job's first order, so that the next state is about it. */
  private CompletableFuture<JsonObject> begun(long turn, Supplier<CompletableFuture<Boolean>> job) {
    run.requireArmed();
    CompletableFuture<Boolean> first = api.inTurn(turn, job);
    return waits
        .eventually(() -> first.isDone() && api.areTaken())
        .thenCompose(unused -> first.isDone() ? first : CompletableFuture.completedFuture(false))
        .thenApply(
            unused -> {
              run.requireRunning();
              JsonObject answer = Json.object("id", jobs.dispatcher().postedId());
              jobs.runner().report().ifPresent(report -> answer.add("job", report));
              return answer;
            });
  }

  /** The routes that list something, by name. They wait for the disk. */
  Map<String, Supplier<JsonObject>> lists() {
    return Map.of(
        "zones",
            () ->
                Json.object(
                    "zones", store.zones().all().stream().map(SavedZones.Entry::json).toList()),
        "rounds", () -> Json.object("rounds", store.rounds().names()));
  }

  /** The routes that take a body and change something, by name. For the thread that writes. */
  Map<String, UnaryOperator<JsonObject>> changes() {
    return Map.of(
        "zones", this::saveZone,
        "zones/switch", this::switchZone,
        "zones/delete", body -> delete(body, store.zones().shelf()),
        "rounds", this::saveRound,
        "rounds/delete", body -> delete(body, store.rounds()));
  }

  private JsonObject saveZone(JsonObject body) {
    Table table =
        Settings.ofJson("request", "zone", body).allowing(ZoneTables.DRAWN_KEYS, "replace");
    SavedZones zones = store.zones();
    String name = table.find("name").map(Shelf::name).orElseGet(zones.shelf()::freshName);
    Zone zone = ZoneTables.zone(table.without(List.of("replace")), scenario.terms());
    if (scenario.task().room().isEmpty()) {
      throw new Refusal(
          409,
          "zones need a map or a lidar; without either, put a first [[zone]] into the robot's"
              + " files");
    }
    if (scenario.task().world().zones().all().stream()
        .anyMatch(each -> each.name().equalsIgnoreCase(name))) {
      throw new Refusal(
          409,
          "the robot's files have a zone called \""
              + name
              + "\", which only they can change; choose another name");
    }
    SavedZones.Entry entry =
        new SavedZones.Entry(
            new Zone(name, zone.kind(), zone.region(), zone.speed()), ZoneTables.isEnabled(table));
    return changed(zones.shelf(), zones.put(entry, table.flag("replace")), false);
  }

  private JsonObject switchZone(JsonObject body) {
    Table table = Settings.ofJson("request", "zone", body).allowing("name", "enabled");
    String name = Shelf.name(table.require("name", "\"stairs\""));
    boolean enabled = table.require("enabled", "false").flag();
    SavedZones zones = store.zones();
    return changed(
        zones.shelf(), zones.rewrite(new SavedZones.Entry(zones.get(name).zone(), enabled)), false);
  }

  private JsonObject saveRound(JsonObject body) {
    Table table = withoutWaypoints(body, "round").allowing("name", "repeat", "replace");
    Shelf rounds = store.rounds();
    String name = table.find("name").map(Shelf::name).orElseGet(rounds::freshName);
    Table path = table.without(List.of("name", "replace"));
    List<Table> waypoints = waypoints(body, table);
    jobs.check(read(path, waypoints));
    String text =
        (path.isEmpty() ? "" : TomlText.of(path.without(List.of("repeat")).with("path", path)))
            + TomlText.ofList("waypoint", waypoints.stream().map(this::lasting).toList());
    return changed(rounds, rounds.write(name, table.flag("replace"), text), false);
  }

  /** Tomorrow's origin may be another. */
  private Table lasting(Table waypoint) {
    if (scenario.positioning() != Positioning.GNSS || waypoint.find("x").isEmpty()) {
      return waypoint;
    }
    Map<String, Double> at =
        Stream.of("x", "y")
            .collect(
                Collectors.toMap(
                    axis -> axis,
                    axis -> scenario.terms().constant(axis, waypoint.require(axis, "1"))));
    return waypoint
        .without(List.of("x", "y"))
        .inheriting(
            Settings.ofJson(
                "request", "waypoint", Json.tree(scenario.terms().lasting(at)).getAsJsonObject()));
  }

  private JsonObject delete(JsonObject body, Shelf shelf) {
    Table table = Settings.ofJson("request", shelf.kind().word(), body).allowing("name");
    return changed(shelf, shelf.delete(Shelf.name(table.require("name", "\"hall\""))), true);
  }

  private JsonObject changed(Shelf shelf, Change change, boolean deleted) {
    store.annexChanged(shelf.kind(), Optional.of(change.name()).filter(unused -> deleted));
    return saving.answer(change);
  }
}
