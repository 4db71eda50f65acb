package sidestep.app.internal.terms;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sidestep.app.internal.geo.Geodetic;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Origin;
import sidestep.app.internal.settings.Quantity;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.Parametric;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.navigation.vehicle.Vehicle;

/** Reads settings that are written in a robot's own names and units. */
public record RobotTerms(Robot robot, Units units, Scope scope, Optional<Geodetic> origin) {
  /** The model is the vehicle's own, with any filter states. */
  public RobotTerms(Vehicle vehicle, Model model, Parametric parametric, Units units, Scope scope) {
    this(
        new Robot(vehicle, model, parametric, units.meter(), units::showLength),
        units,
        scope,
        Optional.empty());
  }

  /** A vehicle in SI, with the kind of each input and of each state beyond the pose. */
  public static RobotTerms si(Vehicle vehicle, Map<String, Dimension> dimensions) {
    Model model = vehicle.model();
    Scope scope = new Scope();
    Vectors.concat(model.states(), model.inputs()).forEach(scope::add);
    return new RobotTerms(
        vehicle, model, Parametric.of(model), Units.si(vehicle.pose(), dimensions), scope);
  }

  /** A copy for a robot whose x = y = 0 is a place on the Earth. */
  public RobotTerms at(Optional<Geodetic> place) {
    return new RobotTerms(robot, units, scope, place);
  }

  /** The origin, for something that is given in latitude and longitude. */
  public Geodetic requireOrigin(Function<String, BadInput> error) {
    return origin.orElseThrow(
        () ->
            error.apply(
                "is in latitude and longitude, which need a receiver; add [gnss] with type ="
                    + " \"gpsd\""));
  }

  /** A table with x and y for any latitude and longitude that it has. */
  public Table local(Table table) {
    return local(table, true);
  }

  /** The same for a place that has been saved, which may be at another site. */
  public Table localAnywhere(Table table) {
    return local(table, false);
  }

  private Table local(Table table, boolean near) {
    // Your own equations may have states of these names.
    Optional<Geodetic> place = vehicle().derivesCost() ? Geodetic.in(table) : Optional.empty();
    if (place.isEmpty()) {
      return table;
    } else if (table.find("x").or(() -> table.find("y")).isPresent()) {
      throw table.error("has both x and y and a latitude and longitude; give one of the two");
    }
    Geodetic from = requireOrigin(table::error);
    double[] at = near ? from.nearby(place.get(), table::error) : from.toLocal(place.get());
    Origin where = table.require("latitude", "").origin();
    return table
        .without(Geodetic.KEYS)
        .with("x", new Value(where, table.name() + ".x", at[0]))
        .with("y", new Value(where, table.name() + ".y", at[1]));
  }

  /**
   * Some coordinates as they are saved: with a latitude and a longitude for x and y, if there is an
   * origin.
   */
  public Map<String, Double> lasting(Map<String, Double> place) {
    if (origin.isEmpty() || !place.containsKey("x")) {
      return place;
    }
    Map<String, Double> lasting =
        origin.get().toEarth(place.getOrDefault("x", 0.0), place.getOrDefault("y", 0.0)).byKey();
    lasting.putAll(place);
    lasting.keySet().removeAll(List.of("x", "y"));
    return lasting;
  }

  public Vehicle vehicle() {
    return robot.vehicle();
  }

  public Model model() {
    return robot.model();
  }

  public PoseStates pose() {
    return robot.pose();
  }

  /** A quantity, or an expression in t and the parameters. */
  public Expr signal(Value value, ToDoubleFunction<Value> asQuantity) {
    if (!value.isText()
        || Quantity.parse(value.text()).filter(RobotTerms::isPlainly).isPresent()
        || value.text().matches("[^(]*\\d,\\d.*")) {
      return Expr.constant(asQuantity.applyAsDouble(value));
    }
    List<Expr> variables = Vectors.concat(model().states(), model().inputs());
    return Scope.without(
        variables, scope.number(value), value, "only t and parameters can be used here");
  }

  /** Returns a signal, or refuses the value that it was read from. */
  public static Expr finite(Expr signal, Value value) {
    if (!Double.isFinite(Graph.evaluate(signal, List.of(Expr.TIME), 0))) {
      throw value.error("has no finite value at t = 0; check its divisions, roots and logarithms");
    }
    return signal;
  }

  // "2 pi" is a product with its * left out, and is better explained as one.
  private static boolean isPlainly(Quantity quantity) {
    return !quantity.unit().equals("pi") && !quantity.unit().equals("t");
  }

  /** A value of the named state or input: a quantity, or a constant expression such as "pi / 2". */
  public double constant(String name, Value value) {
    return constant(coordinate(name, value), value);
  }

  /** A value of a state, or of one of the angles that stand for a quaternion. */
  public Expr coordinate(String key, Value value) {
    return signal(
        value,
        written ->
            Attitudes.angleKeys(this).contains(key)
                ? units.read(Dimension.ANGLE, written)
                : units.read(key, written));
  }

  /** The argument of an option that gives a value for each input, with commas between. */
  public double[] inputs(String option, String text) {
    List<String> names = model().inputNames();
    String[] parts = text.split(",", -1);
    if (parts.length != names.size()) {
      throw new BadInput(
          String.format(
              "%s %s: give %s values with commas between, for %s",
              option, text, names.size(), String.join(", ", names)));
    }
    Origin origin = new Origin(option, Path.of(""));
    return IntStream.range(0, parts.length)
        .mapToDouble(j -> input(j, new Value(origin, names.get(j), parts[j])))
        .toArray();
  }

  public double input(int index, Value value) {
    return constant(
        signal(value, written -> units.read(model().inputNames().get(index), written)), value);
  }

  private static double constant(Expr number, Value value) {
    return Scope.without(List.of(Expr.TIME), number, value, "give a constant").value();
  }

  /** A pair [low, high] of values of the named state or input. */
  public Limits range(String name, Value value) {
    List<Value> ends = value.list(2, "[low, high]");
    Limits range = new Limits(constant(name, ends.get(0)), constant(name, ends.get(1)));
    if (range.lower() > range.upper() || !Double.isFinite(range.upper() - range.lower())) {
      throw value.error("is not a range; give [low, high], the lower first");
    }
    return range;
  }

  /** An expression in the states and t. */
  public Expr terminalCost(Value value) {
    return Scope.without(
        model().inputs(),
        scope.number(value),
        value,
        "no input acts at the end of the horizon, so move that part to the running cost");
  }

  public Expr condition(Value value) {
    return Scope.without(
        model().inputs(),
        scope.condition(value),
        value,
        "a condition can use the states and t only");
  }
}
