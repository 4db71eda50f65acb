package sidestep.app.internal.serve;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.report.MapPicture;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.Resource;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.model.Limits;
import sidestep.controller.internal.model.Model;
import sidestep.controller.internal.task.Waypoint;
import sidestep.controller.internal.vehicle.Robot;
import sidestep.controller.internal.world.Outline;

/** What does not change during a run, as the page draws it. */
final class Scene {
  private static final String INDEX = "index.html";
  private static final Pattern LINKED = Pattern.compile("(?:href|src)=\"([a-z-]+\\.(?:js|css))\"");

  private Scene() {}

  /** The resource behind each path of the page: its HTML, and the files that this names. */
  static Map<String, String> pageFiles() {
    Map<String, String> files = new HashMap<>(Map.of("/", INDEX));
    LINKED
        .matcher(Resource.text(Scene.class, INDEX))
        .results()
        .forEach(link -> files.put("/" + link.group(1), link.group(1)));
    return files;
  }

  static JsonObject of(Scenario scenario, String title) {
    Robot robot = scenario.robot();
    Model model = scenario.model();
    JsonObject json = Json.object("title", title);
    json.add("states", Json.tree(model.stateNames()));
    json.add("position", Json.tree(robot.pose().position().stream().map(Expr::name).toList()));
    json.addProperty("has_heading", !robot.pose().attitude().isEmpty());
    json.addProperty("length_unit", scenario.units().lengthUnit());
    json.addProperty("period", scenario.control().timing().period());
    JsonObject inputs = new JsonObject();
    IntStream.range(0, model.inputs().size())
        .forEach(j -> inputs.add(model.inputNames().get(j), range(model.limits().get(j))));
    json.add("inputs", inputs);
    json.addProperty("radius", robot.vehicle().radius());
    robot.footprint().outline().ifPresent(outline -> addBody(json, outline));
    JsonArray waypoints = new JsonArray();
    JsonArray path = new JsonArray();
    for (Waypoint each : scenario.task().waypoints()) {
      (each.loose() ? path : waypoints)
          .add(Json.numbers(each.position().stream().mapToDouble(Double::doubleValue)));
    }
    json.add("waypoints", waypoints);
    json.add("path", path);
    JsonObject fence = new JsonObject();
    scenario.safety().fence().forEach((name, limits) -> fence.add(name, range(limits)));
    json.add("fence", fence);
    scenario.task().map().ifPresent(map -> json.add("map", Json.tree(MapPicture.of(map))));
    return json;
  }

  /** Its corners, and the box round them as x, y, length and width. */
  private static void addBody(JsonObject json, Outline body) {
    json.add(
        "footprint",
        Json.tree(body.corners().stream().map(each -> List.of(each.x(), each.y())).toList()));
    double back = body.corners().stream().mapToDouble(Outline.Corner::x).min().orElseThrow();
    DoubleSummaryStatistics left =
        body.corners().stream().mapToDouble(Outline.Corner::y).summaryStatistics();
    json.add(
        "outline",
        Json.numbers(
            DoubleStream.of(back, left.getMin(), body.length(), left.getMax() - left.getMin())));
  }

  private static JsonArray range(Limits limits) {
    return Json.numbers(DoubleStream.of(limits.lower(), limits.upper()));
  }
}
