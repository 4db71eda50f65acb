package sidestep.controller.internal.law.plan;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.costate.Trajectory;

/**
 * A sequence of inputs, and the choice of sweep that improves it.
 *
 * <p>A closed sweep costs several open ones, so where both fit it is tried only while the plan
 * falls behind, and ever more rarely. Once it saves much that the open ones left, it takes over.
 * Its feedback then steers the plan between sweeps, so it can rest while there is little to gain.
 */
final class Plan {
  /** Closed sweeps take over if one saves this share of the cost that the open ones left. */
  private static final double TAKES_OVER = 0.1;

  /** After that, one is worth repeating at the next tick if it saves this share. */
  private static final double PAYS = 0.03;

  /** One that saves less than this share is the last in its tick. */
  private static final double SETTLED = 1e-3;

  /** A plan that gains less than this share of its cost in a tick is stuck. */
  private static final double STUCK = 1e-6;

  /** A healthy plan's cost falls by at least this share of itself in a horizon. */
  private static final double HEALTHY_FALL = 0.1;

  /** Open steps that are this much shortened are fighting a sensitive plan. */
  private static final double HEAVY_DAMPING = 20;

  // The most ticks between closed sweeps, before they take over and after.
  private static final int LONGEST_WAIT = 63;
  private static final int LONGEST_REST = 15;

  /**
   * The ticks without a second-order sweep after one that changed nothing, unless the plan is
   * stuck.
   */
  private static final int SECOND_ORDER_REST = 3;

  private final BooleanSupplier outOfTime;
  private final Trajectory path;
  private final @Nullable OpenSweep open;
  private final @Nullable ClosedSweep closed;
  private boolean takenOver;
  private double cost = Double.POSITIVE_INFINITY;
  private double lastSeconds;
  private double lastEndSeconds;
  private boolean stuck;
  private int wait;
  private int waited;
  private int secondOrderRest;

  /**
   * Once {@code outOfTime} says so, no more sweeps begin: the inputs in hand are valid as they are.
   */
  Plan(Problem problem, int steps, BooleanSupplier outOfTime) {
    this.outOfTime = outOfTime;
    path = new Trajectory(problem, steps);
    open = problem.hasNeedles() ? new OpenSweep(problem, steps, outOfTime) : null;
    closed = problem.isClosable() ? new ClosedSweep(problem, steps) : null;
    takenOver = open == null;
  }

  Trajectory path() {
    return path;
  }

  double cost() {
    return cost;
  }

  /** Whether the last sweeps found nothing to gain. */
  boolean isStuck() {
    return stuck;
  }

  /** Call it after replacing the inputs. It goes on with the kind of sweep that another uses. */
  void restartLike(Plan other) {
    takenOver = other.takenOver;
    path.setSteered(false);
    forgetProgress();
  }

  /** Goes on from the first steps of another plan, and keeps their feedback if it can. */
  void takeOver(Trajectory other, int steps) {
    path.copy(other, steps);
    takenOver = closed != null;
    forgetProgress();
  }

  private void forgetProgress() {
    cost = Double.POSITIVE_INFINITY;
    if (open != null) {
      open.forgetProgress();
    }
    if (closed != null) {
      closed.forgetProgress();
      wait = takenOver ? 0 : wait;
    }
  }

  /**
   * Rolls the inputs out from a state, and then improves them up to a number of times. A plan that
   * costs under {@code goodEnough} is at no saddle worth leaving.
   */
  void optimise(double[] state, int sweeps, double goodEnough) {
    double horizon = path.time[path.steps] - path.time[0];
    double healthy = cost - HEALTHY_FALL * (path.time[0] - lastSeconds) / horizon * Math.abs(cost);
    lastSeconds = path.time[0];
    cost = path.rollOut(state);
    if (closed != null && takenOver) {
      optimiseClosed(closed, sweeps, healthy, goodEnough);
    } else if (open != null) {
      double before = cost;
      sweepOpen(open, sweeps);
      if (closed != null && (cost >= healthy || open.damping() > HEAVY_DAMPING)) {
        tryClosed(closed);
      }
      stuck = !saves(before, STUCK);
    }
  }

  /** Takes a closed sweep, if it has them, whether or not it needs one. */
  void rehearseClosed() {
    if (closed != null && !takenOver) {
      cost = closed.improve(path, cost);
      path.setSteered(false);
    }
    if (closed != null) {
      cost = closed.improveToSecondOrder(path, cost);
    }
  }

  private void sweepOpen(OpenSweep sweep, int sweeps) {
    for (int i = 0; i < sweeps && (i == 0 || !outOfTime.getAsBoolean()); i++) {
      double before = cost;
      cost = sweep.improve(path, cost);
      if (!(cost < before)) {
        return;
      }
    }
  }

  private void tryClosed(ClosedSweep sweep) {
    if (waited++ >= wait && !outOfTime.getAsBoolean()) {
      double left = cost;
      cost = sweep.improve(path, cost);
      takenOver = saves(left, TAKES_OVER);
      if (!takenOver) {
        path.setSteered(false);
      }
      // A sweep that failed has only raised its damping, and the next may well succeed.
      wait =
          takenOver
              ? 0
              : cost < left || sweep.isConverged() ? Math.min(LONGEST_WAIT, 2 * wait + 1) : wait;
      waited = 0;
    }
  }

  private void optimiseClosed(ClosedSweep sweep, int sweeps, double healthy, double goodEnough) {
    // With no open sweep to fit the first input to the state, only a closed one can.
    if (open != null && waited++ < wait && cost < healthy) {
      stuck = false;
      return;
    }
    double before = cost;
    cost = cost < goodEnough ? sweep.improveWithKeptOmega(path, cost) : cost;
    if (cost < before) {
      stuck = false;
      return;
    }
    sweepClosed(sweep, sweeps, goodEnough);
    wait = saves(before, PAYS) || !(cost < before) ? 0 : Math.min(LONGEST_REST, 2 * wait + 1);
    waited = 0;
    // Between steps the horizon only shrinks, which lowers even the cost of a plan that is stuck.
    stuck =
        sweep.isConverged()
            && (cost >= healthy || (stuck && lastEndSeconds == path.time[path.steps]));
    lastEndSeconds = path.time[path.steps];
    if (cost >= goodEnough) {
      trySecondOrder(sweep);
    }
  }

  private void sweepClosed(ClosedSweep sweep, int sweeps, double goodEnough) {
    for (int i = 0; i < sweeps && (i == 0 || !outOfTime.getAsBoolean()); i++) {
      double left = cost;
      cost = sweep.improve(path, cost);
      if (sweep.isConverged() || (cost < left && (!saves(left, SETTLED) || cost < goodEnough))) {
        return;
      }
    }
  }

  private void trySecondOrder(ClosedSweep sweep) {
    if ((stuck || secondOrderRest-- <= 0) && !outOfTime.getAsBoolean()) {
      double left = cost;
      cost = sweep.improveToSecondOrder(path, cost);
      secondOrderRest = saves(left, SETTLED) ? 0 : SECOND_ORDER_REST;
      stuck &= !saves(left, SETTLED);
    }
  }

  private boolean saves(double before, double share) {
    return before - cost > share * Math.abs(cost);
  }
}
