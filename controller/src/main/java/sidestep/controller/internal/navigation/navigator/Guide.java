package sidestep.controller.internal.navigation.navigator;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.kernel.Parameter;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.navigation.path.Progress;
import sidestep.controller.internal.navigation.path.Trackable;
import sidestep.controller.internal.navigation.planner.PathValidator;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.perception.estimate.FrameChange;
import sidestep.controller.internal.perception.world.DistanceField;

/**
 * Leads a robot along a route, by the parameters of its laws. A {@link Governor} takes it along
 * each path, and a {@link Carrot} parks it at the end. A robot that leaves its path, misses a
 * waypoint or is held up asks for a new path, and if that does not help the carrot leads it on.
 * Only the next waypoint counts, however near the route comes to a later one. Control thread only;
 * allocates nothing.
 */
public final class Guide {
  /** A robot is held up once it has got nowhere for this many horizons. */
  private static final double HELD_HORIZONS = 2;

  private enum Mode {
    TRACKING,
    AIMING,
    /** It brakes until a new path comes. */
    WAITING,
    IDLE
  }

  private final Setpoints setpoints;
  private final Formula motion;
  private final Passage passage;
  private final Carrot carrot;
  private final @Nullable Governor governor;
  private final Rerouting rerouting;
  private final @Nullable PathValidator lookout;
  private final boolean onDevices;
  private final double length;
  private final double heldSeconds;
  private final boolean meetsUnplanned;

  /** How many body lengths from its path the robot may be, and still go back to it. */
  private final double strays;

  private Route route = Route.NONE;
  private Mode mode = Mode.IDLE;
  private boolean ownGoal = true;
  private int leg;
  private int next;
  private int reached;
  private int stage;
  private boolean legBegins;

  /** The distance from the next waypoint at which the carrot hands back to a path; else NaN. */
  private double handsBackAt = Double.NaN;

  /** Begins the task's own route from a state. */
  public Guide(Course course, double[] start, boolean onDevices) {
    this.onDevices = onDevices;
    Task task = course.task();
    int[] position = task.robot().indices(task.robot().pose().position());
    Optional<Handling> handling = course.planner().handling();
    double[] parameters =
        new double[course.tracking().map(Reference::places).orElse(Parameter.PLACES)];
    setpoints = new Setpoints(parameters, position);
    motion = course.planner().newMotion();
    passage = new Passage(position);
    lookout =
        task.live()
            .map(
                map ->
                    new PathValidator(
                        map,
                        handling.orElseGet(
                            () -> task.robot().vehicle().handling(task.tolerance()).orElseThrow()),
                        course.avoidance(),
                        parameters))
            .orElse(null);
    Optional<Supplier<DistanceField>> floor =
        lookout != null ? Optional.of(lookout::obstacles) : task.map().map(map -> () -> map);
    carrot = new Carrot(course, parameters, floor);
    boolean afloat = !task.robot().vehicle().current().isEmpty();
    double tolerance = task.tolerance().position();
    governor =
        course
            .tracking()
            .map(
                timing ->
                    new Governor(handling.orElseThrow(), timing, tolerance, afloat, parameters))
            .orElse(null);
    rerouting = new Rerouting(course, lookout);
    length = handling.map(Handling::length).orElse(0.0);
    heldSeconds = HELD_HORIZONS * course.tracking().map(Timing::horizon).orElse(0.0);
    meetsUnplanned = task.meetsUnplanned();
    strays = afloat || meetsUnplanned ? 4 : 1;
    follow(course.planner().orDirect(start), 0);
  }

  /** A live view, for the run's kernels. */
  public double[] parameters() {
    return setpoints.parameters();
  }

  Route route() {
    return route;
  }

  /** How many waypoints of the files' route have been reached. */
  int reached() {
    return reached;
  }

  /** It changes whenever the cost and the distance to go start afresh. */
  int stage() {
    return stage;
  }

  boolean hasNext() {
    return mode != Mode.IDLE && next + 1 < route.waypoints().size();
  }

  boolean isSet(Setpoint flag) {
    return setpoints.isSet(flag);
  }

  /** Whether it is on a path or waits for one, and so judges its own progress. */
  boolean isOnPath() {
    return mode == Mode.TRACKING || mode == Mode.WAITING;
  }

  /** Whether the carrot is still moving along ahead of the robot. */
  boolean isAimingAhead() {
    return mode == Mode.AIMING && !carrot.isApproaching();
  }

  /** Drops the route for one to another goal. A path to the same goal is kept. */
  void divert(Route other) {
    boolean same =
        mode == Mode.TRACKING
            && !hasNext()
            && route.waypoints().get(next).isSame(other.waypoints().get(0));
    ownGoal = false;
    rerouting.progressed();
    if (same) {
      beginWaypoint();
    } else {
      follow(other, 0);
    }
  }

  /** The call for a new path, until it is answered. */
  @Nullable RouteRequest request() {
    return rerouting.pending();
  }

  /** Takes the route that was planned for the {@link #request}. */
  void answer(Route rest, double seconds) {
    int passed = rerouting.answered(rest, next, mode == Mode.TRACKING, seconds);
    if (passed >= 0) {
      follow(rest, passed);
    }
  }

  /** Present with a lidar. */
  @Nullable PathValidator lookout() {
    return lookout;
  }

  /** For how long it has waited on its path for what the lidar sees, or cannot see. */
  double barredSeconds() {
    return mode == Mode.TRACKING && governor != null ? governor.barredSeconds() : 0;
  }

  /** Takes up a route, with some waypoints of its first leg behind the robot already. */
  private void follow(Route other, int passed) {
    route = other;
    leg = 0;
    next = passed;
    rerouting.drop();
    if (!route.legs().isEmpty()) {
      beginLeg();
    }
  }

  private void beginLeg() {
    mode = route.legs().get(leg).profile() == null ? Mode.AIMING : Mode.TRACKING;
    legBegins = true;
    handsBackAt = Double.NaN;
    carrot.begin(0, false);
    beginWaypoint();
  }

  private void beginWaypoint() {
    stage++;
    setpoints.bindFor(route.waypoints().get(next), !ownGoal || hasNext());
  }

  /** Goes on to the next waypoint. */
  void advance() {
    reached++;
    rerouting.progressed();
    if (route.waypoints().get(next++).isStop()) {
      leg++;
      rerouting.drop();
      beginLeg();
    } else {
      rerouting.wantIf(!Double.isNaN(handsBackAt));
      beginWaypoint();
    }
  }

  /** Ends the route. A robot that must work to stay put holds the goal, if it has reached one. */
  void rest(double[] state, boolean atGoal) {
    if (atGoal && mode == Mode.TRACKING) {
      aimFrom(0, true);
    }
    if (!atGoal || mode != Mode.AIMING) {
      setpoints.stayAt(state);
      mode = Mode.IDLE;
    }
    stand();
  }

  /** Holds the robot where it is, and keeps the route for {@link #proceed}. */
  void suspend(double[] state) {
    setpoints.holdAt(state);
    mode = route.legs().isEmpty() ? Mode.IDLE : Mode.WAITING;
    stand();
  }

  /** Goes on from wherever the robot now is. A goal that moves has no route. */
  void proceed() {
    setpoints.set(Setpoint.DETOUR, false);
    setpoints.set(Setpoint.IDLE, false);
    setpoints.set(Setpoint.CRUISING, governor != null && mode != Mode.IDLE);
    if (mode != Mode.IDLE) {
      beginLeg();
      mode = governor == null ? Mode.AIMING : Mode.WAITING;
      rerouting.progressed();
      rerouting.wantIf(canReplan());
    }
  }

  private void stand() {
    rerouting.drop();
    setpoints.set(Setpoint.DETOUR, true);
    setpoints.set(Setpoint.IDLE, true);
    setMode();
  }

  /** After a {@code jump}, a robot that rests short of any goal rests where it now finds itself. */
  void correct(FrameChange correction, boolean jump) {
    passage.correct(correction);
    if (jump && (mode == Mode.WAITING || (mode == Mode.IDLE && isSet(Setpoint.IDLE)))) {
      setpoints.carry(correction);
    }
    if (jump && mode != Mode.IDLE) {
      carrot.begin(0, false);
      rerouting.progressed();
      rerouting.wantIf(canReplan());
    }
  }

  /** Asks for a new path for a robot that is getting nowhere, and says whether it did. */
  boolean retry() {
    return canReplan() && !driftsOffStop() && rerouting.retry();
  }

  /** Whether the robot is parking at a heading that it cannot hold in the current. */
  boolean driftsOffStop() {
    return mode == Mode.AIMING
        && carrot.isApproaching()
        && governor != null
        && !isSet(Setpoint.ANY_ATTITUDE)
        && governor.drifts();
  }

  private boolean canReplan() {
    return mode != Mode.IDLE
        && !isSet(Setpoint.IDLE)
        && (governor != null
            || route.legs().get(leg).path() != null
            || !route.obstruction().isEmpty());
  }

  /** Goes on past each waypoint that the robot has come near since the last {@link #update}. */
  void passWaypoints(double[] state) {
    while (hasNext() && !rerouting.isWaiting() && isPassed(route.waypoints().get(next), state)) {
      advance();
    }
  }

  private boolean isPassed(Waypoint waypoint, double[] state) {
    if (!waypoint.loose()) {
      return !waypoint.isStop() && passage.passes(waypoint, state);
    }
    if (governor != null && mode == Mode.TRACKING) {
      return !legBegins && governor.progress().path().reached(governor.progress().knot()) > next;
    }
    return passage.passes(waypoint, state)
        || passage.squaredDistance(route.waypoints().get(next + 1), state)
            <= passage.squaredDistance(waypoint, state);
  }

  /** Sets the parameters for a tick. It steers from the prediction. */
  void update(double[] state, double[] predicted, double[] inForce, double seconds) {
    passage.leave(state);
    if (mode == Mode.IDLE) {
      return;
    }
    double[] robot = motion.at(seconds, predicted, inForce);
    if (mode == Mode.TRACKING) {
      track(requireNonNull(governor), robot, state, seconds);
    }
    Waypoint to = route.waypoints().get(next);
    setpoints.target(to, passage, predicted);
    if (mode == Mode.AIMING) {
      carrot.aim(route, route.legs().get(leg), next, robot);
      rerouting.wantIf(
          !rerouting.isWaiting()
              && (carrot.isLost() || Math.sqrt(passage.squaredDistance(to, state)) < handsBackAt)
              && canReplan());
    }
    if (rerouting.ask(route, next, predicted, inForce, mode == Mode.TRACKING, seconds)
        && governor != null) {
      mode = Mode.WAITING;
      setpoints.holdAt(predicted);
    }
    setMode();
  }

  /** Sets the parking cost's aim as if there were no path to track, for a look at that cost. */
  public void aimAtOnce(double[] state, double[] input) {
    mode = mode == Mode.TRACKING ? Mode.AIMING : mode;
    update(state, state, input, 0);
  }

  private void track(Governor along, double[] robot, double[] state, double seconds) {
    if (legBegins) {
      Trackable speeds = requireNonNull(route.legs().get(leg).profile());
      along.begin(onDevices ? speeds.onDevices() : speeds.simulated(), robot);
      legBegins = false;
    }
    if (lookout != null) {
      lookout.limit(along.progress(), route.legs().get(leg));
    }
    along.update(robot, seconds);
    Progress progress = along.progress();
    passWaypoints(state);
    Waypoint to = route.waypoints().get(next);

    boolean held =
        along.heldSeconds() > heldSeconds
            || (meetsUnplanned && along.hinderedSeconds() > heldSeconds / 4);
    if (isMissed(to, progress)
        || held
        || along.offPath() > strays * Math.max(length, to.radius())) {
      // A new path would not know of an obstacle that moves, and the carrot's law does.
      if ((held && meetsUnplanned) || !retry()) {
        aimFrom(progress.knot(), false);
        double distance = Math.sqrt(passage.squaredDistance(to, state));
        handsBackAt = distance > 6 * length ? distance - 3 * length : 0;
      }
    } else if (progress.isAtEnd() && !along.isSettling()) {
      aimFrom(progress.knot(), true);
    }
  }

  /** Whether the reference has gone well past a waypoint that the robot has not come near. */
  private boolean isMissed(Waypoint waypoint, Progress progress) {
    Path path = progress.path();
    int behind = path.knotAt(progress.sigma() - waypoint.radius() - length);
    return !waypoint.isStop() && (progress.isAtEnd() || path.reached(behind) > next);
  }

  private void aimFrom(int knot, boolean atStop) {
    mode = Mode.AIMING;
    stage++;
    carrot.begin(knot, atStop);
  }

  private void setMode() {
    setpoints.set(Setpoint.TRACKING, mode == Mode.TRACKING);
    setpoints.set(Setpoint.WAITING, mode == Mode.WAITING);
    boolean ended =
        mode == Mode.TRACKING && governor != null && !legBegins && governor.progress().isAtEnd();
    setpoints.set(Setpoint.UNDER_WAY, mode == Mode.WAITING || (mode == Mode.TRACKING && !ended));
  }
}
