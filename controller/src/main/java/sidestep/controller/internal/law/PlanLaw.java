package sidestep.controller.internal.law;

import sidestep.controller.internal.costate.Costates;
import sidestep.controller.internal.costate.Needle;
import sidestep.controller.internal.costate.Problem;
import sidestep.controller.internal.costate.Trajectory;

/**
 * Keeps a plan, and each tick improves it with the best second-order needle at every node. Last
 * tick's plan is this tick's default control, and a new one is accepted only if its true cost is
 * lower.
 */
public final class PlanLaw implements Law {
  private static final double DAMPING_GROWTH = 3;
  private static final double MAX_DAMPING = 5000;

  private final Timing timing;
  private final int sweeps;
  private final double[] idle;
  private final double[] lower;
  private final double[] upper;
  private final double[] effort;
  private final Costates costates;
  private final Needle needle;
  private final BoxMinimum boxMinimum;
  private final Schedule schedule;
  private final double[] slope;
  private final double[] curvature;
  private final double[] roomBelow;
  private final double[] roomAbove;
  private final double[] change;

  private Trajectory plan;
  private Trajectory trial;
  private long firstInterval;
  private double damping;
  private double cost;

  /**
   * Builds the workspace.
   *
   * @param idle the input that a plan starts as, and that fills its end as the horizon moves
   * @param sweeps how many times a tick the plan is improved
   */
  public PlanLaw(Problem problem, Timing timing, double[] idle, int sweeps) {
    this.timing = timing;
    this.sweeps = sweeps;
    this.idle = idle.clone();
    int inputs = idle.length;
    lower = problem.model().lower();
    upper = problem.model().upper();
    effort = problem.cost().effort().stream().mapToDouble(Double::doubleValue).toArray();
    plan = new Trajectory(problem, timing.steps());
    trial = new Trajectory(problem, timing.steps());
    costates = new Costates(problem, timing.steps());
    needle = new Needle(problem);
    boxMinimum = new BoxMinimum(inputs);
    schedule = new Schedule(timing.stepsPerTick(), inputs);
    slope = new double[inputs];
    curvature = new double[inputs * inputs];
    roomBelow = new double[inputs];
    roomAbove = new double[inputs];
    change = new double[inputs];
    reset();
  }

  @Override
  public void reset() {
    plan.fillInputs(idle);
    firstInterval = 0;
    damping = 1;
    cost = 0;
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    moveHorizonTo(seconds);
    cost = plan.rollOut(state);
    for (int sweep = 0; sweep < sweeps; sweep++) {
      if (!improve()) {
        break;
      }
    }
    schedule.clear();
    for (int k = 0; k < timing.stepsPerTick(); k++) {
      schedule.add(plan.time[k] - seconds, plan.input[k]);
    }
    return schedule;
  }

  @Override
  public double cost() {
    return cost;
  }

  // The grid is fixed in absolute time: its first interval shrinks, and nothing is resampled.
  private void moveHorizonTo(double seconds) {
    double step = timing.step();
    long interval = (long) ((seconds + Math.min(step, timing.period()) / 2) / step);
    int passed = (int) Math.max(0, Math.min(plan.steps, interval - firstInterval));
    for (int k = 0; passed > 0 && k < plan.steps; k++) {
      double[] next = k + passed < plan.steps ? plan.input[k + passed] : idle;
      System.arraycopy(next, 0, plan.input[k], 0, idle.length);
    }
    firstInterval = interval;
    plan.setGrid(seconds, interval * step, step);
    trial.setGrid(seconds, interval * step, step);
  }

  /** Sweeps with ever shorter steps until the cost falls, and remembers what it took. */
  private boolean improve() {
    costates.integrate(plan);
    for (double tried = Math.max(1, damping / 2); tried < MAX_DAMPING; tried *= DAMPING_GROWTH) {
      double trialCost = sweep(1 / tried);
      if (trialCost < cost) {
        Trajectory beaten = plan;
        plan = trial;
        trial = beaten;
        cost = trialCost;
        damping = tried;
        return true;
      }
    }
    damping = 1;
    return false;
  }

  /** Chooses each node's needle for the state that the earlier needles lead to. */
  private double sweep(double share) {
    trial.startAt(plan.state[0]);
    for (int k = 0; k < plan.steps; k++) {
      double[] v = plan.input[k];
      double width = plan.width(k);
      needle.evaluate(plan, costates, k, trial.state[k]);
      needle.expand(width, slope, curvature);
      for (int j = 0; j < v.length; j++) {
        // The effort over the interval is λ·½e(v + d)².
        slope[j] += width * effort[j] * v[j];
        curvature[j * v.length + j] += width * effort[j];
        roomBelow[j] = lower[j] - v[j];
        roomAbove[j] = upper[j] - v[j];
      }
      // Γ may be indefinite, and its negative directions are the way out of a saddle.
      boxMinimum.solve(curvature, slope, roomBelow, roomAbove, change);
      for (int j = 0; j < v.length; j++) {
        double u = v[j] + share * change[j];
        trial.input[k][j] = u < lower[j] ? lower[j] : u > upper[j] ? upper[j] : u;
      }
      trial.advance(k);
    }
    return trial.cost();
  }
}
