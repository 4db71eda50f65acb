package sidestep.app.internal.platform;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import sidestep.app.internal.check.CheckResult;
import sidestep.app.internal.check.Jogger;
import sidestep.app.internal.check.ThrusterCheck;
import sidestep.app.internal.check.WheelCheck;
import sidestep.app.internal.hardware.DeviceTables;
import sidestep.app.internal.hardware.Emulation;
import sidestep.app.internal.hardware.SensorTables;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotKeys;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.emulation.WaterBody;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Parser;
import sidestep.controller.internal.navigation.vehicle.marine.Hull;
import sidestep.controller.internal.navigation.vehicle.marine.MarineEstimator;
import sidestep.controller.internal.navigation.vehicle.marine.ThrusterVehicle;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.ReckoningErrors;

/** A boat or a submarine whose thrusters are on ESCs: {@code model = "thrusters"}. */
public final class MarinePlatform extends Hardware {
  private static final double GRAVITY = 9.80665;

  // The shares by which a speed may be wrong: from a DVL, or from the thrust alone.
  private static final double DVL_ERROR = 0.01;
  private static final double MODEL_ERROR = 0.2;

  private final ThrusterVehicle vehicle;

  private MarinePlatform(DeviceTables tables, ThrusterVehicle vehicle) {
    super(tables, List.of(tables.escs(new Propellers(tables.terms()))));
    this.vehicle = vehicle;
  }

  public static Platform read(Table table) {
    table.allowing(
        RobotKeys.ROUND,
        "thruster",
        "surface",
        "max_tilt",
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
            .map(value -> BodyKeys.perAxis(value, v -> v.notNegative(Dimension.MASS)))
            .orElse(List.of(0.0, 0.0, 0.0));
    Hull hull = BodyKeys.hull(table, added.stream().map(water -> mass + water).toList());
    double weight = mass * GRAVITY;
    double lift = table.number("buoyancy", Dimension.FORCE, -weight, weight, 0.0);
    double height = table.number("buoyancy_height", Dimension.LENGTH, 0, 2, 0.0);
    boolean afloat = table.flag("surface");

    List<Table> tables = table.tables("thruster");
    if (tables.isEmpty() || tables.size() > RobotKeys.MAX_INPUTS) {
      throw table.error(
          String.format(
              "has %s thrusters; give it 1 to %s tables headed [[robot.thruster]]",
              tables.size(), RobotKeys.MAX_INPUTS));
    }
    Map<String, Dimension> dimensions = BodyKeys.stateDimensions();
    dimensions.put("heading", Dimension.ANGLE);
    Stream.of("x", "y", "z").forEach(axis -> dimensions.put("current_" + axis, Dimension.SPEED));
    List<ThrusterVehicle.Thruster> thrusters =
        tables.stream().map(each -> thruster(each, dimensions)).toList();
    ThrusterVehicle vehicle =
        new ThrusterVehicle(
            hull, thrusters, lift, (weight + lift) * height, afloat, RobotKeys.radius(table, 0));
    return new Platform(
        RobotTerms.si(vehicle, dimensions),
        Emulation.WATER_KEYS,
        devices -> new MarinePlatform(devices, vehicle));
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
    List<Double> along = direction.vector(Dimension.NUMBER);
    double length = along.stream().reduce(0.0, StrictMath::hypot);
    if (length == 0) {
      throw direction.error(
          "points nowhere; give the way that it pushes the robot, such as [1, 0, 0] for ahead");
    }
    return new ThrusterVehicle.Thruster(
        name.text(),
        table.require("position", "[0, \"15 cm\", 0]").vector(Dimension.LENGTH),
        along.stream().map(part -> part / length).toList(),
        BodyKeys.limits(table.require("thrust", "[\"-15 N\", \"20 N\"]"), Dimension.FORCE));
  }

  @Override
  public Estimator newEstimator(double[] start, Consumer<String> fault) {
    ReckoningErrors errors =
        channels().has("dvl_vx")
            ? new ReckoningErrors(DVL_ERROR, 0, MODEL_ERROR, 0, 0)
            : new ReckoningErrors(MODEL_ERROR, 0, MODEL_ERROR, 0, vehicle.drift());
    return MarineEstimator.of(
            vehicle, start, channels(), SensorTables.position(tables.root().table("dvl")))
        .having(withGyro(errors));
  }

  @Override
  public List<String> stateSources() {
    List<String> sources = withGyro(channels().has("dvl_vx") ? "DVL" : "commands");
    return Stream.concat(sources.stream(), Stream.of("depth").filter(channels()::has)).toList();
  }

  @Override
  public CheckResult check(Jogger jogger, Optional<Body> body, WheelCheck.Witness user) {
    return new ThrusterCheck(jogger, vehicle).run();
  }

  @Override
  protected Body newBody(EmulatedBoard board, double[] start) {
    Emulation truth = tables.emulation();
    List<Expr> states = vehicle.model().states();
    Function<List<Expr>, List<Double>> atStart =
        parts -> parts.stream().map(part -> Graph.evaluate(part, states, start)).toList();
    Hull hull = vehicle.hull();
    WaterBody.Build build =
        new WaterBody.Build(
            scaled(hull.inertia(), truth.massFactor()),
            scaled(hull.linearDrag(), truth.dragFactor()),
            scaled(hull.quadraticDrag(), truth.dragFactor()),
            vehicle.lift(),
            vehicle.righting(),
            vehicle.afloat(),
            vehicle.thrusters().stream()
                .map(
                    each ->
                        new WaterBody.Thruster(Vec.of(each.position()), Vec.of(each.direction())))
                .toList());
    List<Double> q = atStart.apply(vehicle.quaternion());
    List<Double> flow = truth.current().orElse(atStart.apply(vehicle.current()));
    return new WaterBody(
        build,
        Vec.of(i -> i == 2 && vehicle.afloat() ? 0 : flow.get(i)),
        Vec.of(i -> i < vehicle.pose().position().size() ? start[i] : 0),
        new Rotation(q.get(0), Vec.of(q.subList(1, 4))));
  }

  private static List<Double> scaled(List<Double> values, double factor) {
    return values.stream().map(value -> value * factor).toList();
  }
}
