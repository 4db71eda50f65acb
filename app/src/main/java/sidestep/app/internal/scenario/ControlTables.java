package sidestep.app.internal.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.expression.Graph;
import sidestep.controller.internal.kernel.Dial;
import sidestep.controller.internal.law.Timing;
import sidestep.controller.internal.model.Brief;
import sidestep.controller.internal.model.Cost;
import sidestep.controller.internal.model.Emphasis;
import sidestep.controller.internal.model.Limits;
import sidestep.controller.internal.model.Model;
import sidestep.controller.internal.model.Obstacle;
import sidestep.controller.internal.model.Tuning;

/** Reads {@code [controller]}, on top of what the model derives. */
final class ControlTables {
  private static final double DEFAULT_PERIOD = 0.05;
  private static final int MAX_STEPS = 5000;
  private static final double LEAST_PATIENCE = 8;

  /** Enough for a dozen challengers to the plan. */
  private static final int PATIENT_TICKS = 100;

  /** The range, in spacings of the map, for a robot that has no size. */
  private static final int UNSIZED_RANGE = 64;

  private static final double DEFAULT_DESCENT = -15;

  /** Unless R is given, full input costs this share of J: enough only to keep R invertible. */
  private static final double DEFAULT_INPUT_COST = 1e-8;

  private final Table root;
  private final Table table;
  private final Robot robot;

  ControlTables(Table root, Robot robot) {
    this.root = root;
    this.robot = robot;
    this.table =
        root.table("controller")
            .allowing(
                "law",
                "period",
                "horizon",
                "step",
                "sweeps",
                "range",
                "effort",
                "weights",
                "default_input",
                "input_weights",
                "needle",
                "descent");
  }

  Control read(Task task, Starts starts, Route route, Avoidance avoidance, boolean served) {
    Brief brief = new Brief(task.goal(), task.tolerance(), emphasis(), task.isCluttered());
    Tuning tuning = robot.vehicle().tune(brief);
    if (!(tuning.step() > 1e-9 && tuning.horizon() < 1e9)) {
      throw root.table("robot")
          .error(
              "is too fast or too slow to plan for; check the units of its sizes, its limits and"
                  + " the [arrival] tolerances");
    }
    Timing timing = timing(tuning);
    checkFilters(timing);
    CostTables costs =
        new CostTables(
            root,
            robot,
            task,
            brief,
            tuning.cost(),
            table.find("effort").map(v -> perInput(v, each -> each.notNegative(Dimension.NUMBER))));
    CostScale scale = new CostScale(robot, costs.plain(), timing.horizon(), starts);
    double range =
        table
            .find("range")
            .map(v -> robot.units().positive(Dimension.LENGTH, v))
            .orElse(
                Double.isFinite(tuning.range())
                    ? tuning.range()
                    : task.map()
                        .map(field -> UNSIZED_RANGE * field.grid().spacing())
                        .orElse(tuning.range()));
    boolean guided = served || !route.legs().isEmpty();
    Cost cost =
        costs
            .guided(route, served)
            .plusRunning(
                avoidance.penalty(
                    scale, guided ? OptionalDouble.of(range) : OptionalDouble.empty()));

    return new Control(
        law(),
        timing,
        cost.substituting(List.of(Expr.TIME), List.of(Expr.TIME.plus(Dial.LEAD.variable()))),
        defaultInput(),
        table.find("sweeps").map(v -> v.whole(1, 100)).orElse(tuning.sweeps()),
        inputWeights(scale.atStarts() * timing.horizon()),
        table.find("needle").map(v -> v.positive(Dimension.TIME)).orElse(timing.period()),
        table.find("descent").map(ControlTables::descent).orElse(DEFAULT_DESCENT),
        range,
        patience(task, costs.plain(), timing));
  }

  /** Where something other than the goal changes with time, waiting may be just what is wanted. */
  private double patience(Task task, Cost cost, Timing timing) {
    List<Expr> parts =
        List.of(
            task.when().orElse(Expr.ZERO),
            task.goal().moves() ? Expr.ZERO : cost.running().plus(cost.terminal()));
    boolean timed =
        Graph.nodes(parts).contains(Expr.TIME)
            || task.obstacles().stream().anyMatch(Obstacle::moves);
    double usual =
        Math.max(PATIENT_TICKS * timing.period(), Math.max(LEAST_PATIENCE, 3 * timing.horizon()));
    return root.table("arrival")
        .find("patience")
        .map(v -> v.positive(Dimension.TIME))
        .orElse(timed ? Double.POSITIVE_INFINITY : usual);
  }

  private Control.Kind law() {
    Map<String, Control.Kind> laws = new LinkedHashMap<>();
    Stream.of(Control.Kind.values()).forEach(law -> laws.put(law.word(), law));
    return table.find("law").map(v -> v.choice(laws)).orElse(Control.Kind.PLAN);
  }

  private List<Double> inputWeights(double typicalCost) {
    return table
        .find("input_weights")
        .map(v -> perInput(v, each -> each.positive(Dimension.NUMBER)))
        .orElseGet(
            () ->
                robot.model().limits().stream()
                    .map(Limits::reach)
                    .map(most -> DEFAULT_INPUT_COST * typicalCost / (most > 0 ? most * most : 1))
                    .toList());
  }

  private static double descent(Value value) {
    double descent = value.quantity(Dimension.NUMBER);
    if (descent >= 0) {
      throw value.error(
          "asks for no fall in the cost; give a number below zero, such as "
              + Value.plain(DEFAULT_DESCENT));
    }
    return descent;
  }

  private Emphasis emphasis() {
    Table weights = table.table("weights").allowing("position", "sideways", "heading");
    if (!robot.isBuiltIn() && !weights.isEmpty()) {
      throw weights.error(
          "applies to built-in models; with your own equations, write the weights into [cost]");
    }
    ToDoubleFunction<String> factor =
        key -> weights.find(key).map(v -> v.notNegative(Dimension.NUMBER)).orElse(1.0);
    return new Emphasis(
        factor.applyAsDouble("position"),
        factor.applyAsDouble("sideways"),
        factor.applyAsDouble("heading"));
  }

  private Timing timing(Tuning tuning) {
    double period =
        table.find("period").map(v -> v.plausible(Dimension.TIME, 1e-4, 10)).orElse(DEFAULT_PERIOD);
    Optional<Value> givenHorizon = table.find("horizon");
    Optional<Value> givenStep = table.find("step");
    double horizon =
        givenHorizon
            .map(v -> v.positive(Dimension.TIME))
            .orElse(Math.max(tuning.horizon(), 2 * period));
    double step =
        givenStep
            .map(v -> v.positive(Dimension.TIME))
            .orElse(
                Timing.stepNear(
                    Math.min(Math.min(tuning.step(), horizon), quickestFilter()), period));
    if (!Timing.fits(step, period)) {
      throw givenStep
          .orElseThrow()
          .error(
              "is not a whole multiple or fraction of the period, "
                  + Value.plain(period)
                  + " s; try \""
                  + Value.plain(Timing.stepNear(step, period))
                  + " s\"");
    }
    if (horizon < Math.max(step, period) * (1 - 1e-9)) {
      throw givenHorizon
          .or(() -> givenStep)
          .orElseThrow()
          .error(
              "leaves the horizon shorter than a step or a period; give a horizon of at least \""
                  + Value.plain(Math.max(step, period))
                  + " s\"");
    }
    if (horizon / step > MAX_STEPS) {
      String complaint =
          "gives a horizon of over "
              + MAX_STEPS
              + " steps; shorten the horizon or lengthen the step";
      throw givenHorizon
          .or(() -> givenStep)
          .map(v -> v.error(complaint))
          .orElseGet(() -> root.table("robot").error(complaint));
    }
    // The clock counts whole nanoseconds, and the plan's grid must not drift from it.
    double clocked = Math.round(period * 1e9) / 1e9;
    return new Timing(
        clocked,
        horizon,
        step >= period ? clocked * Math.rint(step / period) : clocked / Math.rint(period / step));
  }

  private double quickestFilter() {
    return filters()
        .mapToDouble(lag -> lag.quantity(Dimension.TIME))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  // Ω decays at 2/τ, and RK4 is stable up to a rate of 2.78 a step.
  private void checkFilters(Timing timing) {
    Optional<Value> tooQuick =
        filters().filter(lag -> timing.step() > 1.39 * lag.quantity(Dimension.TIME)).findFirst();
    if (tooQuick.isPresent()) {
      throw tooQuick
          .get()
          .error(
              "is too quick to predict in steps of "
                  + Value.plain(timing.step())
                  + " s; set step = \""
                  + Value.plain(Timing.stepNear(quickestFilter(), timing.period()))
                  + " s\" in [controller]");
    }
  }

  private Stream<Value> filters() {
    return root.table("robot").table("filter").entries().values().stream();
  }

  private List<Double> defaultInput() {
    Model model = robot.model();
    Optional<Value> given = table.find("default_input");
    List<Double> input = new ArrayList<>();
    for (int j = 0; j < model.inputs().size(); j++) {
      Limits limits = model.limits().get(j);
      String name = model.inputNames().get(j);
      double value =
          given.isEmpty() ? limits.clamp(0) : robot.input(j, inputList(given.get()).get(j));
      if (limits.clamp(value) != value) {
        throw given
            .orElseThrow()
            .error(
                "is outside the limits of "
                    + name
                    + "; keep it from "
                    + Value.plain(limits.lower())
                    + " to "
                    + Value.plain(limits.upper()));
      }
      input.add(value);
    }
    return input;
  }

  private List<Double> perInput(Value value, Function<Value, Double> reader) {
    return inputList(value).stream().map(reader).toList();
  }

  /** A list with an entry for each input, or one value for them all. */
  private List<Value> inputList(Value value) {
    List<String> names = robot.model().inputNames();
    return value.isList()
        ? value.list(names.size(), "a value for each of " + String.join(", ", names))
        : Collections.nCopies(names.size(), value);
  }
}
