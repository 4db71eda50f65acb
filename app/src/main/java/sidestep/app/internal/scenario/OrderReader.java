package sidestep.app.internal.scenario;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import sidestep.app.internal.area.Polygons;
import sidestep.app.internal.area.ZoneTables;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.navigation.design.LawSettings;
import sidestep.controller.internal.navigation.navigator.Order;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.path.NoWay;
import sidestep.controller.internal.navigation.task.Command;
import sidestep.controller.internal.navigation.task.Pace;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.world.Transform;
import sidestep.controller.internal.perception.zone.Region;
import sidestep.controller.internal.perception.zone.Zone;
import sidestep.controller.internal.perception.zone.Zones;

/** Makes an {@link Order} from the event that the API logs, for the API and for a replay alike. */
public final class OrderReader {
  private static final double FURTHEST = 1e6;

  /** The room round a docked robot in which obstacles are disregarded, in metres. */
  private static final double BAY_METERS = 0.08;

  private OrderReader() {}

  /**
   * Checks a goal or a route and plans the way, which on a large map takes seconds. If it is
   * refused for one of its waypoints, the cause is a {@link NoWay}.
   *
   * @param zones those in force
   */
  public static Order read(JsonObject event, Scenario scenario, Zones zones) {
    if (event.has("zones")) {
      return rezone(event, scenario);
    }
    long id = event.get("id").getAsLong();
    if (!event.has("from")) {
      return event.has("ending")
          ? new Order.End(
              id,
              Outcome.valueOf(event.get("ending").getAsString()),
              event.get("why").getAsString(),
              event.get("last").getAsBoolean())
          : Order.cancel(id);
    }
    double[] from = numbers(event.getAsJsonArray("from"));
    double[] input =
        event.get("input") instanceof JsonArray given
            ? numbers(given)
            : new double[scenario.model().inputs().size()];
    Zones opened =
        event.get("bay") instanceof JsonArray pose && scenario.task().world().floor().isPresent()
            ? zones.opening(bay(numbers(pose), scenario))
            : zones;
    Function<List<Waypoint>, Order> plan =
        route -> Order.of(id, new Command(route), scenario.course(), opened, from, input);
    try {
      List<Waypoint> route = route(event, scenario);
      return leaving(event, route, plan).orElseGet(() -> plan.apply(route));
    } catch (NoWay e) {
      throw new BadInput(
          String.valueOf(
              table(event, e.place(), new JsonObject())
                  .error(String.valueOf(e.getMessage()))
                  .getMessage()),
          e);
    }
  }

  private static Region bay(double[] pose, Scenario scenario) {
    return Polygons.around(
        scenario.robot().footprint(), new Transform(pose[0], pose[1], pose[2]), BAY_METERS);
  }

  /** A robot on its charger first backs off that, if it has the room. */
  private static Optional<Order> leaving(
      JsonObject event, List<Waypoint> route, Function<List<Waypoint>, Order> plan) {
    try {
      return event.get("leave") instanceof JsonArray first
          ? Optional.of(
              plan.apply(Stream.concat(Stream.of(waypoint(first)), route.stream()).toList()))
          : Optional.empty();
    } catch (NoWay e) {
      return Optional.empty();
    }
  }

  /** The files' zones stay in force beside those that were drawn. */
  private static Order rezone(JsonObject event, Scenario scenario) {
    Stream<Zone> drawn =
        event.getAsJsonArray("drawn").asList().stream()
            .map(
                each ->
                    ZoneTables.zone(
                        Settings.ofJson("request", "zone", each.getAsJsonObject()),
                        scenario.terms()));
    return new Order.Rezone(
        event.get("zones").getAsLong(),
        ZoneTables.joined(
            Stream.concat(scenario.task().world().zones().all().stream(), drawn).toList()));
  }

  private static List<Waypoint> route(JsonObject event, Scenario scenario) {
    if (scenario.control().source() == LawSettings.Source.GOAL) {
      throw table(event, 0, new JsonObject())
          .error("cannot change, since the cost was derived for the file's goal; write a [cost]");
    }
    List<Waypoint> route =
        event.get("go") instanceof JsonArray exact
            ? exact.asList().stream().map(each -> waypoint(each.getAsJsonArray())).toList()
            : event.get("path") instanceof JsonArray points
                ? line(points, scenario)
                : waypoints(event, scenario);
    for (int i = 0; i < route.size(); i++) {
      int index = i;
      Function<String, NoWay> error = why -> new NoWay(index, why);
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
    return route;
  }

  /** As {@code Orders.waypoint} writes it. */
  private static Waypoint waypoint(JsonArray parts) {
    return new Waypoint(
        Arrays.stream(numbers(parts.get(0).getAsJsonArray())).boxed().toList(),
        Arrays.stream(numbers(parts.get(1).getAsJsonArray())).boxed().toList(),
        parts.get(2).getAsDouble(),
        new Pace(
            parts.get(3).isJsonNull() ? Double.POSITIVE_INFINITY : parts.get(3).getAsDouble(),
            parts.get(4).getAsBoolean()),
        parts.get(5).getAsBoolean());
  }

  /** {@code error} is given the complaint if a coordinate is outside the fence. */
  public static void requireInFence(
      List<Double> position,
      Scenario scenario,
      Function<String, ? extends RuntimeException> error) {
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
