package sidestep.app.internal.serve;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.store.Places;
import sidestep.app.internal.store.Store;
import sidestep.app.internal.store.Track;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.estimate.PoseFusion;
import sidestep.controller.internal.perception.world.OccupancyMap;

/** The routes for places, recorded paths and maps. They wait for the disk, on one thread. */
final class StoreRoutes {
  private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss");

  private final Served run;
  private final Store store;
  private final Places places;
  private final Telemetry telemetry;
  private final AtomicLong saves = new AtomicLong();
  private final AtomicReference<@Nullable Track> recording = new AtomicReference<>();

  StoreRoutes(Served run, Store store, Telemetry telemetry) {
    this.run = run;
    this.telemetry = telemetry;
    this.store = store;
    places = store.places();
  }

  /** Takes a row, on the thread that has them. */
  void take(double[] row) {
    Track track = recording.get();
    if (track != null) {
      track.take(row);
    }
  }

  /** Any thread. */
  JsonObject addTo(JsonObject state) {
    state.addProperty("saves", saves.get());
    Track track = recording.get();
    if (track != null) {
      JsonObject progress = Json.object("points", track.points());
      progress.addProperty("length", track.length());
      state.add("recording", progress);
    }
    return state;
  }

  JsonObject places() {
    JsonArray list = new JsonArray();
    places
        .all()
        .forEach(
            (name, place) -> {
              JsonObject json = Json.object("name", name);
              place.forEach(json::addProperty);
              list.add(json);
            });
    JsonObject answer = Json.object("file", places.file().toString());
    answer.add("places", list);
    return answer;
  }

  JsonObject savePlace(JsonObject body) {
    Table table =
        Settings.ofJson("request", "place", body).allowing(places.keys().toList(), "name");
    String name = Places.name(table.require("name", "\"dock\""));
    Table given = table.without(List.of("name"));
    places.put(name, given.isEmpty() ? here() : places.coordinates(given));
    saves.incrementAndGet();
    return places();
  }

  JsonObject deletePlace(JsonObject body) {
    Table table = Settings.ofJson("request", "place", body).allowing("name");
    places.delete(Places.name(table.require("name", "\"dock\"")));
    saves.incrementAndGet();
    return places();
  }

  private Map<String, Double> here() {
    Robot robot = requirePosition();
    double[] state = telemetry.state();
    int[] position = robot.indices(robot.pose().position());
    double heading = PoseFusion.heading(state, robot.indices(robot.pose().attitude()));
    Map<String, Double> place = new LinkedHashMap<>();
    for (String key : places.keys().toList()) {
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
    recording.set(new Track(run.scenario(), telemetry.state()));
    return Json.object("recording", true);
  }

  JsonObject discardRecording() {
    recording.set(null);
    return Json.object("recording", false);
  }

  /** If it cannot be saved, the recording goes on. */
  JsonObject saveRecording(JsonObject body) {
    return save(
        body,
        (name, replace) -> {
          Track track = recording.get();
          if (track == null || track.points() < 2) {
            throw new Refusal(409, "nothing has been recorded; start a recording, and then drive");
          }
          Path file = store.savePath(track, name, replace);
          recording.set(null);
          return file;
        });
  }

  JsonObject paths() {
    return Json.object("paths", store.paths());
  }

  JsonObject saveMap(JsonObject body) {
    return save(
        body,
        (name, replace) -> {
          OccupancyMap map =
              run.scanResults()
                  .orElseThrow(() -> new Refusal(409, "this robot has no lidar to make a map with"))
                  .map()
                  .orElseThrow(() -> new Refusal(409, "the lidar has seen nothing yet; try again"));
          return store.saveMap(map, name, replace);
        });
  }

  private JsonObject save(JsonObject body, BiFunction<String, Boolean, Path> writer) {
    Table table = Settings.ofJson("request", "save", body).allowing("name", "replace");
    String name =
        table
            .find("name")
            .map(Store::name)
            .orElseGet(() -> STAMP.format(LocalDateTime.now(ZoneId.systemDefault())));
    Path file = writer.apply(name, table.flag("replace"));
    saves.incrementAndGet();
    JsonObject answer = Json.object("name", name);
    answer.addProperty("file", file.toString());
    return answer;
  }
}
