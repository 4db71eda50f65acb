package sidestep.app.internal.log;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import sidestep.app.internal.loop.Order;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.scenario.WaypointTable;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.navigation.design.LawSettings;
import sidestep.controller.internal.navigation.path.NoWay;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.task.Waypoint;

/** An order as an event. The API and a replay both make their orders from one, so they agree. */
public final class Orders {
  private static final double FURTHEST = 1e6;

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

  /** Checks a goal or a route and plans the way, which on a large map takes seconds. */
  public static Order read(JsonObject event, Scenario scenario) {
    long id = event.get("id").getAsLong();
    if (!(event.get("from") instanceof JsonArray from)) {
      return new Order(id, null);
    }
    if (scenario.control().source() == LawSettings.Source.GOAL) {
      throw table(event, 0, new JsonObject())
          .error("cannot change, since the cost was derived for the file's goal; write a [cost]");
    }
    List<Waypoint> route =
        event.get("path") instanceof JsonArray points
            ? line(points, scenario)
            : waypoints(event, scenario);
    for (int i = 0; i < route.size(); i++) {
      int index = i;
      Function<String, BadInput> error = why -> table(event, index, new JsonObject()).error(why);
      requireInFence(route.get(i).position(), scenario, error);
      Optional<String> broken =
          scenario.task().brokenAt(route.get(i).goal(scenario.robot().pose()));
      if (broken.isPresent()) {
        throw error.apply("breaks the bound or constraint " + broken.get() + "; move it");
      }
    }
    double[] input =
        event.get("input") instanceof JsonArray given
            ? numbers(given)
            : new double[scenario.model().inputs().size()];
    try {
      return new Order(id, scenario.course().planner().through(route, numbers(from), input));
    } catch (NoWay e) {
      throw table(event, e.place(), new JsonObject()).error(String.valueOf(e.getMessage()));
    }
  }

  /** {@code error} is given the complaint if a coordinate is outside the fence. */
  public static void requireInFence(
      List<Double> position, Scenario scenario, Function<String, BadInput> error) {
    for (int axis = 0; axis < position.size(); axis++) {
      String name = scenario.robot().pose().position().get(axis).name();
      Limits fence = scenario.safety().fence().getOrDefault(name, Limits.symmetric(FURTHEST));
      double value = position.get(axis);
      if (value < fence.lower() || value > fence.upper()) {
        throw error.apply(
            String.format(
                "is outside the fence; keep %s from %s to %s",
                name, Value.plain(fence.lower()), Value.plain(fence.upper())));
      }
    }
  }

  private static List<Waypoint> waypoints(JsonObject event, Scenario scenario) {
    List<JsonElement> given =
        event.get("route") instanceof JsonArray route ? route.asList() : List.of(event.get("goal"));
    List<Waypoint> waypoints = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      Table table = table(event, i, given.get(i).getAsJsonObject());
      waypoints.add(
          WaypointTable.read(
              table,
              scenario.terms(),
              scenario.task().tolerance(),
              scenario.task().driving().usual(),
              i == given.size() - 1));
      WaypointTable.requireTracking(table, scenario.course().tracking().isPresent());
    }
    return waypoints;
  }

  /** As in a {@code [path]} file, it ends in a stop. */
  private static List<Waypoint> line(JsonArray points, Scenario scenario) {
    Task task = scenario.task();
    double radius = Waypoint.usualRadius(task.tolerance(), task.robot().vehicle().radius());
    List<Waypoint> line = new ArrayList<>();
    for (JsonElement point : points) {
      List<Double> position = Arrays.stream(numbers(point.getAsJsonArray())).boxed().toList();
      boolean loose = line.size() < points.size() - 1;
      line.add(
          new Waypoint(position, List.of(), loose ? radius : 0, task.driving().usual(), loose));
    }
    return line;
  }

  /** One of an event's waypoints, under the name that its errors give it. */
  private static Table table(JsonObject event, int index, JsonObject waypoint) {
    String name = event.has("route") ? "waypoint " : "point ";
    return Settings.ofJson("request", event.has("goal") ? "goal" : name + (index + 1), waypoint);
  }

  private static double[] numbers(JsonArray array) {
    return array.asList().stream()
        .mapToDouble(each -> each.isJsonNull() ? Double.NaN : each.getAsDouble())
        .toArray();
  }
}
