package sidestep.controller.internal.navigation.design;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import sidestep.controller.internal.law.costate.Curvature;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.InputRamp;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.needle.FirstOrderAction;
import sidestep.controller.internal.law.needle.SecondOrderAction;
import sidestep.controller.internal.law.needle.SingleNeedleLaw;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.PlanLaw;
import sidestep.controller.internal.law.plan.RampedLaw;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.law.plan.TrimmedLaw;
import sidestep.controller.internal.navigation.navigator.Course;
import sidestep.controller.internal.navigation.navigator.Setpoint;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.navigation.vehicle.Vehicle;
import sidestep.controller.internal.perception.estimate.ModelErrors;

/** The laws that minimise a cost which the user wrote, or which a built-in model derived. */
final class CostLaws implements LawFactory {
  private final LawSettings control;
  private final boolean ramped;
  private final Optional<ModelErrors.Code> learning;
  private final Optional<Supplier<Formula>> trim;
  private final ConstraintKeeper constraints;
  private final Problem problem;

  CostLaws(Course course, LawSettings control) {
    this.control = control;
    Robot robot = course.task().robot();
    Vehicle vehicle = robot.vehicle();
    boolean planned = control.law() == LawSettings.Kind.PLAN;
    ramped = vehicle.limitsInputRates() && (planned || !robot.model().isAffine());
    // What rests without input has nothing to hold, and no push can be told from a motor's lag.
    boolean drifts = !vehicle.derivesCost() && !robot.parametric().model().restsWithoutInput();
    learning =
        Optional.of(robot.model())
            .filter(unused -> planned && drifts)
            .map(ModelErrors.Code::compile);
    Goal goal = presentGoal(course);
    trim =
        Optional.of(vehicle.trim(goal))
            .filter(inputs -> !inputs.isEmpty() && control.source() == LawSettings.Source.VEHICLE)
            .map(inputs -> Formula.compile(robot.model().states(), List.of(), inputs));
    Model model = learning.map(ModelErrors.Code::model).orElse(robot.model());
    Cost cost = trim.isPresent() ? control.cost().withTrim() : control.cost();
    if (ramped) {
      // The planner knows that an input which is not permitted is replaced, and pays for asking.
      List<Expr> permitted = vehicle.permittedInputs();
      double horizon = control.timing().horizon();
      cost =
          cost.plusRunning(
              Vectors.squaredNorm(Vectors.minus(model.inputs(), permitted))
                  .times(10 * horizon * horizon));
      model = ramp(model, vehicle, control.timing());
    }
    constraints = new ConstraintKeeper(course, model, goal, control.costRate(), false);
    problem = compile(model, cost, drifts);
  }

  static Model ramp(Model model, Vehicle vehicle, Timing timing) {
    List<Expr> rates = Graph.substitute(model.rates(), model.inputs(), vehicle.permittedInputs());
    return InputRamp.of(model.withRates(rates), vehicle.maxInputRates(), timing.step());
  }

  /** Where the robot is bound for, which on a route is in the run's parameters. */
  static Goal presentGoal(Course course) {
    Task task = course.task();
    if (!course.hasDetours()) {
      return task.goal();
    }
    PoseStates pose = task.robot().pose();
    Map<Expr, Expr> targets = new LinkedHashMap<>(task.goal().targets());
    Setpoint.TARGET_X
        .goal(pose, true)
        .targets()
        .forEach(
            (state, detour) -> {
              Expr own = task.goal().has(state) ? task.goal().target(state) : detour;
              boolean turned = pose.attitude().contains(state);
              targets.put(
                  state,
                  Setpoint.DETOUR.choose(
                      own, turned ? Setpoint.ANY_ATTITUDE.choose(detour, Expr.ZERO) : detour));
            });
    return new Goal(targets);
  }

  private Problem compile(Model model, Cost plain, boolean drifts) {
    Cost cost = plain.plusRunning(constraints.penalty.rate());
    Curvature curvature = Curvature.of(plain.running()).plus(constraints.penalty.squares());
    return switch (control.law()) {
      case SECOND_ORDER -> new Problem(model, cost.withoutEffort());
      case FIRST_ORDER -> Problem.firstOrder(model, cost.withoutEffort());
      // Only drift, or the wall of a penalty, makes a plan too sensitive for open sweeps.
      case PLAN ->
          Problem.forPlanLaw(model, cost, curvature, drifts || !constraints.penalty.isEmpty());
    };
  }

  @Override
  public Law newLaw(
      double[] start, double[] inForce, double[] parameters, BooleanSupplier outOfTime) {
    return newLaw(inForce, parameters, outOfTime, plan -> plan);
  }

  @Override
  public LawFactory rehearsal() {
    return (start, inForce, parameters, outOfTime) ->
        newLaw(inForce, parameters, outOfTime, PlanLaw::rehearsal);
  }

  private Law newLaw(
      double[] inForce,
      double[] parameters,
      BooleanSupplier outOfTime,
      Function<PlanLaw, Law> use) {
    Timing timing = control.timing();
    Problem own = problem.reading(parameters);
    double[] idle = ramped ? new double[inForce.length] : unboxed(control.defaultInput());
    double[] weights = unboxed(control.inputWeights());
    Law law =
        switch (control.law()) {
          case PLAN ->
              constraints.around(
                  use.apply(new PlanLaw(own, timing, idle, control.sweeps(), outOfTime)),
                  own,
                  timing);
          case SECOND_ORDER ->
              new SingleNeedleLaw(
                  own,
                  timing,
                  idle,
                  new SecondOrderAction(problem.model(), weights, control.needle()));
          case FIRST_ORDER ->
              new SingleNeedleLaw(
                  own, timing, idle, new FirstOrderAction(weights, control.descent()));
        };
    if (trim.isPresent()) {
      law = new TrimmedLaw(law, trim.get().get(), parameters);
    }
    if (learning.isPresent()) {
      ModelErrors errors =
          new ModelErrors(learning.get(), parameters, timing.horizon(), new double[0]);
      law = new LearningLaw(law, errors, inForce, timing.period());
    }
    return ramped ? new RampedLaw(law, problem, timing.period(), inForce, 0) : law;
  }

  private static double[] unboxed(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
