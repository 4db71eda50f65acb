package sidestep.app.internal.scenario;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.navigation.design.LawSettings;
import sidestep.controller.internal.navigation.navigator.Order;
import sidestep.controller.internal.navigation.path.NoWay;
import sidestep.controller.internal.navigation.task.Command;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.task.Waypoint;

/** Makes an {@link Order} from the event that the API logs, for the API and for a replay alike. */
public final class OrderReader {
  private static final double FURTHEST = 1e6;

  private OrderReader() {}

  /** Checks a goal or a route and plans the way, which on a large map takes seconds. */
  public static Order read(JsonObject event, Scenario scenario) {
    double[] from = event.get("from") instanceof JsonArray given ? numbers(given) : new double[0];
    double[] input =
        event.get("input") instanceof JsonArray given
            ? numbers(given)
            : new double[scenario.model().inputs().size()];
    try {
      Command command = event.has("from") ? go(event, scenario) : Command.CANCEL;
      Order order = Order.of(event.get("id").getAsLong(), command, scenario.course(), from, input);
      return event.has("last") ? order.asLast() : order;
    } catch (NoWay e) {
      throw table(event, e.place(), new JsonObject()).error(String.valueOf(e.getMessage()));
    }
  }

  private static Command go(JsonObject event, Scenario scenario) {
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
      Goal place = route.get(i).goal(scenario.robot().pose());
      for (Expr axis : scenario.robot().pose().position()) {
        Optional<String> refusal =
            Optional.of(axis)
                .filter(place::has)
                .flatMap(
                    each -> scenario.safety().refusal(each.name(), place.target(each).value()));
        if (refusal.isPresent()) {
          throw error.apply(refusal.get());
        }
      }
      Preflight.refuseBroken(scenario.task(), place, error);
    }
    return new Command.Go(route);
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
