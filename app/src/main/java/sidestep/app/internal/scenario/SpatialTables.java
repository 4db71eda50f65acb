package sidestep.app.internal.scenario;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.expression.Parser;
import sidestep.controller.internal.model.Actuator;
import sidestep.controller.internal.model.Hull;
import sidestep.controller.internal.model.Limits;
import sidestep.controller.internal.model.RigidBody;
import sidestep.controller.internal.model.ThrusterVehicle;
import sidestep.controller.internal.model.Underwater;

/** Reads a {@code [robot]} whose model is "rigid-body", "underwater" or "thrusters". */
final class SpatialTables {
  private static final double GRAVITY = 9.80665;

  private SpatialTables() {}

  static Robot rigidBody(Table table) {
    RobotTable.allowing(table, "limits");
    Map<String, Dimension> dimensions = poseDimensions();
    List<Actuator> actuators = actuators(table, Dimension.SPEED, Dimension.TURN_RATE, dimensions);
    return RobotTable.builtIn(new RigidBody(actuators, radius(table)), dimensions);
  }

  static Robot underwater(Table table) {
    RobotTable.allowing(
        table,
        "limits",
        "mass",
        "inertia",
        "current",
        "drag",
        "turn_drag",
        "quadratic_drag",
        "quadratic_turn_drag");
    Map<String, Dimension> dimensions = poseDimensions();
    List<Actuator> actuators = actuators(table, Dimension.FORCE, Dimension.TORQUE, dimensions);
    Hull hull =
        hull(
            table,
            perAxis(
                table.require("mass", "[\"12 kg\", \"18 kg\", \"20 kg\"]"),
                v -> v.positive(Dimension.MASS)));
    List<Double> current =
        table.find("current").map(v -> vector(v, Dimension.SPEED)).orElse(List.of(0.0, 0.0, 0.0));
    return RobotTable.builtIn(new Underwater(hull, actuators, current, radius(table)), dimensions);
  }

  static Robot thrusters(Table table) {
    RobotTable.allowing(
        table,
        "thruster",
        "surface",
        "mass",
        "added_mass",
        "inertia",
        "buoyancy",
        "buoyancy_height",
        "drag",
        "turn_drag",
        "quadratic_drag",
        "quadratic_turn_drag");
    double mass = table.require("mass", "\"11 kg\"").positive(Dimension.MASS);
    List<Double> added =
        table
            .find("added_mass")
            .map(value -> perAxis(value, v -> v.notNegative(Dimension.MASS)))
            .orElse(List.of(0.0, 0.0, 0.0));
    Hull hull = hull(table, added.stream().map(water -> mass + water).toList());
    double weight = mass * GRAVITY;
    double lift =
        table.find("buoyancy").map(v -> v.plausible(Dimension.FORCE, -weight, weight)).orElse(0.0);
    double height =
        table.find("buoyancy_height").map(v -> v.plausible(Dimension.LENGTH, 0, 2)).orElse(0.0);
    boolean afloat = table.find("surface").map(Value::flag).orElse(false);

    List<Table> tables = table.tables("thruster");
    if (tables.isEmpty() || tables.size() > EquationsTable.MAX_INPUTS) {
      throw table.error(
          "has "
              + tables.size()
              + " thrusters; give it 1 to "
              + EquationsTable.MAX_INPUTS
              + " tables headed [[robot.thruster]]");
    }
    Map<String, Dimension> dimensions = poseDimensions();
    dimensions.put("heading", Dimension.ANGLE);
    Stream.of("x", "y", "z").forEach(axis -> dimensions.put("current_" + axis, Dimension.SPEED));
    List<ThrusterVehicle.Thruster> thrusters =
        tables.stream().map(each -> thruster(each, dimensions)).toList();
    return RobotTable.builtIn(
        new ThrusterVehicle(hull, thrusters, lift, (weight + lift) * height, afloat, radius(table)),
        dimensions);
  }

  private static ThrusterVehicle.Thruster thruster(Table table, Map<String, Dimension> dimensions) {
    Value name =
        table.allowing("name", "position", "direction", "thrust").require("name", "\"left\"");
    if (!Parser.isFreeName(name.text())
        || dimensions.putIfAbsent(name.text(), Dimension.FORCE) != null) {
      throw name.error(
          "is taken or is no name; give each thruster its own, in letters, digits and _");
    }
    Value direction = table.require("direction", "[1, 0, 0]");
    List<Double> along = vector(direction, Dimension.NUMBER);
    double length = along.stream().reduce(0.0, StrictMath::hypot);
    if (length == 0) {
      throw direction.error(
          "points nowhere; give the way that it pushes the robot, such as [1, 0, 0] for ahead");
    }
    return new ThrusterVehicle.Thruster(
        name.text(),
        vector(table.require("position", "[0, \"15 cm\", 0]"), Dimension.LENGTH),
        along.stream().map(part -> part / length).toList(),
        limits(table.require("thrust", "[\"-15 N\", \"20 N\"]"), Dimension.FORCE));
  }

  private static Hull hull(Table table, List<Double> masses) {
    return new Hull(
        six(
            masses,
            perAxis(
                table.require("inertia", "[0.2, 0.4, 0.4]"), v -> v.positive(Dimension.INERTIA))),
        six(drag(table, "drag"), drag(table, "turn_drag")),
        six(drag(table, "quadratic_drag"), drag(table, "quadratic_turn_drag")));
  }

  private static Map<String, Dimension> poseDimensions() {
    Map<String, Dimension> dimensions = new HashMap<>();
    for (String axis : List.of("x", "y", "z")) {
      dimensions.put(axis, Dimension.LENGTH);
      dimensions.put("v" + axis, Dimension.SPEED);
      dimensions.put("w" + axis, Dimension.TURN_RATE);
    }
    Stream.of("q0", "q1", "q2", "q3").forEach(part -> dimensions.put(part, Dimension.NUMBER));
    return dimensions;
  }

  /** An axis is an input if it has limits. */
  private static List<Actuator> actuators(
      Table robot, Dimension along, Dimension about, Map<String, Dimension> dimensions) {
    Table table = robot.table("limits").allowing(Actuator.AXES);
    if (table.isEmpty()) {
      throw table.error(
          "is missing or empty; give limits for each of "
              + String.join(", ", Actuator.AXES)
              + " that the robot can drive");
    }
    List<Actuator> actuators = new ArrayList<>();
    for (String axis : Actuator.AXES) {
      Dimension dimension = Actuator.AXES.indexOf(axis) < 3 ? along : about;
      dimensions.put(axis, dimension);
      table
          .find(axis)
          .ifPresent(value -> actuators.add(Actuator.onAxis(axis, limits(value, dimension))));
    }
    return actuators;
  }

  /** [low, high], or one value for the same both ways. */
  static Limits limits(Value value, Dimension dimension) {
    if (!value.isList()) {
      return Limits.symmetric(value.positive(dimension));
    }
    List<Value> ends = value.list(2, "[low, high]");
    Limits limits = new Limits(ends.get(0).quantity(dimension), ends.get(1).quantity(dimension));
    if (limits.lower() >= limits.upper()) {
      throw value.error("is not a range; give [low, high], the lower first");
    }
    return limits;
  }

  static List<Double> vector(Value value, Dimension dimension) {
    return value.list(3, "[x, y, z]").stream().map(each -> each.quantity(dimension)).toList();
  }

  /** [x, y, z], or one value for all three. */
  private static List<Double> perAxis(Value value, Function<Value, Double> reader) {
    return (value.isList() ? value.list(3, "[x, y, z]") : List.of(value, value, value))
        .stream().map(reader).toList();
  }

  private static List<Double> drag(Table table, String key) {
    return table
        .find(key)
        .map(value -> perAxis(value, each -> each.notNegative(Dimension.NUMBER)))
        .orElse(List.of(0.0, 0.0, 0.0));
  }

  private static List<Double> six(List<Double> along, List<Double> about) {
    return Stream.concat(along.stream(), about.stream()).toList();
  }

  private static double radius(Table table) {
    return table.find("radius").map(v -> v.plausible(Dimension.LENGTH, 0, 10)).orElse(0.0);
  }
}
