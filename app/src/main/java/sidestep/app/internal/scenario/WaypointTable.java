package sidestep.app.internal.scenario;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.model.Quaternions;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.navigation.task.Pace;
import sidestep.controller.internal.navigation.task.Waypoint;

/** Reads a place to go to: a {@code [[waypoint]]}, or a goal that is sent while the robot runs. */
public final class WaypointTable {
  private WaypointTable() {}

  /** The coordinates that are left out are free. */
  public static Waypoint read(
      Table given, RobotTerms robot, Tolerance tolerance, Pace usual, boolean last) {
    Table table = robot.local(given);
    List<String> axes = axes(table, robot, tolerance);
    List<String> more =
        robot.vehicle().derivesCost()
            ? List.of("heading", "stop", "radius", "speed", "reverse", "wait", "place")
            : List.of("stop", "radius", "wait", "place");
    table.allowing(Stream.concat(axes.stream(), more.stream()).toList());
    axes.stream().limit(2).forEach(axis -> table.require(axis, "1"));
    List<Double> position =
        axes.stream()
            .map(axis -> table.find(axis).map(v -> robot.constant(axis, v)).orElse(Double.NaN))
            .toList();
    Optional<Double> heading = table.find("heading").map(v -> robot.constant("heading", v));
    Optional<Value> radius = table.find("radius");
    Optional<String> halting =
        Stream.of("heading", "wait").filter(key -> table.find(key).isPresent()).findFirst();
    boolean stop = last || table.find("stop").map(Value::flag).orElse(halting.isPresent());
    if (!stop && halting.isPresent()) {
      throw table.error("has a " + halting.get() + " and no stop; remove one of the two");
    }
    if (stop && !last && radius.isPresent()) {
      throw radius
          .get()
          .error("is for passing by, and a stop uses the [arrival] tolerances; remove it");
    }

    return new Waypoint(
        position,
        heading.map(angle -> level(robot.pose(), angle)).orElse(List.of()),
        stop
            ? 0
            : radius
                .map(v -> robot.units().positive(Dimension.LENGTH, v))
                .orElse(Waypoint.usualRadius(tolerance, robot.vehicle().radius())),
        pace(table, robot, tolerance, usual),
        false);
  }

  /**
   * A waypoint with a place's coordinates for its name. One that is only passed is not turned at.
   */
  public static Table located(Table table, Map<String, Double> place) {
    JsonObject coordinates = new JsonObject();
    place.forEach(coordinates::addProperty);
    if (Stream.of("x", "y", "z", "latitude").anyMatch(key -> table.find(key).isPresent())) {
      throw table.error("has both a place and coordinates; give one of the two");
    } else if (!table.find("stop").map(Value::flag).orElse(true)) {
      coordinates.remove("heading");
    }
    return table
        .without(List.of("place"))
        .inheriting(Settings.ofJson("the place", table.name(), coordinates));
  }

  /** The names of the coordinates, for a robot that can be sent to a place. */
  static List<String> axes(Table table, RobotTerms robot, Tolerance tolerance) {
    if (robot.pose().position().isEmpty()) {
      throw table.error("has no states to apply to; add position = [\"x\", \"y\"] to [robot]");
    }
    if (Double.isInfinite(tolerance.position())) {
      throw table.error("cannot be judged reached; give [arrival] a position tolerance");
    }
    return robot.pose().position().stream().map(Expr::name).toList();
  }

  /** Reads {@code speed} and {@code reverse}. */
  static Pace pace(Table table, RobotTerms robot, Tolerance tolerance, Pace usual) {
    table
        .find("reverse")
        .ifPresent(value -> requireReverseGear(value, value.flag(), robot, tolerance));
    return new Pace(
        table.number("speed", Dimension.SPEED, 0.001, 20, usual.speed()),
        table.find("reverse").map(Value::flag).orElse(usual.reverse()));
  }

  static void requireReverseGear(
      Value value, boolean needed, RobotTerms robot, Tolerance tolerance) {
    if (needed
        && robot
            .vehicle()
            .handling(tolerance)
            .filter(each -> each.reverseSpeed() == 0)
            .isPresent()) {
      throw value.error("needs a reverse gear, and this robot has none; remove it");
    }
  }

  /** Refuses the keys that mean nothing to a robot that tracks no path. */
  public static void requireTracking(Table table, boolean tracks) {
    Optional<Value> given =
        Stream.of("speed", "reverse", "approach")
            .flatMap(key -> table.find(key).stream())
            .findFirst();
    if (given.isPresent() && !tracks) {
      throw given
          .get()
          .error(
              "applies to a wheeled or floating built-in model under the plan law, with no [cost];"
                  + " remove it");
    }
  }

  private static List<Double> level(PoseStates pose, double heading) {
    return pose.hasQuaternion()
        ? Quaternions.fromAngles(Expr.constant(heading), Expr.ZERO, Expr.ZERO).stream()
            .map(Expr::value)
            .toList()
        : List.of(heading);
  }
}
