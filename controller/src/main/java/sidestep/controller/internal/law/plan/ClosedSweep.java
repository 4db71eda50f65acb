package sidestep.controller.internal.law.plan;

import sidestep.controller.internal.law.costate.Feedback;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.costate.StepExpansion;
import sidestep.controller.internal.law.costate.Trajectory;

/**
 * Improves a plan by needles that know of later needles. Going backward, each is folded into ρ and
 * Ω with the feedback K that it implies, so Ω stays bounded on an unstable system. One thread;
 * allocates nothing once built.
 */
public final class ClosedSweep {
  private static final int STEP_LENGTHS = 4;

  // At a damping of 1, moving every input across its range for the whole horizon costs as much as
  // the plan does.
  private static final double LEAST_DAMPING = 1e-6;
  private static final double FIRST_DAMPING = 1e-2;
  private static final double MOST_DAMPING = 1e6;

  /** A sweep that expects to gain less than this share of the cost has converged. */
  private static final double CONVERGED = 1e-5;

  private final StepExpansion step;
  private final Trajectory trial;
  private final int states;
  private final int inputs;
  private final double[] lower;
  private final double[] upper;
  private final FeedbackGain gain;
  private final double[] change;
  private final double[] off;
  private final boolean[] free;
  private double damping = FIRST_DAMPING;
  private boolean converged;

  /** The problem must be one that can be swept closed. */
  public ClosedSweep(Problem problem, int steps) {
    step = problem.newExpansion();
    trial = new Trajectory(problem, steps);
    lower = problem.model().lower();
    upper = problem.model().upper();
    states = problem.model().states().size();
    inputs = lower.length;
    gain = new FeedbackGain(states, inputs);
    change = new double[inputs];
    off = new double[states];
    free = new boolean[inputs];
  }

  /** Call it after replacing the plan's inputs. */
  public void forgetProgress() {
    damping = FIRST_DAMPING;
  }

  /** Whether another sweep of the same plan would gain nothing. */
  public boolean isConverged() {
    return converged;
  }

  /**
   * Gives a plan the feedback that holds it to its states, even if its inputs do not quite lead
   * there.
   */
  public void stabilise(Trajectory path) {
    path.setSteered(Double.isFinite(sweepBack(path, 0)));
  }

  /**
   * Sweeps a plan that has been rolled out, gives it feedback, and returns the cost that is left.
   */
  public double improve(Trajectory path, double cost) {
    System.arraycopy(path.time, 0, trial.time, 0, path.time.length);
    double expected =
        sweepBack(path, damping * Math.abs(cost) / (path.time[path.steps] - path.time[0]));
    path.setSteered(Double.isFinite(expected));
    boolean small = -expected <= CONVERGED * Math.abs(cost);
    converged = small && damping <= FIRST_DAMPING;
    double share = 1;
    for (int i = 0; i < (small ? 1 : STEP_LENGTHS); i++, share /= 3) {
      double trialCost = sweepForward(path, share);
      if (trialCost < cost) {
        path.exchange(trial);
        damping = Math.max(LEAST_DAMPING, Math.min(MOST_DAMPING, damping / (3 * share)));
        return trialCost;
      }
    }
    converged |= damping >= MOST_DAMPING;
    damping =
        small || converged
            ? Math.min(damping, FIRST_DAMPING)
            : Math.max(FIRST_DAMPING, 30 * damping);
    return cost;
  }

  /** Finds each needle and its gain K, and returns the change in cost that they promise. */
  private double sweepBack(Trajectory path, double dampingRate) {
    double expected = 0;
    step.start(path);
    Feedback feedback = path.feedback;
    for (int k = path.steps - 1; k >= 0; k--) {
      step.retreat(path, k);
      for (int j = 0; j < inputs; j++) {
        double range = upper[j] - lower[j];
        feedback.slope[k][j] = step.rho[states + j];
        System.arraycopy(step.omega[states + j], 0, feedback.cross[k], j * states, states);
        System.arraycopy(step.omega[states + j], states, feedback.curvature[k], j * inputs, inputs);
        feedback.curvature[k][j * inputs + j] +=
            range > 0 ? dampingRate * path.width(k) / (range * range) : 0;
      }
      double[] v = path.input[k];
      expected += feedback.bestNeedle(k, v, change);
      for (int j = 0; j < inputs; j++) {
        free[j] = change[j] > lower[j] - v[j] && change[j] < upper[j] - v[j];
      }
      gain.solve(feedback.curvature[k], free, step.omega);
      gain.fold(change, step.rho, step.omega);
    }
    return Double.isFinite(step.omega[0][0]) ? expected : Double.NaN;
  }

  /**
   * Chooses each needle again, for the slope α·g + G(x_new − x_old). Away from the limits that
   * gives α·d + K(x_new − x_old). At one, the other inputs make up for what it cannot give.
   */
  private double sweepForward(Trajectory path, double share) {
    trial.startAt(path.state[0]);
    for (int k = 0; k < path.steps; k++) {
      for (int i = 0; i < states; i++) {
        off[i] = trial.state[k][i] - path.state[k][i];
      }
      System.arraycopy(path.input[k], 0, trial.input[k], 0, inputs);
      path.feedback.improve(k, share, off, trial.input[k]);
      trial.advance(k);
    }
    return trial.cost();
  }
}
