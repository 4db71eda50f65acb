package sidestep.app.internal.log;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Arrays;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.scenario.OrderReader;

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
