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
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.Tracking;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.navigation.vehicle.Vehicle;
import sidestep.controller.internal.perception.reckoning.ModelErrors;

/** The laws that minimise a cost which the user wrote, or which a built-in model derived. */
final class CostLaws implements LawFactory {
  private final LawSettings control;
  private final boolean ramped;
  private final Optional<ModelErrors.Code> learning;
  private final Optional<Supplier<Formula>> trim;
  private final ConstraintKeeper constraints;
  private final Problem problem;
  private final Optional<Tracking> tracking;
  private final Optional<Supplier<SlipEstimator>> slip;

  CostLaws(Course course, LawSettings control) {
    this.control = control;
    tracking = course.tracking();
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
    slip =
        tracking
            .filter(unused -> vehicle.model().restsWithoutInput())
            .map(each -> SlipEstimator.compile(robot, each.handling().length()));
    Goal goal = presentGoal(course);
    trim =
        Optional.of(vehicle.trim(goal))
            .filter(inputs -> !inputs.isEmpty() && control.source() == LawSettings.Source.VEHICLE)
            .map(inputs -> Formula.compile(robot.model().states(), List.of(), inputs));
    Model unramped =
        slip.isPresent()
            ? SlipEstimator.model(robot)
            : learning.map(ModelErrors.Code::model).orElse(robot.model());
    Model model = ramped ? ramp(unramped, vehicle, control.timing()) : unramped;
    double rate =
        tracking.map(each -> Math.pow(each.handling().length(), 2)).orElse(control.costRate());
    constraints = new ConstraintKeeper(course, model, goal, rate, false);
    problem = compile(course, unramped, model, drifts);
  }

  private static Model ramp(Model model, Vehicle vehicle, Timing timing) {
    List<Expr> rates = Graph.substitute(model.rates(), model.inputs(), vehicle.permittedInputs());
    return InputRamp.of(model.withRates(rates), vehicle.maxInputRates(), timing.step());
  }

  /** Where the robot is bound for, which on a route is in the run's parameters. */
  private static Goal presentGoal(Course course) {
    Task task = course.task();
    if (!course.hasOtherTargets()) {
      return task.goal();
    }
    PoseStates pose = task.robot().pose();
    Map<Expr, Expr> targets = new LinkedHashMap<>(task.goal().targets());
    Setpoint.TARGET_X
        .goal(pose, true)
        .targets()
        .forEach(
            (state, other) -> {
              Expr own = task.goal().has(state) ? task.goal().target(state) : other;
              boolean turned = pose.attitude().contains(state);
              targets.put(
                  state,
                  Setpoint.OTHER_TARGET.choose(
                      own, turned ? Setpoint.ANY_ATTITUDE.choose(other, Expr.ZERO) : other));
            });
    return new Goal(targets);
  }

  private Problem compile(Course course, Model unramped, Model model, boolean drifts) {
    Robot robot = course.task().robot();
    Objective objective = control.objective();
    Cost cost = trim.isPresent() ? objective.toAim().withTrim() : objective.toAim();
    Curvature curvature = Curvature.of(cost.running());
    if (tracking.isPresent()) {
      GuideCost guided = GuideCost.of(course, unramped, model, cost);
      cost = guided.cost();
      curvature = guided.curvature();
    }
    // The planner knows that an input which is not permitted is replaced, and pays for asking.
    double horizon = control.timing().horizon();
    Expr excess =
        Vectors.squaredNorm(Vectors.minus(unramped.inputs(), robot.vehicle().permittedInputs()))
            .times(ramped ? 10 * horizon * horizon : 0);
    cost =
        cost.plusRunning(Vectors.sum(objective.penalties()))
            .plusRunning(excess)
            .plusRunning(constraints.penalty.rate());
    curvature =
        curvature.plus(objective.penaltySquares()).plus(excess).plus(constraints.penalty.squares());
    if (control.law() != LawSettings.Kind.PLAN) {
      return control.law() == LawSettings.Kind.FIRST_ORDER
          ? Problem.firstOrder(model, cost.withoutEffort())
          : new Problem(model, cost.withoutEffort());
    }
    if (!control.search().secondOrder()) {
      return Problem.closed(model, cost, curvature);
    }
    curvature = curvature.withSecondOrder(leftward(robot));
    // Only drift, a guide, or the wall of a penalty makes a plan too sensitive for open sweeps.
    return tracking.isPresent()
        ? Problem.closed(model, cost, curvature).keepingOmega()
        : Problem.forPlanLaw(model, cost, curvature, drifts || !constraints.penalty.isEmpty());
  }

  /** What takes a robot to the left of its course, so that an exact tie goes to the right. */
  private static Expr leftward(Robot robot) {
    PoseStates pose = robot.pose();
    if (!robot.vehicle().derivesCost()) {
      return pose.heading();
    }
    return pose.heading()
        .plus(
            pose.speedAlong(robot.model(), pose.heading().plus(Math.PI / 2))
                .over(robot.vehicle().topSpeed()));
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
          case PLAN -> constraints.around(use.apply(newPlanLaw(own, idle, outOfTime)), own, timing);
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
    if (ramped) {
      law =
          new RampedLaw(
              law, own, timing.period(), inForce, tracking.isPresent() ? timing.period() / 2 : 0);
    }
    return slip.isPresent() ? slip.get().get().around(law, inForce, parameters) : law;
  }

  private PlanLaw newPlanLaw(Problem own, double[] idle, BooleanSupplier outOfTime) {
    Timing timing = control.timing();
    PlanLaw law =
        new PlanLaw(own, timing, idle, control.search().sweeps(), outOfTime)
            .restarting(control.search().restarts());
    if (tracking.isEmpty()) {
      return law;
    }
    // A plan that keeps within half a length of its guide is at no saddle, unless it has to leave
    // it.
    double onGuide = Math.pow(tracking.get().handling().length() / 2, 2) * timing.horizon();
    double[] parameters = own.parameters();
    return law.contentWith(
        () ->
            parameters[Setpoint.PARKED_SECONDS.index()]
                    > parameters[Setpoint.REFERENCE_SECONDS.index()]
                ? onGuide * (1 - parameters[Setpoint.SLACK.index()])
                : 0);
  }

  private static double[] unboxed(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
