package sidestep.app.internal.platform;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotKeys;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.navigation.vehicle.Actuator;
import sidestep.controller.internal.navigation.vehicle.Vehicle;
import sidestep.controller.internal.navigation.vehicle.marine.Hull;
import sidestep.controller.internal.navigation.vehicle.marine.Underwater;
import sidestep.controller.internal.navigation.vehicle.rigid.RigidBody;

/** Reads the bodies that are only simulated, "rigid-body" and "underwater", and any hull's keys. */
public final class BodyKeys {
  private BodyKeys() {}

  public static Platform rigidBody(Table table) {
    table.allowing(RobotKeys.ROUND, "limits");
    Map<String, Dimension> dimensions = stateDimensions();
    List<Actuator> actuators = actuators(table, Dimension.SPEED, Dimension.TURN_RATE, dimensions);
    return simulated(new RigidBody(actuators, RobotKeys.radius(table, 0)), dimensions);
  }

  public static Platform underwater(Table table) {
    table.allowing(
        RobotKeys.ROUND,
        "limits",
        "max_tilt",
        "mass",
        "inertia",
        "current",
        "drag",
        "turn_drag",
        "quadratic_drag",
        "quadratic_turn_drag");
    Map<String, Dimension> dimensions = stateDimensions();
    List<Actuator> actuators = actuators(table, Dimension.FORCE, Dimension.TORQUE, dimensions);
    Hull hull =
        hull(
            table,
            perAxis(
                table.require("mass", "[\"12 kg\", \"18 kg\", \"20 kg\"]"),
                v -> v.positive(Dimension.MASS)));
    List<Double> current =
        table.find("current").map(v -> v.vector(Dimension.SPEED)).orElse(List.of(0.0, 0.0, 0.0));
    return simulated(
        new Underwater(hull, actuators, current, RobotKeys.radius(table, 0)), dimensions);
  }

  private static Platform simulated(Vehicle vehicle, Map<String, Dimension> dimensions) {
    return new Platform(
        RobotTerms.si(vehicle, dimensions),
        List.of(),
        tables -> {
          throw tables.wrongDrive();
        });
  }

  static Hull hull(Table table, List<Double> masses) {
    return new Hull(
        six(
            masses,
            perAxis(
                table.require("inertia", "[0.2, 0.4, 0.4]"), v -> v.positive(Dimension.INERTIA))),
        six(drag(table, "drag"), drag(table, "turn_drag")),
        six(drag(table, "quadratic_drag"), drag(table, "quadratic_turn_drag")));
  }

  static Map<String, Dimension> stateDimensions() {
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

  /** [x, y, z], or one value for all three. */
  static List<Double> perAxis(Value value, Function<Value, Double> reader) {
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
}
