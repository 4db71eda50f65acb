package sidestep.controller.internal.navigation.goal;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.BooleanSupplier;
import sidestep.controller.internal.law.costate.Curvature;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Adaptive;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.PlanLaw;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.design.ConstraintKeeper;
import sidestep.controller.internal.navigation.design.LawFactory;
import sidestep.controller.internal.navigation.design.LawSettings;
import sidestep.controller.internal.navigation.design.LearningLaw;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.perception.reckoning.ModelErrors;

/**
 * The law for a system that has equations and a goal, and no cost. It finds the input that holds
 * the goal, derives a cost, and searches for a manoeuvre, which gives the horizon, the step and the
 * first plan. Immutable: threads share one.
 */
public final class GoalDesign implements LawFactory {
  /** The error, in tolerances, at which the cost begins to flatten. */
  public static final double KNEE = 2;

  /** The horizon must do for a knock of this many tolerances, however near the start is. */
  private static final double KNOCK = 3;

  /** A goal is taken for an equilibrium if there is one within this share of its tolerances. */
  private static final double NEAR_ENOUGH = 0.5;

  /**
   * The factor on the usual effort where the state is an observer's. A plan then uses about half of
   * its inputs' range, and its feedback is gentle enough for noisy, late readings.
   */
  private static final double OBSERVED_EFFORT = 100;

  /**
   * What the user has set, and so is not derived. It is {@code observed} if the file has an
   * observer.
   */
  public record Request(
      double period,
      Optional<Double> horizon,
      Optional<Double> step,
      Optional<List<Double>> effort,
      boolean observed) {
    List<Double> effortFor(Model model) {
      return effort.orElseGet(
          () ->
              GoalCost.usualEffort(model).stream()
                  .map(each -> each * (observed ? OBSERVED_EFFORT : 1))
                  .toList());
    }
  }

  /** Says why the goal cannot be reached or held. The message continues "[goal]". */
  public static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    Refusal(String complaint) {
      super(complaint);
    }
  }

  private final LawSettings settings;
  private final ModelErrors.Code learning;
  private final ConstraintKeeper constraints;
  private final ManoeuvreSearch.Code search;
  private final double[] start;
  private final double shortest;
  private final double longest;
  private final Manoeuvre manoeuvre;

  /**
   * Does the search, which may take seconds.
   *
   * @throws Refusal if the goal is no equilibrium, or no manoeuvre is found from the start
   */
  public GoalDesign(Course course, LawSettings given, Request request, double[] start) {
    this.start = start.clone();
    Task task = course.task();
    Model plain = task.robot().model();
    Equilibrium goal = Equilibrium.find(plain, nearerSign(task, start), start);
    StateScales scales = StateScales.of(task, goal, start, request.period());
    requireHeld(plain, nearerSign(task, start), goal, scales);
    learning = ModelErrors.Code.compile(task.robot().parametric());
    Model model = learning.model();
    constraints = new ConstraintKeeper(course, model, targets(plain, goal), GoalCost.RATE, true);
    GoalCost shape = new GoalCost(GoalCost.errors(task, goal, scales), request.effortFor(model));
    Cost cost = shape.cost(scales.seconds());
    Cost kept = cost.plusRunning(constraints.penalty.rate()).plusRunning(GoalCost.reserve(model));
    Curvature curvature =
        shape.curvature().plus(constraints.penalty.squares()).plus(GoalCost.reserve(model));
    search =
        new ManoeuvreSearch.Code(
            Problem.closed(
                model,
                kept,
                given.search().secondOrder() ? curvature.withSecondOrder(Expr.ZERO) : curvature),
            Relaxation.of(plain, kept, curvature, scales),
            goal,
            scales,
            GoalCost.angles(task),
            Formula.compile(model.states(), List.of(), List.of(shape.miss())),
            constraints.deepest,
            request,
            LongestStep.forModes(plain, List.of(start, goal.state()), goal.input()),
            LongestStep.forConstraints(plain, task.constraints(), goal),
            given.search().restarts());
    longest = task.timeout();
    shortest = shortestHorizon(task);
    manoeuvre =
        new ManoeuvreSearch(search, start, shortest, longest)
            .quickest()
            .orElseThrow(() -> notFound(task, request));
    settings = given.derived(manoeuvre.timing(), cost);
  }

  /** q and −q are one attitude, and the nearer one is the shorter turn. */
  private static Goal nearerSign(Task task, double[] start) {
    PoseStates pose = task.robot().pose();
    Goal goal = task.goal();
    if (!pose.hasQuaternion()
        || !goal.hasAttitude(pose)
        || Graph.evaluate(goal.attitudeError(pose).get(0), task.robot().model().states(), start)
            >= 0) {
      return goal;
    }
    Map<Expr, Expr> targets = new LinkedHashMap<>(goal.targets());
    pose.attitude().forEach(part -> targets.put(part, goal.target(part).negated()));
    return new Goal(targets, goal.angles());
  }

  private static Goal targets(Model model, Equilibrium goal) {
    Map<Expr, Expr> targets = new LinkedHashMap<>();
    goal.pinned()
        .forEach(
            state ->
                targets.put(state, Expr.constant(goal.state()[model.states().indexOf(state)])));
    return new Goal(targets);
  }

  private static void requireHeld(Model model, Goal wanted, Equilibrium goal, StateScales scales) {
    String nearest = "";
    for (int i = 0; i < goal.state().length; i++) {
      Expr state = model.states().get(i);
      if (wanted.has(state)
          && Math.abs(goal.state()[i] - wanted.target(state).value())
              > NEAR_ENOUGH * scales.tolerances()[i]) {
        nearest +=
            String.format(
                Locale.ROOT,
                "%s %s = %s",
                nearest.isEmpty() ? ". It can stay at" : ",",
                state.name(),
                (float) (Math.rint(goal.state()[i] * 1e4) / 1e4));
      }
    }
    if (!goal.found() || !nearest.isEmpty()) {
      throw new Refusal(
          "is no equilibrium: no input within the limits keeps the robot there"
              + nearest
              + "; move the goal, widen the limits, or write a [cost]");
    }
  }

  private static Refusal notFound(Task task, Request request) {
    return new Refusal(
        request.horizon().isPresent()
            ? "cannot be reached by any manoeuvre that was found within the horizon; lengthen that,"
                + " or leave it out"
            : String.format(
                Locale.ROOT,
                "cannot be reached by any manoeuvre that was found, in up to %.0f s; check the"
                    + " limits, bounds and constraints, lengthen the timeout, or write a [cost]",
                task.timeout()));
  }

  private double shortestHorizon(Task task) {
    double[] knocked = search.goal().state().clone();
    double[] tolerances = search.scales().tolerances();
    Random random = new Random(0);
    Arrays.setAll(
        knocked,
        i ->
            knocked[i] + KNOCK * tolerances[i] * random.nextGaussian() / Math.sqrt(knocked.length));
    int[] attitude = task.robot().indices(task.robot().pose().attitude());
    double length =
        Math.sqrt(Arrays.stream(attitude).mapToDouble(i -> knocked[i] * knocked[i]).sum());
    Arrays.stream(attitude)
        .filter(unused -> attitude.length == 4)
        .forEach(i -> knocked[i] /= length);
    double move = search.scales().seconds();
    return new ManoeuvreSearch(search, knocked, 2 * move, Math.min(longest, 12 * move))
        .any()
        .map(found -> Math.max(4 * move, 2 * found.seconds()))
        .orElse(8 * move);
  }

  /** The given settings, with the derived cost, horizon and step. */
  public LawSettings settings() {
    return settings;
  }

  /** The one from the start that the design was made for. */
  public Manoeuvre manoeuvre() {
    return manoeuvre;
  }

  public List<Double> holdingInput() {
    return Arrays.stream(search.goal().input()).boxed().toList();
  }

  /** The target and the tolerance of each state that the cost looks at, by name. */
  public Map<String, Target> targets() {
    List<Expr> states = search.problem().model().states();
    Map<String, Target> targets = new LinkedHashMap<>();
    for (Expr state : search.goal().pinned()) {
      int i = states.indexOf(state);
      targets.put(
          state.name(), new Target(search.goal().state()[i], search.scales().tolerances()[i]));
    }
    return targets;
  }

  /** Where the cost wants a state, and the error that it takes for small. */
  public record Target(double value, double tolerance) {}

  /** Another start than the design's own has a search of its own, and so its own horizon. */
  @Override
  public Law newLaw(
      double[] from, double[] inForce, double[] parameters, BooleanSupplier outOfTime) {
    Manoeuvre first = Arrays.equals(from, start) ? manoeuvre : manoeuvreFrom(from);
    Timing timing = first.timing();
    double[] trim = search.goal().input();
    System.arraycopy(trim, 0, parameters, Adaptive.TRIM, trim.length);
    parameters[Adaptive.CONSTRAINT_WEIGHT] = first.constraintWeight() - 1;
    parameters[Adaptive.TERMINAL_WEIGHT] = first.terminalWeight() - 1;
    Problem problem = search.problem().reading(parameters);
    double atGoal = timing.horizon() / (KNEE * KNEE);
    Law planner =
        new PlanLaw(problem, timing, trim, settings.search().sweeps(), outOfTime)
            .restarting(settings.search().restarts())
            .startingFrom(first.path(), atGoal);
    Law law =
        new TrimFollower(
            constraints.around(planner, problem, timing),
            search.miss().get(),
            parameters,
            timing.period() / shortest);
    double[] estimated = new double[parameters.length];
    return new LearningLaw(
        new ModelFollower(law, problem, estimated, atGoal),
        new ModelErrors(learning, estimated, shortest / 2, search.scales().tolerances()),
        inForce,
        timing.period());
  }

  private Manoeuvre manoeuvreFrom(double[] from) {
    ManoeuvreSearch other = new ManoeuvreSearch(search, from, shortest, longest);
    return other.near(manoeuvre).orElseGet(() -> other.none(manoeuvre.timing()));
  }
}
