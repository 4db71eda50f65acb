package sidestep.app.internal.platform;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import sidestep.app.internal.settings.Quantity;
import sidestep.app.internal.settings.Spelling;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotKeys;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.app.internal.terms.Scope;
import sidestep.app.internal.terms.Units;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.Parametric;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.navigation.vehicle.equations.Equations;
import sidestep.controller.internal.navigation.vehicle.equations.QuaternionSearch;

/** Reads a {@code [robot]} whose model is "equations". */
final class EquationKeys {
  private static final int MAX_STATES = 64;

  private final Table table;
  private final Scope scope = new Scope();
  private final List<Expr> states;
  private final List<Expr> inputs;

  private EquationKeys(Table table) {
    this.table =
        table.allowing(
            RobotKeys.ROUND,
            "states",
            "inputs",
            "position",
            "angles",
            "length_unit",
            "parameters",
            "terms",
            "dynamics",
            "limits");
    states = declare(table.require("states", "[\"x\", \"v\"]"), MAX_STATES);
    inputs = declare(table.require("inputs", "[\"force\"]"), RobotKeys.MAX_INPUTS);
  }

  static RobotTerms read(Table table) {
    return new EquationKeys(table).robot();
  }

  private RobotTerms robot() {
    defineNames();
    Table dynamics = table.table("dynamics").allowing(names(states));
    List<Expr> rates = states.stream().map(x -> rate(dynamics.require(x.name(), "\"0\""))).toList();
    Model free =
        new Model(states, inputs, rates, Collections.nCopies(inputs.size(), new Limits(0, 0)));
    Expr heading = Expr.variable("heading");
    PoseStates pose =
        new PoseStates(
            position(), states.contains(heading) ? List.of(heading) : QuaternionSearch.find(free));
    List<String> lengthUnits = List.of("m", "cm", "mm", "km", "in", "ft");
    Units units =
        Units.own(pose, table.find("length_unit").map(v -> v.choice(lengthUnits)).orElse(""));
    double radius = table.find("radius").map(units::gap).orElse(0.0);

    // Limits may be written with the parameters, so reading them takes a robot that has none yet.
    RobotTerms unlimited =
        new RobotTerms(
            new Equations(free, pose, radius, List.of()), free, Parametric.of(free), units, scope);
    Table ranges = table.table("limits").allowing(names(inputs));
    List<Limits> limits =
        inputs.stream()
            .map(u -> unlimited.range(u.name(), ranges.require(u.name(), "[-1, 1]")))
            .toList();
    Model model = new Model(states, inputs, rates, limits);
    return new RobotTerms(
        new Equations(model, pose, radius, stateList("angles")),
        model,
        parametric(model),
        units,
        scope);
  }

  /** Reads the dynamics again, with each parameter that is a plain number left as a symbol. */
  private Parametric parametric(Model model) {
    Scope symbolic = new Scope();
    Vectors.concat(states, inputs).forEach(variable -> symbolic.add(variable.name(), variable));
    List<Expr> parameters = new ArrayList<>();
    table
        .table("parameters")
        .entries()
        .forEach(
            (name, value) -> {
              if (value.isText() && Quantity.parse(value.text()).isEmpty()) {
                symbolic.define(name, value);
              } else {
                parameters.add(Expr.variable(name));
                symbolic.add(name, Expr.variable(name));
              }
            });
    Map<String, Value> terms = table.table("terms").entries();
    terms.forEach(symbolic::define);
    // In the file's order, or a long chain of terms would be followed from its far end.
    Stream.of("parameters", "terms")
        .flatMap(key -> table.table(key).entries().keySet().stream())
        .forEach(symbolic::resolve);
    Table dynamics = table.table("dynamics");
    return new Parametric(
        model.withRates(
            states.stream().map(x -> symbolic.number(dynamics.require(x.name(), ""))).toList()),
        parameters,
        parameters.stream().map(each -> scope.resolve(each.name()).value()).toList());
  }

  private List<Expr> declare(Value list, int most) {
    if (list.list().isEmpty() || list.list().size() > most) {
      throw list.error("has " + list.list().size() + " names; give 1 to " + most);
    }
    return list.list().stream().map(scope::declare).toList();
  }

  private void defineNames() {
    Map<String, Value> parameters = table.table("parameters").entries();
    Map<String, Value> terms = table.table("terms").entries();
    parameters.forEach(scope::define);
    terms.forEach(scope::define);
    parameters.forEach(
        (name, value) -> {
          if (value.isText()
              && Quantity.parse(value.text()).filter(q -> !q.unit().isEmpty()).isPresent()) {
            throw value.error("has a unit; give a bare number in the equations' own units");
          }
          if (!scope.resolve(name).isConstant()) {
            throw value.error("is not a constant; move it to [robot.terms]");
          }
        });
    terms.keySet().forEach(scope::resolve);
  }

  private Expr rate(Value value) {
    return Scope.without(
        List.of(Expr.TIME),
        scope.number(value),
        value,
        "dynamics cannot use t. Add a state whose rate is 1, and use that");
  }

  private List<Expr> position() {
    List<Expr> position = stateList("position");
    if (position.size() > 3 || Set.copyOf(position).size() < position.size()) {
      throw table
          .require("position", "")
          .error("is not a position; give up to three different states");
    }
    return position;
  }

  private List<Expr> stateList(String key) {
    List<Expr> listed = new ArrayList<>();
    for (Value name : table.find(key).map(Value::list).orElse(List.of())) {
      Expr state = Expr.variable(name.text());
      if (!states.contains(state)) {
        throw name.error("is not a state; " + Spelling.suggest(name.text(), names(states)));
      }
      listed.add(state);
    }
    return List.copyOf(listed);
  }

  private static List<String> names(List<Expr> variables) {
    return variables.stream().map(Expr::name).toList();
  }
}
