package sidestep.controller.internal.navigation.design;

import java.util.List;
import java.util.function.BooleanSupplier;
import sidestep.controller.internal.law.costate.Curvature;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.PlanLaw;
import sidestep.controller.internal.law.plan.RampedLaw;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.navigator.Course;
import sidestep.controller.internal.navigation.navigator.Setpoint;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.navigation.vehicle.Robot;

/** Pairs a law that parks with one that tracks a path. The guide says which is in charge. */
public final class TrackingLaws implements LawFactory {
  private static final int SWEEPS = 1;
  private static final int MOST_STEPS = 100;

  private final LawFactory parking;
  private final Timing timing;
  private final boolean ramped;
  private final ConstraintKeeper constraints;
  private final Problem problem;
  private final double onPath;

  TrackingLaws(Course course, LawFactory parking) {
    this.parking = parking;
    timing = course.tracking().orElseThrow();
    Robot robot = course.task().robot();
    Handling handling = course.planner().handling().orElseThrow();
    ramped = robot.vehicle().limitsInputRates();
    Model model = ramped ? CostLaws.ramp(robot.model(), robot.vehicle(), timing) : robot.model();
    double length = handling.length();
    onPath = length * length * timing.horizon() / 4;
    constraints =
        new ConstraintKeeper(course, model, CostLaws.presentGoal(course), length * length, false);
    List<Expr> errors = TrackingCost.errors(course, handling, timing);
    // Effort only keeps the steps well posed: full input counts as a small distance off the path.
    double effort =
        Math.min(
            length / 100,
            TrackingCost.settlingSeconds(handling, timing.period())
                * handling.acceleration()
                * timing.step()
                / 8);
    Cost cost =
        new Cost(
            Vectors.squaredNorm(errors).plus(constraints.penalty.rate()),
            Expr.ZERO,
            model.limits().stream()
                .map(range -> 2 * effort * effort / (range.reach() * range.reach()))
                .toList());
    List<Curvature.Square> squares =
        errors.stream().map(error -> new Curvature.Square(Expr.constant(2), error)).toList();
    problem =
        Problem.closed(
            model, cost, new Curvature(Expr.ZERO, squares).plus(constraints.penalty.squares()));
  }

  /**
   * The timing of the law that tracks.
   *
   * @param longestStep that the robot's filters allow
   */
  public static Timing timing(Task task, Handling handling, double period, double longestStep) {
    double step = Timing.stepNear(Math.min(handling.step(), longestStep), period);
    // It takes twice as long a look to see past an obstacle.
    double horizon =
        TrackingCost.settlingSeconds(handling, period)
            * TrackingCost.SETTLINGS
            * (task.meetsUnplanned() ? 2 : 1);
    return new Timing(
        period,
        Math.max(2 * period, Math.min(horizon, MOST_STEPS * Math.max(step, period / 4))),
        step);
  }

  @Override
  public Law newLaw(
      double[] start, double[] inForce, double[] parameters, BooleanSupplier outOfTime) {
    return new Handover(
        newTracker(inForce, parameters, outOfTime),
        parking.newLaw(start, inForce, parameters, outOfTime),
        parameters,
        false);
  }

  @Override
  public LawFactory rehearsal() {
    return (start, inForce, parameters, outOfTime) ->
        new Handover(
            newTracker(inForce, parameters, outOfTime),
            parking.rehearsal().newLaw(start, inForce, parameters, outOfTime),
            parameters,
            true);
  }

  private Law newTracker(double[] inForce, double[] parameters, BooleanSupplier outOfTime) {
    Problem own = problem.reading(parameters);
    double[] idle = own.model().limits().stream().mapToDouble(range -> range.clamp(0)).toArray();
    Law law =
        constraints.around(
            new PlanLaw(own, timing, idle, SWEEPS, outOfTime).contentWith(onPath), own, timing);
    return ramped ? new RampedLaw(law, own, timing.period(), inForce, timing.period() / 2) : law;
  }

  /** The law that rests loses its plan as its horizon moves on, and so starts afresh. */
  private static final class Handover implements Law {
    private final Law tracking;
    private final Law parking;
    private final double[] parameters;
    private final boolean runsBoth;
    private Law inCharge;

    Handover(Law tracking, Law parking, double[] parameters, boolean runsBoth) {
      this.runsBoth = runsBoth;
      this.tracking = tracking;
      this.parking = parking;
      this.parameters = parameters;
      inCharge = parking;
    }

    @Override
    public Schedule update(double[] state, double seconds) {
      inCharge = parameters[Setpoint.TRACKING.index()] > 0 ? tracking : parking;
      if (runsBoth) {
        (inCharge.equals(tracking) ? parking : tracking).update(state, seconds);
      }
      return inCharge.update(state, seconds);
    }

    @Override
    public double cost() {
      return inCharge.cost();
    }

    @Override
    public Trajectory expected() {
      return inCharge.expected();
    }
  }
}
