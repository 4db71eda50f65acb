package sidestep.controller.internal.navigation.navigator;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.navigation.constraint.CollisionMonitor;
import sidestep.controller.internal.navigation.constraint.ConstraintMonitor;
import sidestep.controller.internal.navigation.constraint.Plant;
import sidestep.controller.internal.navigation.planner.PathValidator;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.perception.estimate.FrameChange;
import sidestep.controller.internal.perception.estimate.PoseFusion;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.world.World;

/**
 * Takes one run from goal to goal, and says when and how each has ended. Control thread only;
 * allocates nothing until the result is asked for.
 */
public final class Navigator {
  /**
   * The values of {@link #errors}: the distance, the angle, and the target's x, y, z and heading.
   */
  public static final int ERRORS = 6;

  /** A correction of more than this many of a pose's usual errors is not just its noise. */
  private static final double SETBACK_ERRORS = 4;

  /** Whether the robot must stand still, because it cannot tell where it is. */
  public boolean isUnsure() {
    PathValidator lookout = guide.lookout();
    return estimate.isInDoubt() || (lookout != null && !lookout.hasSeen());
  }

  /** With no timeout given, a route may take this many times as long as planned. */
  private static final double SLOWEST = 3;

  private static final double ROUNDING_SECONDS = 1e-9;

  /**
   * The compiled parts, which threads share.
   *
   * @param planned whether the law keeps a plan; single needles may roam before they come home
   */
  public record Code(
      Course course,
      boolean planned,
      Supplier<Formula> errors,
      Supplier<Formula> rates,
      List<Expr> brake,
      Supplier<ConstraintMonitor> constraints) {
    public static Code compile(Course course, boolean planned) {
      Model model = course.task().robot().model();
      return new Code(
          course,
          planned,
          GoalErrors.compile(course),
          Formula.compile(model.states(), model.inputs(), model.rates()),
          course.task().robot().vehicle().brake(),
          ConstraintMonitor.compile(course.task()));
    }
  }

  private final Course course;
  private final Task task;
  private final boolean planned;
  private final Plant plant;
  private final StateEstimate estimate;
  private final Guide guide;
  private final Formula errors;
  private final ArrivalCheck arrival;
  private final StallDetector stall;
  private final CollisionMonitor collisions;
  private final ConstraintMonitor constraints;
  private final boolean goalIsFaced;
  private final double[] lastState;
  private final HandDriving hand;
  private final boolean sensed;
  private boolean paused;
  private boolean adrift;
  private double lastSeconds;
  private double[] measured = new double[GoalErrors.DISTANCE + ERRORS];
  private boolean started;
  private double totalDistance;
  private double maxDistance;
  private long ticks;
  private int stage;

  private double deadline;

  /** Since when the robot has been at its last goal without a break; NaN if it is not there. */
  private double thereSince = Double.NaN;

  /** How the last goal ended; null while the robot is on its way. */
  private @Nullable Outcome lastGoal;

  /** {@code sensed} says that states are estimates, and not a simulation's truth. */
  public Navigator(
      Code code, double[] start, Plant plant, CollisionMonitor collisions, boolean sensed) {
    this.plant = plant;
    estimate = plant.estimate();
    this.collisions = collisions;
    course = code.course();
    task = course.task();
    planned = code.planned();
    guide = new Guide(course, start, sensed);
    allow(guide.route(), 0);
    errors = code.errors().get().reading(guide.parameters());
    arrival = new ArrivalCheck(course, code.rates().get(), sensed);
    stall = new StallDetector(course.range() / 4, !planned);
    constraints = code.constraints().get();
    goalIsFaced = task.goal().hasAttitude(task.robot().pose());
    this.sensed = sensed;
    hand = new HandDriving(task.robot(), code.rates().get(), code.brake());
    lastState = new double[estimate.state().length];
  }

  /** A live view of the {@link Setpoint}s, for the run's kernels. */
  public double[] parameters() {
    return guide.parameters();
  }

  /** Lets the robot rest where it starts, until it is given a goal. */
  public void awaitGoal() {
    lastGoal = Outcome.INTERRUPTED;
  }

  /** Drops what the robot was doing for a new goal. */
  public void divert(Route goal, double seconds) {
    guide.divert(goal);
    lastGoal = null;
    paused = false;
    hand.end();

    allow(goal, seconds);
    thereSince = Double.NaN;
    arrival.restart(seconds);
    stall.restart(seconds);
  }

  /** The robot's call for a new path, until {@link #resume} answers it. */
  public @Nullable RouteRequest request() {
    return estimate.isInDoubt() ? null : guide.request();
  }

  /** Goes on by the route that was planned for the {@link #request}. */
  public void resume(Route rest, double seconds) {
    guide.answer(rest, seconds);
    arrival.restart(seconds);
  }

  /** Takes what the lidar has seen. */
  public void see(World sight) {
    requireNonNull(guide.lookout()).see(sight);
  }

  /** With no timeout given, a route gets several times as long as it should take. */
  private void allow(Route route, double seconds) {
    double needed = task.timeoutIsGiven() ? 0 : SLOWEST * route.seconds();
    deadline = seconds + task.timeout() + needed;
  }

  /** Ends the present goal, and lets the robot rest until there is another. */
  public void conclude(Outcome outcome) {
    lastGoal = outcome;
    paused = false;
    guide.rest(estimate.state(), outcome == Outcome.ARRIVED);
  }

  /** While it is active, the goal is paused. */
  public HandDriving hand() {
    return hand;
  }

  /** Brings the robot to rest, and keeps its goal, whose time does not run meanwhile. */
  public void pause(double seconds) {
    if (lastGoal == null && !paused) {
      standHere();
      if (!hand.isActive()) {
        hand.release(seconds);
      }
    }
  }

  /** Goes on with a goal that was paused, by a new path. */
  public void proceed(double seconds) {
    if (paused) {
      paused = false;
      hand.end();
      guide.proceed();
      if (!task.timeoutIsGiven()) {
        allow(guide.route(), seconds);
      }
      thereSince = Double.NaN;
      arrival.restart(seconds);
      stall.restart(seconds);
    }
  }

  public boolean isPaused() {
    return paused;
  }

  /** With its motors off a robot may be pushed or drift. That pauses its goal, and is no fault. */
  public void setAdrift(boolean motorsOff) {
    adrift = motorsOff;
    if (adrift) {
      hand.end();
    }
  }

  /** Wherever the robot has been taken becomes the place that it holds. */
  private void standHere() {
    if (lastGoal == null) {
      paused = true;
      guide.suspend(estimate.state());
    } else {
      conclude(Outcome.INTERRUPTED);
    }
  }

  /** Lets the run go on after a collision, unless that is a simulation's truth. Says if it does. */
  public boolean forgiveCollision() {
    if (sensed) {
      collisions.forgive(lastSeconds, estimate.state());
    }
    return sensed;
  }

  /**
   * Takes the estimate's last correction. What is remembered of the robot moves with it, so that it
   * does not count as motion.
   *
   * @param jump whether the estimate was replaced, and not merely refined
   */
  public void correct(boolean jump) {
    FrameChange correction = estimate.correction();
    guide.correct(correction, jump);
    arrival.correct(correction, lastSeconds);
    if (started) {
      correction.apply(lastState);
      collisions.relocate(lastSeconds, lastState);
    }
    if (jump) {
      stall.restart(lastSeconds);
    } else if (correction.shift()
        > SETBACK_ERRORS * PoseFusion.USUAL_METERS * task.robot().meter()) {
      stall.setBack(lastSeconds);
    }
  }

  /**
   * Sets the aim for a tick, and measures the robot. Nothing is concluded from a state in doubt.
   */
  public void update(double seconds) {
    double[] state = estimate.state();
    guide.parameters()[Setpoint.LEAD.index()] = estimate.lagSeconds();
    hand.update(state, plant.inForce(), seconds);
    if (adrift || hand.isActive()) {
      standHere();
    }
    if (paused) {
      deadline += seconds - lastSeconds;
    } else if (!estimate.isInDoubt()) {
      guide.passWaypoints(state);
    }
    guide.update(state, estimate.predicted(), plant.inForce(), seconds);
    if (lastGoal != null && !guide.isSet(Setpoint.IDLE)) {
      guide.rest(state, false);
    }
    System.arraycopy(state, 0, lastState, 0, lastState.length);
    lastSeconds = seconds;
    started = true;
    measured = errors.at(seconds, state);
    if (estimate.isInDoubt() || adrift) {
      collisions.relocate(seconds, state);
      stall.restart(seconds);
      arrival.restart(seconds);
    } else {
      collisions.observe(seconds, state);
      totalDistance += measured[GoalErrors.DISTANCE];
      maxDistance = Math.max(maxDistance, measured[GoalErrors.DISTANCE]);
      ticks++;
    }
  }

  /** The outcome if the run ends at the tick of the last {@link #update}, or else null. */
  public @Nullable Outcome judge(double[] input, double cost) {
    if (collisions.least() < 0) {
      return Outcome.COLLIDED;
    }
    if (!estimate.isInDoubt() && !adrift) {
      constraints.observe(lastSeconds, estimate.state(), input);
    }
    if (constraints.violation() != null) {
      return Outcome.VIOLATED;
    }
    if (lastGoal != null || paused) {
      return null;
    }
    Outcome outcome = estimate.isInDoubt() ? null : judgeGoal(lastSeconds, input, cost);
    if (outcome == null && lastSeconds >= deadline - ROUNDING_SECONDS) {
      outcome = Outcome.TIMEOUT;
    }
    if (outcome == null || !course.served()) {
      return outcome;
    }
    conclude(outcome);
    return null;
  }

  private @Nullable Outcome judgeGoal(double seconds, double[] input, double cost) {
    boolean there =
        measured[GoalErrors.WHEN] > 0
            || arrival.isParked(measured[GoalErrors.MISS], seconds, estimate.state(), input);
    if (there && !guide.hasNext()) {
      thereSince = Double.isNaN(thereSince) ? seconds : thereSince;
      stall.restart(seconds);
      return seconds - thereSince >= task.hold() - ROUNDING_SECONDS ? Outcome.ARRIVED : null;
    }
    thereSince = Double.NaN;
    if (there) {
      guide.advance();
      arrival.restart(seconds);
    }
    boolean chasing = seconds < task.goalRestsAt() && !guide.isSet(Setpoint.DETOUR);
    if (chasing || guide.isOnPath() || guide.stage() != stage) {
      stage = guide.stage();
      stall.restart(seconds);
    }
    if (guide.isAimingAhead()) {
      stall.aimAt(guide.parameters(), Setpoint.AIM_X.index(), seconds);
    }
    double stuck = stall.update(seconds, cost, measured[GoalErrors.DISTANCE]);
    if (stuck > course.patience() / 2 && guide.retry()) {
      stall.restart(seconds);
    }
    return Math.max(stuck, guide.barredSeconds()) > course.patience() ? Outcome.STALLED : null;
  }

  /** Writes the {@link #ERRORS} from an index on. The heading is NaN if it is free. */
  public void errors(double[] values, int first) {
    System.arraycopy(measured, GoalErrors.DISTANCE, values, first, ERRORS);
    if (guide.isSet(Setpoint.DETOUR) ? guide.isSet(Setpoint.ANY_ATTITUDE) : !goalIsFaced) {
      values[first + ERRORS - 1] = Double.NaN;
    }
  }

  /** The route in force; {@link Route#NONE} while the robot has no goal. */
  public Route route() {
    return lastGoal == null ? guide.route() : Route.NONE;
  }

  /** How many waypoints the robot has reached in this run. */
  public int reached() {
    return guide.reached();
  }

  /** How the last goal ended; null while the robot is on its way. */
  public @Nullable Outcome lastGoal() {
    return lastGoal;
  }

  /** A {@code fault} takes the place of the outcome. */
  public Result result(
      Outcome outcome, @Nullable String fault, double seconds, double[] input, long missedTicks) {
    double distance = measured[GoalErrors.DISTANCE];
    return new Result(
        fault == null ? outcome : Outcome.FAULT,
        fault != null ? fault : reason(outcome, seconds, input),
        seconds,
        Arrays.stream(estimate.state()).boxed().toList(),
        distance,
        measured[GoalErrors.ANGLE],
        ticks > 0 ? totalDistance / (double) ticks : distance,
        maxDistance,
        collisions.least(),
        constraints.margins(),
        guide.reached(),
        paused || lastGoal == Outcome.INTERRUPTED,
        missedTicks);
  }

  private String reason(Outcome outcome, double seconds, double[] input) {
    Diagnosis diagnosis = new Diagnosis(course, guide, seconds, estimate.state(), input, measured);
    return switch (outcome) {
      case STALLED -> diagnosis.ofStall(planned);
      case TIMEOUT -> diagnosis.ofTimeout();
      default -> Objects.toString(constraints.violation(), "");
    };
  }
}
