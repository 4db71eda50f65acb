package sidestep.controller.internal.law;

import java.util.function.BooleanSupplier;
import sidestep.controller.internal.costate.Costates;
import sidestep.controller.internal.costate.Needle;
import sidestep.controller.internal.costate.Problem;
import sidestep.controller.internal.costate.Trajectory;

/** A sequence of inputs, and its improvement by the best second-order needle at every node. */
final class Plan {
  private static final double DAMPING_GROWTH = 3;
  private static final double MAX_DAMPING = 5000;

  private final double[] lower;
  private final double[] upper;
  private final double[] effort;
  private final BooleanSupplier outOfTime;
  private final Costates costates;
  private final Needle needle;
  private final BoxMinimum boxMinimum;
  private final double[] slope;
  private final double[] curvature;
  private final double[] roomBelow;
  private final double[] roomAbove;
  private final double[] change;

  private Trajectory path;
  private Trajectory trial;
  private double damping = 1;
  private double cost;

  /**
   * Once {@code outOfTime} says so, no more sweeps begin: the inputs in hand are valid as they are.
   */
  Plan(Problem problem, int steps, BooleanSupplier outOfTime) {
    this.outOfTime = outOfTime;
    lower = problem.model().lower();
    upper = problem.model().upper();
    effort = problem.cost().effort().stream().mapToDouble(Double::doubleValue).toArray();
    path = new Trajectory(problem, steps);
    trial = new Trajectory(problem, steps);
    costates = new Costates(problem, steps);
    needle = new Needle(problem);
    int inputs = lower.length;
    boxMinimum = new BoxMinimum(inputs);
    slope = new double[inputs];
    curvature = new double[inputs * inputs];
    roomBelow = new double[inputs];
    roomAbove = new double[inputs];
    change = new double[inputs];
  }

  Trajectory path() {
    return path;
  }

  double cost() {
    return cost;
  }

  void forgetDamping() {
    damping = 1;
  }

  /** Rolls the inputs out from a state, and then improves them up to a number of times. */
  double optimise(double[] state, int sweeps) {
    System.arraycopy(path.time, 0, trial.time, 0, path.time.length);
    cost = path.rollOut(state);
    double before = cost;
    for (int sweep = 0; sweep < sweeps; sweep++) {
      if ((sweep > 0 && outOfTime.getAsBoolean()) || !improve()) {
        break;
      }
    }
    return before - cost;
  }

  /** Sweeps with ever shorter steps until the true cost falls, and remembers what it took. */
  private boolean improve() {
    costates.integrate(path);
    for (double tried = Math.max(1, damping / 2); tried < MAX_DAMPING; tried *= DAMPING_GROWTH) {
      double trialCost = sweep(1 / tried);
      if (trialCost < cost) {
        Trajectory beaten = path;
        path = trial;
        trial = beaten;
        cost = trialCost;
        damping = tried;
        return true;
      }
      if (trialCost == cost) {
        break; // No needle was worth inserting, and a shorter step would insert none either.
      }
      if (outOfTime.getAsBoolean()) {
        damping = 2 * DAMPING_GROWTH * tried; // The next tick takes up the search from here.
        damping = damping < MAX_DAMPING ? damping : 1;
        return false;
      }
    }
    damping = 1;
    return false;
  }

  /** Chooses each node's needle for the state that the earlier needles lead to. */
  private double sweep(double share) {
    trial.startAt(path.state[0]);
    for (int k = 0; k < path.steps; k++) {
      double[] v = path.input[k];
      double width = path.width(k);
      needle.evaluate(path, costates, k, trial.state[k]);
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
