package sidestep.controller.internal.law.needle;

import java.util.Arrays;
import sidestep.controller.internal.law.costate.Costates;
import sidestep.controller.internal.law.costate.Needle;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.law.plan.Timing;

/**
 * The paper's Algorithm 1: each tick, one needle in a constant default control. Nothing is kept.
 */
public final class SingleNeedleLaw implements Law {
  private static final int HALVINGS = 10;

  private final Timing timing;
  private final Action action;
  private final double[] defaultInput;
  private final double[] lower;
  private final double[] upper;
  private final Trajectory nominal;
  private final Trajectory switched;
  private final Costates costates;
  private final Needle needle;
  private final double[] candidate;
  private final double[] chosen;
  private final Schedule schedule;
  private double cost;

  public SingleNeedleLaw(Problem problem, Timing timing, double[] defaultInput, Action action) {
    this.timing = timing;
    this.action = action;
    this.defaultInput = defaultInput.clone();
    lower = problem.model().lower();
    upper = problem.model().upper();
    nominal = new Trajectory(problem, timing.steps());
    nominal.fillInputs(defaultInput);
    switched = new Trajectory(problem, timing.steps() + 1);
    costates = new Costates(problem, timing.steps());
    needle = new Needle(problem);
    candidate = new double[defaultInput.length];
    chosen = new double[defaultInput.length];
    schedule = new Schedule(3, defaultInput.length);
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    nominal.setGrid(seconds, seconds, timing.step());
    cost = nominal.rollOut(state);
    costates.integrate(nominal);
    int node = applicationNode();
    double start = node * timing.step();
    double duration = lineSearch(node, timing.period() - start);

    schedule.clear();
    if (start > 0 || duration == 0) {
      schedule.add(0, defaultInput);
    }
    if (duration > 0) {
      schedule.add(start, chosen);
    }
    if (duration > 0 && duration < timing.period() - start) {
      schedule.add(start + duration, defaultInput);
    }
    return schedule;
  }

  /**
   * Where on the action curve the MIG is most negative. A needle after this period would never run.
   */
  private int applicationNode() {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    System.arraycopy(defaultInput, 0, chosen, 0, chosen.length);
    for (int k = 0; k < timing.stepsPerTick(); k++) {
      needle.evaluate(nominal, costates, k, nominal.state[k]);
      action.choose(needle, cost, defaultInput, candidate);
      saturate(candidate, defaultInput, lower, upper);
      double mig = needle.mig(candidate);
      if (mig < least) {
        least = mig;
        best = k;
        System.arraycopy(candidate, 0, chosen, 0, chosen.length);
      }
    }
    return best;
  }

  /**
   * Shortens u − v until it fits, which keeps it a descent direction; clipping each input would
   * clip a turn away. Only an input that has no room at all on its side is clipped.
   */
  public static void saturate(double[] u, double[] v, double[] lower, double[] upper) {
    double excess = 1;
    for (int j = 0; j < u.length; j++) {
      double room = (u[j] > v[j] ? upper[j] : lower[j]) - v[j];
      excess = room == 0 ? excess : Math.max(excess, (u[j] - v[j]) / room);
    }
    for (int j = 0; j < u.length; j++) {
      u[j] = Math.max(lower[j], Math.min(upper[j], v[j] + (u[j] - v[j]) / excess));
    }
  }

  /** Halves the duration until the true cost falls; 0 if it never does. */
  private double lineSearch(int node, double longest) {
    double duration = longest;
    for (int i = 0; i < HALVINGS && !Arrays.equals(chosen, defaultInput); i++, duration /= 2) {
      double tried = costWithNeedle(node, nominal.time[node] + duration);
      if (tried < cost) {
        cost = tried;
        return duration;
      }
    }
    return 0;
  }

  /** The grid is the nominal one with a node added where the needle ends. */
  private double costWithNeedle(int first, double endSeconds) {
    int added = first + 1;
    while (added < nominal.steps && nominal.time[added] < endSeconds) {
      added++;
    }
    for (int k = 0; k <= switched.steps; k++) {
      switched.time[k] = k == added ? endSeconds : nominal.time[k < added ? k : k - 1];
    }
    for (int k = 0; k < switched.steps; k++) {
      System.arraycopy(
          k >= first && k < added ? chosen : defaultInput, 0, switched.input[k], 0, chosen.length);
    }
    return switched.rollOut(nominal.state[0]);
  }

  @Override
  public double cost() {
    return cost;
  }

  @Override
  public Trajectory expected() {
    return nominal;
  }
}
