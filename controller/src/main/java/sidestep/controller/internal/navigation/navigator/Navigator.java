package sidestep.controller.internal.navigation.navigator;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.navigation.constraint.CollisionMonitor;
import sidestep.controller.internal.navigation.constraint.Plant;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.follower.Setpoints;
import sidestep.controller.internal.navigation.navigator.Recoveries.Recovery;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.LiveWorld;
import sidestep.controller.internal.navigation.planner.PoseStatus;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.perception.estimate.FrameChange;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.world.World;

/**
 * Takes one run from goal to goal, and says when and how each has ended. It steers by writing the
 * {@link Setpoint}s of the law's cost. Control thread only; allocates nothing until the result is
 * asked for.
 */
public final class Navigator {
  private final Course course;
  private final NavigatorCode code;
  private final Plant plant;
  private final StateEstimate estimate;
  private final Setpoints setpoints;
  private final LiveWorld world;
  private final PoseStatus pose;
  private final RouteFollower follower;
  private final PathRequester paths;
  private final GoalChecker goal;
  private final ProgressChecker progress;
  private final Recoveries recoveries;
  private final BackingOff backing;
  private final LookingAround looking;
  private final RunMonitor monitor;
  private final HandDriving hand;
  private State state = State.DRIVING;
  private boolean motorsOff;
  private double now;

  /** How the last goal ended; null unless it is idle. */
  private @Nullable Outcome lastGoal;

  /**
   * Begins the task's own route. {@code sensed} says that states are estimates, and not a
   * simulation's truth.
   */
  public Navigator(
      NavigatorCode code,
      double[] start,
      Plant plant,
      CollisionMonitor collisions,
      boolean sensed) {
    this.code = code;
    this.plant = plant;
    estimate = plant.estimate();
    course = code.course();
    setpoints = new Setpoints(course);

    world = new LiveWorld(course, parameters());
    pose = new PoseStatus(estimate, world.validator());
    follower = new RouteFollower(code, setpoints, world, sensed);
    paths = new PathRequester(course, plant, follower, world);
    goal = new GoalChecker(code, parameters(), sensed);
    progress = new ProgressChecker(course.range() / 4, !code.planned());
    backing = new BackingOff(start.length);
    recoveries = new Recoveries(course, follower, progress, backing, estimate, setpoints);
    looking = new LookingAround(course, world, pose, follower, setpoints);
    monitor = new RunMonitor(collisions, code.constraints().get(), plant, sensed);
    hand = new HandDriving(course.task().robot(), code.rates().get(), code.brake());
    follower.follow(paths.first(start), 0);
    goal.allow(follower.route(), 0);
  }

  /** A live view of the {@link Setpoint}s, for the run's kernels. */
  public double[] parameters() {
    return setpoints.parameters();
  }

  /** Drops what the robot was doing for a new goal or for none, or goes on under new zones. */
  public void obey(Order order, double seconds) {
    if (order instanceof Order.Go go) {
      world.enter(go.zones());
      boolean fresh = follower.divert(go.route());
      goal.allow(go.route(), seconds);
      setOut(seconds);
      if (fresh) {
        paths.allowForDoubt();
      }
    } else if (order instanceof Order.End end) {
      monitor.hear(end);
      // A job may succeed though its last goal was dropped, and the robot must not go back to that.
      if (end.outcome() == Outcome.ARRIVED && lastGoal != Outcome.ARRIVED) {
        follower.dropRoute();
      }
      conclude(end.outcome());
    } else if (order instanceof Order.Rezone change) {
      world.rezone(change.zones());
      if (state == State.DRIVING || state == State.PLANNING) {
        replan();
      }
    }
  }

  /** Nothing of an earlier goal, or of the time before a pause, counts against the robot. */
  private void setOut(double seconds) {
    lastGoal = null;
    recoveries.restart();
    backing.restart();
    hand.end();
    goal.restart(seconds);
    progress.restart(seconds);
    enter(State.DRIVING);
  }

  /** Lets the robot rest where the first tick finds it, until it is given a goal. */
  public void awaitGoal() {
    lastGoal = Outcome.INTERRUPTED;
    enter(State.IDLE);
  }

  /** Ends the present goal. A robot that must work to stay put holds that, if it has reached it. */
  public void conclude(Outcome outcome) {
    lastGoal = outcome;
    world.closeBay();
    follower.leavePath();
    if (!holdsGoal()) {
      setpoints.stayAt(estimate.state());
    }
    setpoints.setIdle(true);
    enter(State.IDLE);
  }

  private boolean holdsGoal() {
    return lastGoal == Outcome.ARRIVED && follower.hasRoute();
  }

  /** Brings the robot to rest, and keeps its goal, whose time does not run meanwhile. */
  public void pause(double seconds) {
    if (state.isUnderWay()) {
      standHere();
      if (!hand.isActive()) {
        hand.release(seconds);
      }
    }
  }

  /** Goes on with a goal that was paused, by a new path. */
  public void proceed(double seconds) {
    if (state == State.PAUSED) {
      setpoints.setIdle(false);
      follower.restartLeg();
      if (!course.task().timeoutIsGiven()) {
        goal.allow(follower.route(), seconds);
      }
      setOut(seconds);
      replan();
    }
  }

  /** Wherever the robot has been taken becomes the place that it holds. */
  private void standHere() {
    if (state == State.IDLE) {
      conclude(Outcome.INTERRUPTED);
    } else {
      world.closeBay();
      follower.leavePath();
      setpoints.holdAt(estimate.state());
      setpoints.setIdle(true);
      enter(State.PAUSED);
    }
  }

  /** A robot that follows references brakes for its new path. Any other might be unable to. */
  private void replan() {
    if (follower.canReplan()) {
      enter(State.PLANNING);
      paths.ask(false);
      if (course.tracking().isPresent()) {
        follower.leavePath();
        setpoints.holdAt(estimate.predicted());
        setpoints.set(Setpoint.WAITING, true);
      }
    }
  }

  private void enter(State next) {
    state = next;
    paths.withdraw();
    setpoints.set(Setpoint.WAITING, !next.isUnderWay() && !holdsGoal());
  }

  /** The robot's call for a new path, until {@link #resume} answers it. */
  public @Nullable RouteRequest request() {
    return paths.pending();
  }

  /** Goes on by the route that was planned for the {@link #request}. */
  public void resume(Route rest, double seconds) {
    paths.answer(rest, state == State.PLANNING, seconds);
    goal.extend(rest);
    goal.restart(seconds);
    enter(State.DRIVING);
  }

  /** Takes what the lidar has seen. Says whether the robot has hit something, and must stop. */
  public boolean see(World seen) {
    requireNonNull(world.validator()).see(seen);
    boolean felt = backing.feels(seen, estimate.state(), state == State.BACKING);
    if (felt && state.isUnderWay() && follower.hasRoute() && course.tracking().isPresent()) {
      follower.leavePath();
      setpoints.returnTo(backing.begin(estimate.state(), now));
      enter(State.BACKING);
    }
    return felt;
  }

  /** With its motors off a robot may be pushed or drift. That pauses its goal, and is no fault. */
  public void setMotorsOff(boolean off) {
    motorsOff = off;
    if (off) {
      hand.end();
    }
  }

  /**
   * Takes the estimate's last correction. What is remembered of the robot moves with it, so that it
   * does not count as motion.
   *
   * @param jump whether the estimate was replaced, and not merely refined
   */
  public void correct(boolean jump) {
    FrameChange correction = estimate.correction();
    follower.correct(correction, jump);
    goal.correct(correction, now);
    monitor.correct(correction);
    if (!jump) {
      progress.correct(correction.shift() / course.task().robot().meter(), now);
      return;
    }
    progress.restart(now);
    recoveries.restart();
    backing.forgetTrail();
    looking.carry(correction);
    if (state.isUnderWay() && state != State.LOOKING) {
      replan();
    } else if (!holdsGoal()) {
      setpoints.carry(correction); // It rests where it now finds itself.
    }
  }

  /** Sets the cost's parameters for a tick, and measures the robot. */
  public void update(double seconds) {
    setpoints.allowFor(estimate);
    hand.update(estimate.state(), plant.inForce(), seconds);
    if (motorsOff || hand.isActive() || (state == State.IDLE && !setpoints.isSet(Setpoint.IDLE))) {
      standHere();
    }
    if (looking.isNeeded(state, goal.errors()[GoalErrors.DISTANCE])) {
      enter(State.LOOKING);
      looking.steer(seconds);
    } else if (state == State.LOOKING) {
      enter(State.DRIVING);
      replan();
    }
    if (state == State.DRIVING) {
      drive(seconds);
    } else if (holdsGoal() || (state == State.PLANNING && course.tracking().isEmpty())) {
      follower.steer(estimate.state(), estimate.predicted(), plant.inForce(), seconds);
    } else if (state != State.IDLE) {
      follower.showTarget(estimate.predicted());
      goal.postpone(looking.stopsTheClock(state) ? seconds - now : 0);
    }
    looking.calm(state);
    now = seconds;
    setpoints.unwindAim(estimate.predicted());
    follower.observe(estimate.state());
    goal.measure(seconds, estimate.state());
    boolean driven = !looking.isUnsure(state) && !motorsOff;
    monitor.observe(seconds, goal.errors()[GoalErrors.DISTANCE], driven, world.zones());
    if (!driven) {
      progress.restart(seconds);
      goal.restart(seconds);
    }
  }

  private void drive(double seconds) {
    if (!pose.isUnsure()) {
      follower.passWaypoints(estimate.state());
    }
    follower.steer(estimate.state(), estimate.predicted(), plant.inForce(), seconds);
    paths.avoidWhatIsSeen(seconds);
    // A robot that is near enough, and can get no nearer, need not press on.
    setpoints.set(Setpoint.WAITING, follower.isBarred() && goal.errors()[GoalErrors.MISS] <= 1);
  }

  /**
   * The outcome if the run ends at the tick of the last {@link #update}, or else null. Nothing is
   * concluded from a state in doubt.
   */
  public @Nullable Outcome judge(double cost) {
    Outcome ending = monitor.ending();
    if (ending != null || !state.isUnderWay()) {
      return ending;
    }
    Outcome outcome = looking.judges(state) ? looking.judge(state, now) : checkGoal(cost);
    outcome = outcome == null && goal.isOverdue(now) ? Outcome.TIMEOUT : outcome;
    if (outcome == null || !course.served()) {
      return outcome;
    }
    conclude(outcome);
    return null;
  }

  private @Nullable Outcome checkGoal(double cost) {
    boolean there = goal.isReached(now, estimate.state(), plant.inForce(), state == State.DRIVING);
    if (there && !follower.hasNext()) {
      progress.restart(now);
      return goal.isHeld(now) ? Outcome.ARRIVED : null;
    }
    if (there && state == State.DRIVING) {
      follower.advance();
      paths.withdraw();
      goal.restart(now);
    }
    return checkProgress(cost) ? null : Outcome.STALLED;
  }

  /** Tries a recovery if one is due, and says whether the robot has any patience left. */
  private boolean checkProgress(double cost) {
    Recovery due = recoveries.due(state, now, cost, goal.errors()[GoalErrors.DISTANCE]);
    if (due == Recovery.REPLAN) {
      replan();
    } else if (due == Recovery.LEAVE_PATH) {
      follower.leavePath();
    }
    return due != Recovery.GIVE_UP;
  }

  public PoseStatus pose() {
    return pose;
  }

  public LiveWorld world() {
    return world;
  }

  public boolean isPaused() {
    return state == State.PAUSED;
  }

  /** While it is active, the goal is paused. */
  public HandDriving hand() {
    return hand;
  }

  public RunMonitor monitor() {
    return monitor;
  }

  /** Writes the distance, the angle, and the target's x, y, z and heading, from an index on. */
  public void errors(double[] values, int first) {
    goal.copyErrors(values, first);
  }

  /** The route in force; {@link Route#NONE} while the robot has no goal. */
  public Route route() {
    return state == State.IDLE ? Route.NONE : follower.route();
  }

  /** How many waypoints the robot has reached in this run. */
  public int reached() {
    return follower.reached();
  }

  /** How the last goal ended; null while the robot is on its way. */
  public @Nullable Outcome lastGoal() {
    return lastGoal;
  }

  /** A {@code fault} takes the place of the outcome. */
  public Result result(Outcome outcome, @Nullable String fault, double seconds, long missedTicks) {
    Diagnosis why =
        new Diagnosis(
            code, follower, looking, backing, plant, parameters(), seconds, goal.errors());
    return monitor.result(
        fault == null ? outcome : Outcome.FAULT,
        fault != null ? fault : monitor.reason().orElseGet(() -> why.of(outcome)),
        seconds,
        goal.errors(),
        follower,
        isPaused() || (lastGoal != null && lastGoal != Outcome.ARRIVED),
        pose.doubt(),
        missedTicks);
  }
}
