package sidestep.app.internal.serve;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.store.Change;
import sidestep.app.internal.store.Places;
import sidestep.app.internal.store.Shelf;
import sidestep.app.internal.store.Store;
import sidestep.app.internal.store.Track;
import sidestep.app.internal.store.Trash;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.estimate.WorldStates;
import sidestep.controller.internal.perception.world.OccupancyMap;

/** The routes for places, recorded paths, maps and the trash. They wait for the disk. */
final class StoreRoutes {
  private final Served run;
  private final Store store;
  private final Telemetry telemetry;
  private final AtomicLong saves = new AtomicLong();

  StoreRoutes(Served run, Telemetry telemetry) {
    this.run = run;
    this.telemetry = telemetry;
    store = run.store();
  }

  /** The routes that list something, by name. */
  Map<String, Supplier<JsonObject>> lists() {
    return Map.of(
        "places", () -> withPlaces(new JsonObject()),
        "paths", () -> Json.object("paths", store.paths().names()),
        "maps", () -> Json.object("maps", store.maps().names()),
        "trash", this::trash);
  }

  /** The routes that take a body and change something, by name. For one thread. */
  Map<String, UnaryOperator<JsonObject>> changes() {
    return Map.of(
        "places", this::savePlace,
        "places/rename", this::renamePlace,
        "places/delete", this::deletePlace,
        "recording/save", body -> save(body, store.paths(), store.recording()::save),
        "paths/rename", body -> rename(body, store.paths()),
        "paths/delete", body -> delete(body, store.paths()),
        "map/save", body -> save(body, store.maps(), this::saveMap),
        "maps/rename", body -> rename(body, store.maps()),
        "maps/delete", body -> delete(body, store.maps()),
        "trash/restore", this::restore);
  }

  /** Takes a row, on the thread that has them. */
  void take(double[] row) {
    store.recording().track().ifPresent(track -> track.take(row));
  }

  /** Any thread. */
  JsonObject addTo(JsonObject state) {
    state.addProperty("saves", saves.get() + store.changes());
    Optional<Track> track = store.recording().track();
    if (track.isPresent()) {
      JsonObject progress = Json.object("points", track.get().points());
      progress.addProperty("length", track.get().length());
      state.add("recording", progress);
    }
    return state;
  }

  private JsonObject withPlaces(JsonObject answer) {
    JsonArray list = new JsonArray();
    store
        .places()
        .all()
        .forEach(
            (name, place) -> {
              JsonObject json = Json.object("name", name);
              place.forEach(json::addProperty);
              run.scenario().terms().lasting(place).forEach(json::addProperty);
              list.add(json);
            });
    answer.addProperty("file", store.places().file().toString());
    answer.add("places", list);
    return answer;
  }

  private JsonObject savePlace(JsonObject body) {
    Table table =
        table("place", body)
            .allowing(store.places().keys().toList(), "latitude", "longitude", "name", "replace");
    String name = Places.name(table.require("name", "\"dock\""));
    Table given = table.without(List.of("name", "replace"));
    Map<String, Double> place = given.isEmpty() ? here() : store.places().coordinates(given);
    JsonObject answer = answer(store.places().put(name, place, table.flag("replace")));
    store.keepMap();
    return withPlaces(answer);
  }

  private JsonObject renamePlace(JsonObject body) {
    Table table = table("place", body).allowing("name", "to", "replace");
    String name = Places.name(table.require("name", "\"dock\""));
    String to = Places.name(table.require("to", "\"charger\""));
    return withPlaces(answer(store.places().rename(name, to, table.flag("replace"))));
  }

  private JsonObject deletePlace(JsonObject body) {
    Table table = table("place", body).allowing("name");
    return withPlaces(
        answer(store.places().delete(Places.name(table.require("name", "\"dock\"")))));
  }

  private Map<String, Double> here() {
    Robot robot = requirePosition();
    if (!telemetry.isPlaced() && run.scanResults().isPresent()) {
      throw new Refusal(409, "the robot does not know where it is; set its pose, or give x and y");
    }
    double[] state = telemetry.state();
    int[] position = robot.indices(robot.pose().position());
    double heading = WorldStates.heading(state, robot.indices(robot.pose().attitude()));
    Map<String, Double> place = new LinkedHashMap<>();
    for (String key : store.places().keys().toList()) {
      int axis = place.size();
      place.put(key, axis < position.length ? state[position[axis]] : Elementary.wrap(heading));
    }
    return place;
  }

  private Robot requirePosition() {
    Robot robot = run.scenario().robot();
    if (robot.pose().position().isEmpty()) {
      throw new Refusal(
          400, "this robot has no position; add position = [\"x\", \"y\"] to [robot]");
    }

    return robot;
  }

  JsonObject startRecording() {
    requirePosition();
    Track track = new Track(run.scenario(), telemetry.state());
    return changed(Json.object("recording", true), store.recording().start(track));
  }

  JsonObject discardRecording() {
    return changed(Json.object("recording", false), store.recording().discard());
  }

  private Change saveMap(String name, boolean replace) {
    OccupancyMap map =
        run.scanResults()
            .orElseThrow(() -> new Refusal(409, "this robot has no lidar to make a map with"))
            .wholeMap()
            .orElseThrow(() -> new Refusal(409, "the lidar has seen nothing yet; try again"));
    return store.saveMap(map, name, replace);
  }

  private JsonObject save(
      JsonObject body, Shelf shelf, BiFunction<String, Boolean, Change> writer) {
    Table table = table(shelf.kind().word(), body).allowing("name", "replace");
    String name = table.find("name").map(Shelf::name).orElseGet(shelf::freshName);
    return answer(writer.apply(name, table.flag("replace")));
  }

  private JsonObject rename(JsonObject body, Shelf shelf) {
    Table table = table(shelf.kind().word(), body).allowing("name", "to", "replace");
    String name = Shelf.name(table.require("name", "\"hall\""));
    String to = Shelf.name(table.require("to", "\"upstairs\""));
    return answer(shelf.rename(name, to, table.flag("replace")));
  }

  private JsonObject delete(JsonObject body, Shelf shelf) {
    Table table = table(shelf.kind().word(), body).allowing("name");
    return answer(shelf.delete(Shelf.name(table.require("name", "\"hall\""))));
  }

  private JsonObject trash() {
    JsonArray list = new JsonArray();
    for (Trash.Entry each : store.trash()) {
      JsonObject json = Json.object("id", each.id());
      json.addProperty("kind", each.kind().word());
      json.addProperty("name", each.name());
      json.addProperty("time", Instant.ofEpochMilli(each.id()).toString());
      json.addProperty("file", each.home().toString());
      list.add(json);
    }
    return Json.object("trash", list);
  }

  private JsonObject restore(JsonObject body) {
    Table table = table("entry", body).allowing("id", "name", "replace");
    long id = (long) table.require("id", "1").notNegative(Dimension.NUMBER);
    return answer(store.restore(id, table.find("name"), table.flag("replace")));
  }

  JsonObject answer(Change change) {
    JsonObject answer = Json.object("name", change.name());
    answer.addProperty("file", change.file().toString());
    return changed(answer, change.trashed());
  }

  private JsonObject changed(JsonObject answer, Optional<Trash.Entry> trashed) {
    saves.incrementAndGet();
    trashed.ifPresent(entry -> answer.addProperty("trash", entry.id()));
    return answer;
  }

  private static Table table(String name, JsonObject body) {
    return Settings.ofJson("request", name, body);
  }
}
