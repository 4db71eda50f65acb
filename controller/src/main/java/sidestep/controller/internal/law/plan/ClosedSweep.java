package sidestep.controller.internal.law.plan;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.costate.Feedback;
import sidestep.controller.internal.law.costate.Ldlt;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.costate.StepExpansion;
import sidestep.controller.internal.law.costate.Trajectory;

/**
 * Improves a plan by needles that know of later needles. Going backward, each is folded into ρ and
 * Ω with the feedback K that it implies, so Ω stays bounded on an unstable system.
 *
 * <p>A Gauss-Newton sweep converges surely, but stops at a saddle. A second-order sweep also sees
 * the curvature of the dynamics and of the obstacles, and so finds the way out of one. One thread;
 * allocates nothing once built.
 */
public final class ClosedSweep {
  private static final int STEP_LENGTHS = 4;

  // At a damping of 1, moving every input across its range for the whole horizon costs as much as
  // the plan does.
  private static final double LEAST_DAMPING = 1e-6;
  private static final double FIRST_DAMPING = 1e-2;
  private static final double FIRST_SECOND_ORDER_DAMPING = 0.3;
  private static final double MOST_DAMPING = 1e6;

  /** A sweep that expects to gain less than this share of the cost has converged. */
  private static final double CONVERGED = 1e-5;

  /** Two plans whose costs differ by less than this share are as good as each other. */
  private static final double TIE = 1e-6;

  /**
   * A slope of this share of the cost picks a side where a needle curves down. It outweighs
   * rounding.
   */
  private static final double NUDGE = 1e-6;

  private final StepExpansion step;
  private final Trajectory trial;
  private final Trajectory oneWay;
  private final int states;
  private final int inputs;
  private final double[] lower;
  private final double[] upper;
  private final FeedbackGain gain;

  /** The second-order needles, which may curve down and so are no feedback for a plan to keep. */
  private final Feedback secondOrder;

  private final @Nullable KeptOmega kept;
  private final double[] change;
  private final double[] off;
  private final boolean[] free;

  /** For each interval, whether its second-order needle curves down in some direction. */
  private final boolean[] curvesDown;

  private final Ldlt whole;
  private final boolean[] all;

  private double damping = FIRST_DAMPING;

  /**
   * Undamped, the way out of a saddle would rely on feedback far beyond the limits. The more it is
   * damped, the nearer it is to the direction that curves down the most.
   */
  private double secondOrderDamping = FIRST_SECOND_ORDER_DAMPING;

  private boolean converged;
  private boolean atSaddle;

  /** The problem must be one that can be swept closed. */
  public ClosedSweep(Problem problem, int steps) {
    step = problem.newExpansion();
    trial = new Trajectory(problem, steps);
    oneWay = step.hasSecondOrder() ? new Trajectory(problem, steps) : trial;
    lower = problem.model().lower();
    upper = problem.model().upper();
    states = problem.model().states().size();
    inputs = lower.length;
    gain = new FeedbackGain(states, inputs);
    secondOrder = new Feedback(problem.model(), step.hasSecondOrder() ? steps : 0);
    kept =
        problem.newSlope().map(slope -> new KeptOmega(slope, problem.model(), steps)).orElse(null);
    change = new double[inputs];
    off = new double[states];
    free = new boolean[inputs];
    curvesDown = new boolean[steps];
    whole = new Ldlt(inputs);
    all = new boolean[inputs];
    Arrays.fill(all, true);
  }

  /** Call it after replacing the plan's inputs. */
  public void forgetProgress() {
    if (kept != null) {
      kept.forget();
    }
    secondOrderDamping = FIRST_SECOND_ORDER_DAMPING;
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
    path.setSteered(Double.isFinite(sweepBack(path, 0, 0, false)));
  }

  /**
   * Takes a Gauss-Newton sweep of a plan that has been rolled out, gives it feedback, and returns
   * the cost that is left.
   */
  public double improve(Trajectory path, double cost) {
    trial.setGrid(path);
    double expected = sweepBack(path, damping * perSecond(path, cost), 0, false);
    path.setSteered(Double.isFinite(expected));
    boolean small = -expected <= CONVERGED * Math.abs(cost);
    converged = small && damping <= FIRST_DAMPING;
    double share = 1;
    for (int i = 0; i < (small ? 1 : STEP_LENGTHS); i++, share /= 3) {
      double trialCost = sweepForward(path, path.feedback, share);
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

  /**
   * Takes a sweep with an earlier one's Ω, if that is still fresh, and returns the cost that is
   * left.
   */
  double improveWithKeptOmega(Trajectory path, double cost) {
    if (kept == null || !kept.isFresh()) {
      return cost;
    }
    trial.setGrid(path);
    kept.sweepBack(path, step);
    step.retreat(path, 0);
    readExpansion(path, 0, kept.needles, damping * perSecond(path, cost));
    double trialCost = sweepForward(path, kept.needles, 1);
    if (trialCost < cost) {
      path.exchange(trial);
      return trialCost;
    }
    return cost;
  }

  /**
   * Takes a second-order sweep if the problem has them, and returns the cost that is left. A
   * direction that curves down does so both ways, so at a saddle it tries each.
   */
  public double improveToSecondOrder(Trajectory path, double cost) {
    if (!step.hasSecondOrder()) {
      return cost;
    }
    double damped = secondOrderDamping;
    double left = trySecondOrder(path, cost, damped, 1);
    if (left < cost && atSaddle) {
      oneWay.setGrid(path);
      oneWay.exchange(trial);
      double afterSuccess = secondOrderDamping;
      double other = trySecondOrder(path, cost, damped, -1);
      secondOrderDamping = afterSuccess;
      boolean tie = other < cost && Math.abs(other - left) <= TIE * Math.abs(cost);
      boolean better = tie ? step.tieBreak(trial) < step.tieBreak(oneWay) : other < left;
      path.exchange(better ? trial : oneWay);
      return better ? other : left;
    } else if (left < cost) {
      path.exchange(trial);
    }
    return left;
  }

  /**
   * Leaves the new plan in the trial, and returns its cost if that is less. The {@code side} of 1
   * or −1 says which way it goes where the slope is zero.
   */
  private double trySecondOrder(Trajectory path, double cost, double damped, int side) {
    trial.setGrid(path);
    double expected =
        sweepBack(path, damped * perSecond(path, cost), side * NUDGE * perSecond(path, cost), true);
    boolean promising = !(-expected <= CONVERGED * Math.abs(cost));
    double share = 1;
    for (int i = 0; i < STEP_LENGTHS && promising && Double.isFinite(expected); i++, share /= 3) {
      double trialCost = sweepForward(path, secondOrder, share);
      if (trialCost < cost) {
        secondOrderDamping = within(damped / (3 * share));
        return trialCost;
      }
    }
    secondOrderDamping = within(promising ? 30 * damped : damped / 10);
    return cost;
  }

  private static double within(double damped) {
    return Math.max(LEAST_DAMPING, Math.min(1, damped));
  }

  private static double perSecond(Trajectory path, double cost) {
    return Math.abs(cost) / (path.time[path.steps] - path.time[0]);
  }

  /** Finds each needle and its gain K, and returns the change in cost that they promise. */
  private double sweepBack(
      Trajectory path, double dampingRate, double nudgeRate, boolean toSecondOrder) {
    atSaddle = false;
    double expected = 0;
    step.start(path);
    Feedback feedback = toSecondOrder ? secondOrder : path.feedback;

    for (int k = path.steps - 1; k >= 0; k--) {
      if (k == 0 && kept != null && !toSecondOrder) {
        kept.keep(feedback, path.steps, step.omega);
      }
      if (toSecondOrder) {
        step.retreatToSecondOrder(path, k);
      } else {
        step.retreat(path, k);
      }
      readExpansion(path, k, feedback, dampingRate);
      curvesDown[k] = toSecondOrder && !whole.factorise(feedback.curvature[k], all);
      atSaddle |= curvesDown[k];
      for (int j = 0; j < inputs && curvesDown[k]; j++) {
        feedback.slope[k][j] +=
            upper[j] > lower[j] ? nudgeRate * path.width(k) * (j + 1) / (upper[j] - lower[j]) : 0;
      }
      double[] v = path.input[k];
      expected += feedback.bestNeedle(k, v, change);
      for (int j = 0; j < inputs; j++) {
        free[j] = change[j] > lower[j] - v[j] && change[j] < upper[j] - v[j];
      }
      gain.fold(feedback.curvature[k], free, change, step.rho, step.omega);
    }
    return Double.isFinite(step.omega[0][0]) ? expected : Double.NaN;
  }

  /** Takes an interval's g, G and damped H from the input rows of ρ and Ω. */
  private void readExpansion(Trajectory path, int k, Feedback feedback, double dampingRate) {
    for (int j = 0; j < inputs; j++) {
      double range = upper[j] - lower[j];
      feedback.slope[k][j] = step.rho[states + j];
      System.arraycopy(step.omega[states + j], 0, feedback.cross[k], j * states, states);
      System.arraycopy(step.omega[states + j], states, feedback.curvature[k], j * inputs, inputs);
      feedback.curvature[k][j * inputs + j] +=
          range > 0 ? dampingRate * path.width(k) / (range * range) : 0;
    }
    feedback.factorise(k);
  }

  /**
   * Chooses each needle again, for the slope α·g + G(x_new − x_old). Away from the limits that
   * gives α·d + K(x_new − x_old). At one, the other inputs make up for what it cannot give.
   */
  private double sweepForward(Trajectory path, Feedback needles, double share) {
    trial.startAt(path.state[0]);
    for (int k = 0; k < path.steps; k++) {
      for (int i = 0; i < states; i++) {
        off[i] = trial.state[k][i] - path.state[k][i];
      }
      System.arraycopy(path.input[k], 0, trial.input[k], 0, inputs);
      needles.improve(k, share, curvesDown[k] ? share : 1, off, trial.input[k]);
      trial.advance(k);
    }
    return trial.cost();
  }
}
