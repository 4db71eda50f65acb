package sidestep.app.internal.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.app.internal.terms.Scope;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.constraint.Avoidance;
import sidestep.controller.internal.navigation.design.CostDesign;
import sidestep.controller.internal.navigation.design.Defaults;
import sidestep.controller.internal.navigation.design.LawSettings;
import sidestep.controller.internal.navigation.goal.GoalDesign;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.RoutePlanner;
import sidestep.controller.internal.navigation.planner.Tracking;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.navigation.vehicle.Tuning;
import sidestep.controller.internal.navigation.vehicle.TuningRequest;
import sidestep.controller.internal.navigation.vehicle.WeightFactors;

/** Reads {@code [controller]} and {@code [cost]}, on top of what the model derives. */
final class ControlTables {
  /** The most sweeps in a tick under a derived cost. They end sooner once the plan has settled. */
  private static final int GOAL_SWEEPS = 3;

  private static final double DEFAULT_PERIOD = 0.05;

  /** The range, in spacings of the map, for a robot that has no size. */
  private static final int UNSIZED_RANGE = 64;

  private final Table root;
  private final Table table;
  private final RobotTerms robot;
  private final Task task;
  private final RoutePlanner planner;
  private final boolean served;
  private final Tuning tuning;
  private final Timing timing;
  private final CostDesign costs;
  private final LawSettings.Source source;

  ControlTables(
      Table root,
      RobotTerms robot,
      Task task,
      Starts starts,
      RoutePlanner planner,
      boolean served) {
    this.planner = planner;
    this.served = served;
    this.task = task;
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
                "second_order",
                "restarts",
                "range",
                "effort",
                "weights",
                "default_input",
                "input_weights",
                "needle",
                "descent");
    TuningRequest request =
        new TuningRequest(
            task.goal(),
            task.tolerance(),
            weights(),
            task.world().isCluttered(),
            handling().isPresent());
    tuning = Defaults.tuning(task, request, period());
    if (!(tuning.step() > 1e-9 && tuning.horizon() < 1e9)) {
      throw root.table("robot")
          .error(
              "is too fast or too slow to plan for; check the units of its sizes, its limits and"
                  + " the [arrival] tolerances");
    }
    timing = timing();
    checkFilters();
    List<Double> effort =
        table
            .find("effort")
            .map(v -> perInput(v, each -> each.notNegative(Dimension.NUMBER)))
            .orElse(tuning.cost().effort());
    Optional<Cost> written = writtenCost(effort);
    source =
        written.isPresent()
            ? LawSettings.Source.WRITTEN
            : robot.vehicle().derivesCost()
                ? LawSettings.Source.VEHICLE
                : needsDesign() ? LawSettings.Source.GOAL : LawSettings.Source.WRITTEN;
    checkAffine();
    costs =
        new CostDesign(
            task,
            written.orElse(tuning.cost().withEffort(effort)),
            Optional.of(request).filter(unused -> written.isEmpty()),
            timing,
            starts.extremes());
  }

  /** A cost can be derived only for a goal that stays put, and only the plan law can follow it. */
  private boolean needsDesign() {
    return !task.goal().targets().isEmpty()
        && !task.goal().moves()
        && task.waypoints().isEmpty()
        && kind() == LawSettings.Kind.PLAN;
  }

  /** What the file leaves to a {@link GoalDesign}, and what it does not. */
  GoalDesign.Request request() {
    return new GoalDesign.Request(
        timing.period(),
        table.find("horizon").map(unused -> timing.horizon()),
        table.find("step").map(unused -> timing.step()),
        table.find("effort").map(v -> perInput(v, each -> each.notNegative(Dimension.NUMBER))),
        root.table("connect").find("sensors").isPresent());
  }

  /** The paper's laws take only what its equations do. */
  private void checkAffine() {
    if (kind() == LawSettings.Kind.PLAN) {
      return;
    }
    List<Expr> inputs = robot.model().inputs();
    String remedy = "; only law = \"plan\" can take that";
    for (Value rate : root.table("robot").table("dynamics").entries().values()) {
      if (!Model.isAffine(robot.scope().meaning(rate).orElse(Expr.ZERO), inputs)) {
        String term =
            robot.scope().culprit(rate, each -> !Model.isAffine(each, inputs)).orElse("it");
        throw rate.error("is not affine in the inputs, because of " + term + remedy);
      }
    }
    List<Value> others = new ArrayList<>(root.table("constraints").entries().values());
    root.table("cost").find("running").ifPresent(others::add);
    for (Value each : others) {
      Scope.without(
          inputs, robot.scope().meaning(each).orElse(Expr.ZERO), each, remedy.substring(2));
    }
  }

  private Optional<Cost> writtenCost(List<Double> effort) {
    Table given = root.table("cost").allowing("running", "terminal");
    Expr running = given.find("running").map(robot.scope()::number).orElse(Expr.ZERO);
    Expr terminal = given.find("terminal").map(robot::terminalCost).orElse(Expr.ZERO);
    return Optional.of(new Cost(running, terminal, effort))
        .filter(unused -> !given.isEmpty())
        .map(
            cost ->
                root.table("reference").isEmpty() ? cost : CostDesign.carried(cost, task.goal()));
  }

  /** Present if the robot may be given a guide with speeds. */
  private Optional<Handling> handling() {
    return planner.handling().filter(unused -> served || planner.guides());
  }

  private double period() {
    return table.number("period", Dimension.TIME, 1e-4, 10, DEFAULT_PERIOD);
  }

  Course course(Avoidance avoidance) {
    double usualRange =
        Double.isInfinite(tuning.range()) && task.world().floor().isPresent()
            ? UNSIZED_RANGE * task.world().floor().get().grid().spacing()
            : tuning.range();
    Optional<Value> patience = root.table("arrival").find("patience");
    return new Course(
        task,
        planner,
        avoidance,
        handling().map(handling -> new Tracking(handling, timing)),
        table
            .find("range")
            .map(v -> robot.units().positive(Dimension.LENGTH, v))
            .orElse(usualRange),
        patience.map(v -> v.positive(Dimension.TIME)).orElseGet(costs::patience),
        served);
  }

  LawSettings law(Course course) {

    return new LawSettings(
        kind(),
        timing,
        source,
        costs.along(course),
        costs.rate(course),
        defaultInput(),
        new LawSettings.Search(
            table.whole("sweeps", 1, 100, usualSweeps()),
            table.find("second_order").map(Value::flag).orElse(true),
            table.find("restarts").map(Value::flag).orElse(true)),
        table
            .find("input_weights")
            .map(v -> perInput(v, each -> each.positive(Dimension.NUMBER)))
            .orElseGet(costs::inputWeights),
        table.find("needle").map(v -> v.positive(Dimension.TIME)).orElse(timing.period()),
        table.find("descent").map(ControlTables::descent).orElse(Defaults.DESCENT));
  }

  /** A penalty is steep, and a plan that meets one takes a second sweep to settle. */
  private int usualSweeps() {
    boolean penalised = task.world().isCluttered() || !task.constraints().isEmpty();
    return source == LawSettings.Source.GOAL
        ? GOAL_SWEEPS
        : Math.max(tuning.sweeps(), penalised ? 2 : 1);
  }

  private LawSettings.Kind kind() {
    return kind(table);
  }

  static LawSettings.Kind kind(Table table) {
    Map<String, LawSettings.Kind> laws = new LinkedHashMap<>();
    Stream.of(LawSettings.Kind.values()).forEach(law -> laws.put(law.word(), law));
    return table.find("law").map(v -> v.choice(laws)).orElse(LawSettings.Kind.PLAN);
  }

  private static double descent(Value value) {
    double descent = value.quantity(Dimension.NUMBER);
    if (descent >= 0) {
      throw value.error(
          "asks for no fall in the cost; give a number below zero, such as "
              + Value.plain(Defaults.DESCENT));
    }
    return descent;
  }

  private WeightFactors weights() {
    Table weights = table.table("weights").allowing("position", "sideways", "heading");
    if (!robot.vehicle().derivesCost() && !weights.isEmpty()) {
      throw weights.error(
          "applies to built-in models; with your own equations, write the weights into [cost]");
    }
    ToDoubleFunction<String> factor =
        key -> weights.find(key).map(v -> v.notNegative(Dimension.NUMBER)).orElse(1.0);
    return new WeightFactors(
        factor.applyAsDouble("position"),
        factor.applyAsDouble("sideways"),
        factor.applyAsDouble("heading"));
  }

  private Timing timing() {
    double period = period();
    Optional<Value> givenHorizon = table.find("horizon");
    Optional<Value> givenStep = table.find("step");
    double horizon =
        givenHorizon.map(v -> v.positive(Dimension.TIME)).orElse(Defaults.horizon(tuning, period));
    double step =
        givenStep
            .map(v -> v.positive(Dimension.TIME))
            .orElse(Defaults.step(tuning, period, horizon, quickestFilter()));
    if (!Timing.fits(step, period)) {
      throw givenStep
          .orElseThrow()
          .error(
              String.format(
                  "is not a whole multiple or fraction of the period, %s s; try \"%s s\"",
                  Value.plain(period), Value.plain(Timing.stepNear(step, period))));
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
    if (horizon / step > Defaults.MAX_STEPS) {
      String complaint =
          "gives a horizon of over "
              + Defaults.MAX_STEPS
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
  private void checkFilters() {
    Optional<Value> tooQuick =
        filters().filter(lag -> timing.step() > 1.39 * lag.quantity(Dimension.TIME)).findFirst();
    if (tooQuick.isPresent()) {
      throw tooQuick
          .get()
          .error(
              String.format(
                  "is too quick to predict in steps of %s s; set step = \"%s s\" in [controller]",
                  Value.plain(timing.step()),
                  Value.plain(Timing.stepNear(quickestFilter(), timing.period()))));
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
                String.format(
                    "is outside the limits of %s; keep it from %s to %s",
                    name, Value.plain(limits.lower()), Value.plain(limits.upper())));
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
