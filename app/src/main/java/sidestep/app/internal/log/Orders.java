package sidestep.app.internal.log;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.List;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.scenario.OrderReader;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.task.Waypoint;

/** Writes a request of the API as the log's event, which {@link OrderReader} reads. */
public final class Orders {

  private Orders() {}

  public static JsonObject cancel(long id) {
    JsonObject event = FlightLog.newEvent("cancel");
    event.addProperty("id", id);
    return event;
  }

  /** The way is planned from the state {@code from}, under the inputs in force. */
  public static JsonObject goal(long id, JsonObject goal, double[] from, double[] input) {
    return planned(id, "goal", goal, from, input);
  }

  /** A list of waypoints, each an object as a goal is. */
  public static JsonObject route(long id, JsonArray waypoints, double[] from, double[] input) {
    return planned(id, "route", waypoints, from, input);
  }

  /** A line to follow, as a list of its points' coordinates. Null leaves one free. */
  public static JsonObject path(long id, JsonArray points, double[] from, double[] input) {
    return planned(id, "path", points, from, input);
  }

  /** Waypoints that a job has worked out. */
  public static JsonObject go(long id, List<Waypoint> waypoints, double[] from, double[] input) {
    JsonArray list = new JsonArray();
    waypoints.forEach(each -> list.add(waypoint(each)));
    return planned(id, "go", list, from, input);
  }

  /** Its position, its attitude, its radius, its speed, its gear and whether it is loose. */
  public static JsonArray waypoint(Waypoint waypoint) {
    JsonArray parts = new JsonArray();
    parts.add(Json.numbers(waypoint.position().stream().mapToDouble(v -> v)));
    parts.add(Json.numbers(waypoint.attitude().stream().mapToDouble(v -> v)));
    parts.add(waypoint.radius());
    parts.add(Json.number(waypoint.pace().speed()));
    parts.add(waypoint.pace().reverse());
    parts.add(waypoint.loose());
    return parts;
  }

  /** The end of a job, and if it is the {@code last} then of the run. */
  public static JsonObject finish(long id, Outcome outcome, String reason, boolean last) {
    JsonObject event = FlightLog.newEvent("finish");
    event.addProperty("id", id);
    event.addProperty("ending", outcome.name());
    event.addProperty("why", reason);
    event.addProperty("last", last);
    return event;
  }

  /** The zones that hold beside the files' own, from now on. Changes are numbered from 1. */
  public static JsonObject zones(long number, JsonArray drawn) {
    JsonObject event = FlightLog.newEvent("zones");
    event.addProperty("zones", number);
    event.add("drawn", drawn);
    return event;
  }

  private static JsonObject planned(
      long id, String kind, JsonElement where, double[] from, double[] input) {
    JsonObject event = FlightLog.newEvent(kind);
    event.addProperty("id", id);
    event.add(kind, where);
    event.add("from", Json.numbers(Arrays.stream(from)));
    event.add("input", Json.numbers(Arrays.stream(input)));
    return event;
  }
}
