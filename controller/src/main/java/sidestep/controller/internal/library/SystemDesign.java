package sidestep.controller.internal.library;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import sidestep.controller.internal.law.costate.Curvature;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.kernel.Parameter;
import sidestep.controller.internal.law.model.Adaptive;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.LawFilter;
import sidestep.controller.internal.law.plan.PlanLaw;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.design.ConstraintKeeper;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.task.Constraint;
import sidestep.controller.internal.navigation.vehicle.Vehicle;

/** The plan law for a caller's own equations, cost and bounds, compiled. Immutable. */
public final class SystemDesign {
  /** The place in a run's parameters of the cost's size, which the bounds' penalty follows. */
  private static final int COST_SCALE = Adaptive.MODEL_ERRORS;

  /** The caller's values have the places from this one on. No model errors are learnt in them. */
  public static final int FIRST_PLACE = COST_SCALE + 1;

  private static final int SWEEPS = 2;

  private final Timing timing;
  private final Problem problem;
  private final Optional<Bounds> bounds;

  private record Bounds(ConstraintKeeper keeper, Supplier<Formula> costRate) {}

  /** The bounds' penalty leaves room for the goal. */
  public SystemDesign(Vehicle vehicle, Cost cost, Timing timing, Goal goal, List<Constraint> kept) {
    this.timing = timing;
    Model model = vehicle.model();
    Curvature curvature = Curvature.of(cost.running()).withSecondOrder(Expr.ZERO);
    if (kept.isEmpty()) {
      bounds = Optional.empty();
      problem = Problem.forPlanLaw(model, cost, curvature, !model.restsWithoutInput());
      return;
    }
    Course course =
        OpenFloor.of(vehicle, vehicle.tolerance(), kept)
            .course(timing, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    ConstraintKeeper keeper = new ConstraintKeeper(course, model, goal, 1, false);
    Expr scale = Parameter.at(COST_SCALE);
    List<Curvature.Square> squares =
        keeper.penalty.squares().stream().map(each -> each.times(scale)).toList();
    problem =
        Problem.forPlanLaw(
            model,
            cost.plusRunning(keeper.penalty.rate().times(scale)),
            curvature.plus(squares),
            true);
    bounds = Optional.of(new Bounds(keeper, cost.compileRate(model, timing.horizon())));
  }

  public Problem problem() {
    return problem;
  }

  public Timing timing() {
    return timing;
  }

  /** A law with an empty plan. It clears the parameters that are not the caller's. */
  public Law newLaw(double[] parameters) {
    Arrays.fill(parameters, 0, FIRST_PLACE, 0);
    Problem own = problem.reading(parameters);
    double[] idle = own.model().limits().stream().mapToDouble(range -> range.clamp(0)).toArray();
    Law law = new PlanLaw(own, timing, idle, SWEEPS, () -> false);
    return bounds.isEmpty()
        ? law
        : new Scaled(
            bounds.get().keeper().around(law, own, timing),
            bounds.get().costRate().get().reading(parameters),
            parameters);
  }

  /**
   * Neither the start nor the goals are known when the penalty is compiled, so its weight follows
   * the most that a second has cost so far.
   */
  private static final class Scaled extends LawFilter {
    private final Formula costRate;
    private final double[] parameters;
    private double most;

    Scaled(Law law, Formula costRate, double[] parameters) {
      super(law);
      this.costRate = costRate;
      this.parameters = parameters;
    }

    @Override
    public Schedule update(double[] state, double seconds) {
      double rate = costRate.at(seconds, state)[0];
      most = rate > most && Double.isFinite(rate) ? rate : most;
      parameters[COST_SCALE] = most > 0 ? most : 1;
      return law.update(state, seconds);
    }
  }
}
