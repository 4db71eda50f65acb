package sidestep.controller.internal.library;

import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.navigation.constraint.Plant;
import sidestep.controller.internal.navigation.design.Autopilot;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.navigator.Navigator;
import sidestep.controller.internal.navigation.navigator.Order;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.RouteRequest;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.estimate.FixSources;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.reckoning.Estimator;

/**
 * Joins an {@link Autopilot} to a library's caller, who gives the pose and may move the goal. It
 * allocates only in a tick that plans a route.
 *
 * <p>A route's stop cannot move. So when the goal moves, the navigator is shown the robot in a
 * frame that has moved with it, in which the goal is still at the stop. On an open floor that is
 * the same problem.
 */
public final class DriveRun {
  /** A goal that turns by more radians than this in a tick, or moves by a lever, has jumped. */
  private static final double JUMP_RADIANS = 0.25;

  /** A goal that jumps again within this long is noisy or fast, and a path to it would not last. */
  private static final double STEADY_SECONDS = 0.5;

  /** A path is kept until its goal has moved by this share of the distance that is left. */
  private static final double STALE_SHARE = 0.25;

  /**
   * A goal that moves by under this share of the tolerances is left where it was. The law would
   * spend its sweeps on the noise, and be slow to settle the heading.
   */
  private static final double NOISE = 0.3;

  /** Wheels have run down once they owe less than this share of the tolerances. */
  private static final double RUN_DOWN = 0.1;

  private final DriveDesign design;
  private final Destination destination;
  private final double topSpeed;
  private final double acceleration;
  private final JumpFilter predictor;
  private final StateEstimate estimate;
  private final Navigator navigator;
  private final Autopilot autopilot;
  private final double[] command;
  private final double[] pose = new double[3];
  private final double[] shown = new double[3];

  /** The route's stop, in the navigator's frame and in the caller's. */
  private final double[] stop = new double[3];

  private final double[] anchor = new double[3];

  /** Where the goal was when the navigator last set out for it. */
  private final double[] sought = new double[3];

  private final double[] lastGoal = new double[3];
  private double jumpedSeconds;

  /** To the stop with no path. */
  private Order direct = Order.cancel(0);

  private int planned;
  private int reachedWhenPlanned;
  private double lastSeconds = Double.NaN;

  /** Begins with the robot at rest. */
  public DriveRun(DriveDesign design, Destination destination) {
    this.design = design;
    this.destination = destination;
    Robot robot = design.robot();
    topSpeed = robot.model().limits().get(0).reach();
    acceleration = robot.vehicle().maxInputRates().get(0);
    command = new double[robot.model().inputs().size()];
    predictor = new JumpFilter(robot.newPredictor().orElseThrow(), design.wheels(), topSpeed);
    estimate =
        robot.newEstimate(Estimator.DIRECT, predictor, false, FixSources.USUAL, state -> true);
    Plant plant = new Plant(estimate, command, this::slew, Plant.Lag.LEARNT, 0);
    autopilot =
        design
            .code()
            .start(
                pose, plant, design.code().collisions().get(), true, () -> false, DriveRun::fail);
    navigator = autopilot.navigator();
    navigator.awaitGoal();
  }

  /** One that takes over from rest, with what is left of the path. */
  public DriveRun successor() {
    if (planned == destination.number()) {
      destination.dropPassed(navigator.reached() - reachedWhenPlanned);
    }
    return new DriveRun(design, destination);
  }

  /**
   * Takes a tick, and returns a live view of the command.
   *
   * @param seconds from 0 at the first tick, and rising
   */
  public double[] update(double x, double y, double heading, double seconds) {
    double elapsed = Double.isNaN(lastSeconds) ? design.timing().period() : seconds - lastSeconds;
    lastSeconds = seconds;
    Frames.move(pose, x, y, heading);
    predictor.observe(pose, command, elapsed);
    if (isGoalNew(seconds)) {
      plan(seconds);
    } else {
      followGoal(seconds);
      sense(seconds);
    }
    autopilot.navigate(seconds, RouteRequest::plan);
    autopilot.judge();
    if (navigator.lastGoal() == null && isParked()) {
      navigator.conclude(Outcome.ARRIVED);
    }
    double[] wanted = autopilot.command(seconds).input(0);
    // A late tick earns no larger step.
    slew(command, wanted, Math.round(1e9 * Math.min(elapsed, design.timing().period())));
    return command;
  }

  /** Whether the goal is another than the last tick's, and not the same one moved. */
  private boolean isGoalNew(double seconds) {
    double[] goal = destination.goal();
    boolean replaced = planned != destination.number();
    boolean jumped =
        Frames.distance(goal, lastGoal) > design.wheels().lever()
            || Frames.angle(goal, lastGoal) > JUMP_RADIANS;
    boolean steady = seconds - jumpedSeconds > STEADY_SECONDS || navigator.lastGoal() != null;
    Frames.copy(goal, lastGoal);
    jumpedSeconds = replaced || jumped ? seconds : jumpedSeconds;
    return replaced || (jumped && steady);
  }

  private void sense(double seconds) {
    Frames.carry(pose, anchor, stop, shown);
    long nanos = Math.round(seconds * 1e9);
    estimate.update(shown, null, command, nanos, nanos);
  }

  private void plan(double seconds) {
    planned = destination.number();
    reachedWhenPlanned = navigator.reached();
    Frames.copy(destination.goal(), stop);
    Frames.copy(stop, anchor);
    sense(seconds);
    Order.Go order =
        (Order.Go)
            Order.of(
                planned, destination.command(), design.course(), estimate.predicted(), command);
    direct = new Order.Go(planned, order.route().toLastStop(), order.zones());
    setOut(order, seconds);
  }

  /** Keeps up with a goal that has moved, and goes back to one that the robot has left. */
  private void followGoal(double seconds) {
    double[] goal = destination.goal();
    Outcome outcome = navigator.lastGoal();
    boolean onPath = outcome == null && isUnderWay();
    double allowed =
        design.tolerance().position() + (onPath ? STALE_SHARE * Frames.distance(pose, goal) : 0);
    // Setting out afresh also tells the navigator that a long chase is no stall.
    boolean afresh = outcome == Outcome.ARRIVED ? !destination.admits(pose) : goalMoved() > allowed;
    if (afresh) {
      setOut(direct, seconds);
    }
    boolean shifted =
        Frames.distance(goal, anchor) > NOISE * design.tolerance().position()
            || Frames.angle(goal, anchor) > NOISE * design.tolerance().heading();
    if (afresh || (shifted && !onPath)) {
      Frames.copy(goal, anchor);
    }
  }

  /** How far the goal is from where it was sought, with a turn as the arc of a wheel. */
  private double goalMoved() {
    double[] goal = destination.goal();
    return Frames.distance(goal, sought) + design.wheels().lever() * Frames.angle(goal, sought);
  }

  private void setOut(Order order, double seconds) {
    // The navigator would keep its path to a stop that it is bound for already.
    navigator.conclude(Outcome.INTERRUPTED);
    navigator.obey(order, seconds);
    Frames.copy(destination.goal(), sought);
  }

  private boolean isUnderWay() {
    return navigator.parameters()[Setpoint.UNDER_WAY.index()] > 0;
  }

  /**
   * The navigator waits for the pose to stand still, which a noisy one never does. So rest is also
   * judged by the wheels: they have been told to stop, and have had time to.
   */
  private boolean isParked() {
    Tolerance tolerance = design.tolerance();
    return isToldToStand()
        && !isUnderWay()
        && destination.admits(pose)
        && Frames.distance(shown, estimate.predicted()) <= RUN_DOWN * tolerance.position()
        && Frames.angle(shown, estimate.predicted()) <= RUN_DOWN * tolerance.heading();
  }

  private boolean isToldToStand() {
    for (double speed : command) {
      if (speed != 0) {
        return false;
      }
    }
    return true;
  }

  /** Both wheels' speeds and changes are scaled alike, which keeps the turn. */
  private boolean slew(double[] speeds, double[] wanted, long nanos) {
    double tooFast = 1;
    for (double speed : wanted) {
      tooFast = Math.max(tooFast, Math.abs(speed) / topSpeed);
    }
    double change = 0;
    for (int i = 0; i < speeds.length; i++) {
      change = Math.max(change, Math.abs(wanted[i] / tooFast - speeds[i]));
    }
    double allowed = acceleration * (double) nanos / 1e9;
    for (int i = 0; i < speeds.length; i++) {
      double target = wanted[i] / tooFast;
      speeds[i] = change <= allowed ? target : speeds[i] + (target - speeds[i]) * allowed / change;
    }
    return change <= allowed;
  }

  private static void fail(String reason) {
    throw new IllegalStateException(reason);
  }

  public boolean isAtGoal() {
    return ended(Outcome.ARRIVED) && destination.admits(pose);
  }

  public boolean isStalled() {
    return ended(Outcome.STALLED)
        && isToldToStand()
        && goalMoved() <= design.tolerance().position();
  }

  private boolean ended(Outcome outcome) {
    return planned == destination.number() && navigator.lastGoal() == outcome;
  }

  /** The plan of the last tick. Its states are in the navigator's frame. */
  public Trajectory plan() {
    return autopilot.law().expected();
  }

  /** Writes a state of the plan as a pose in the caller's frame, with its heading within ±π. */
  public void toPose(double[] state, double[] callers) {
    Frames.carry(state, stop, anchor, callers);
    callers[Frames.HEADING] = Elementary.wrap(callers[Frames.HEADING]);
  }

  /** The seconds by which the plan begins after the tick. */
  public double lagSeconds() {
    return estimate.lagSeconds();
  }
}
