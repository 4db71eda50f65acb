package sidestep.controller.internal.navigation.navigator;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.navigation.follower.Lookahead;
import sidestep.controller.internal.navigation.follower.PathFollower;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.follower.Setpoints;
import sidestep.controller.internal.navigation.path.Progress;
import sidestep.controller.internal.navigation.path.Trackable;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.Leg;
import sidestep.controller.internal.navigation.planner.LiveWorld;
import sidestep.controller.internal.navigation.planner.PathValidator;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.estimate.FrameChange;

/**
 * Leads a robot along a route, by the parameters of its cost. On a path with speeds, a {@link
 * PathFollower} gives the reference and the aim is the stop at its end. Anywhere else a {@link
 * Lookahead} moves the aim. Only the next waypoint counts, however near the route comes to a later
 * one. Control thread only; allocates nothing.
 */
final class RouteFollower {
  /** How far from its path a hull may drift, in body lengths, and still go back to it. */
  private static final double ADRIFT_LENGTHS = 4;

  private final Setpoints setpoints;
  private final Formula motion;
  private final Passage passage;
  private final Lookahead lookahead;
  private final @Nullable PathFollower paths;
  private final @Nullable PathValidator validator;
  private final boolean onDevices;
  private final double length;
  private final double aimStride;

  /** How far from its path the robot may be, in body lengths, and still go back to it. */
  private final double strays;

  private final double[] sigma = new double[3];
  private Route route = Route.NONE;
  private boolean ownGoal = true;
  private int leg;
  private int next;
  private int reached;

  private int pathsPlanned;
  private boolean legBegins;

  /** Whether the cost and the distance to go have started afresh since the last report. */
  private boolean afresh;

  /** The follower of the present leg's path, while the robot has a reference on it. */
  private @Nullable PathFollower onPath;

  RouteFollower(NavigatorCode code, Setpoints setpoints, LiveWorld world, boolean onDevices) {
    this.setpoints = setpoints;
    validator = world.validator();
    this.onDevices = onDevices;
    Course course = code.course();
    Task task = course.task();
    double[] parameters = setpoints.parameters();
    motion = course.planner().newMotion();
    passage = new Passage(task.robot().indices(task.robot().pose().position()));
    lookahead = new Lookahead(course, parameters, world.room());
    paths =
        course.tracking().isEmpty()
            ? null
            : new PathFollower(course, code.unplanned().apply(parameters), parameters);
    length = course.tracking().map(each -> each.handling().length()).orElse(0.0);
    aimStride = course.range() / 4;
    strays = task.robot().vehicle().current().isEmpty() ? 1 : ADRIFT_LENGTHS;
  }

  Route route() {
    return route;
  }

  /** The number of the waypoint that the robot is bound for. */
  int next() {
    return next;
  }

  /** How many waypoints have been reached in this run. */
  int reached() {
    return reached;
  }

  int pathsPlanned() {
    return pathsPlanned;
  }

  /** A goal that moves has no route. */
  boolean hasRoute() {
    return !route.legs().isEmpty();
  }

  boolean hasNext() {
    return next + 1 < route.waypoints().size();
  }

  boolean isOnPath() {
    return onPath != null;
  }

  /** How far its reference has come; null if it has none. */
  @Nullable Progress progress() {
    return onPath == null || legBegins ? null : onPath.progress();
  }

  /**
   * Whether it waits on its path: for what the lidar sees or cannot see, or for its stop to clear.
   */
  boolean isBarred() {
    return onPath != null && !legBegins && onPath.isBarred();
  }

  /** Whether a new path could be any different from what it has. */
  boolean canReplan() {
    return hasRoute()
        && (paths != null
            || route.legs().get(leg).path() != null
            || !route.obstruction().isEmpty());
  }

  /** Whether the robot is parking at a heading that it cannot hold in the current. */
  boolean driftsOffStop() {
    return paths != null
        && onPath == null
        && lookahead.isApproaching()
        && !setpoints.isSet(Setpoint.ANY_ATTITUDE)
        && paths.drifts();
  }

  /** Drops the route for another, and says so. A path that it is on to the same goal is kept. */
  boolean divert(Route other) {
    boolean same =
        onPath != null
            && !hasNext()
            && route.waypoints().get(next).isSame(other.waypoints().get(0));
    ownGoal = false;
    if (same) {
      beginWaypoint();
    } else {
      follow(other, 0);
    }
    return !same;
  }

  /** Takes up a route, with some waypoints of its first leg behind the robot already. */
  void follow(Route other, int passed) {
    route = other;
    leg = 0;
    next = passed;
    for (int i = 0; i < route.legs().size(); i++) {
      pathsPlanned += route.legs().get(i).path() == null ? 0 : 1;
    }
    restartLeg();
  }

  /** Sets out on the present leg from its start. */
  void restartLeg() {
    if (hasRoute()) {
      onPath = route.legs().get(leg).profile() == null ? null : paths;
      legBegins = true;
      lookahead.begin(0, false);
      beginWaypoint();
    }
  }

  private void beginWaypoint() {
    afresh = true;
    setpoints.bindFor(route.waypoints().get(next), !ownGoal || hasNext());
  }

  /** Goes on to the next waypoint. */
  void advance() {
    reached++;
    if (route.waypoints().get(next++).isStop()) {
      leg++;
      restartLeg();
    } else {
      beginWaypoint();
    }
  }

  /** Goes on with no reference, by the parking terms alone. */
  void leavePath() {
    if (onPath != null) {
      lookahead.begin(
          legBegins ? 0 : onPath.progress().knot(), !legBegins && onPath.progress().isAtEnd());
      onPath = null;
      afresh = true;
    }
    setpoints.dropReference();
  }

  /** Whether the robot has a path with speeds, and has been told to do without it. */
  boolean hasLeftPath() {
    return onPath == null && hasRoute() && route.legs().get(leg).profile() != null;
  }

  /** Takes a correction of the estimate. After a {@code jump} it is nowhere along its path. */
  void correct(FrameChange correction, boolean jump) {
    passage.correct(correction);
    if (jump) {
      lookahead.begin(0, false);
    }
  }

  /** Goes on past each waypoint that the robot has come near since the last {@link #observe}. */
  void passWaypoints(double[] state) {
    while (hasNext() && isPassed(route.waypoints().get(next), state)) {
      advance();
    }
  }

  private boolean isPassed(Waypoint waypoint, double[] state) {
    if (!waypoint.loose()) {
      return !waypoint.isStop() && passage.passes(waypoint, state);
    }
    if (onPath != null) {
      return !legBegins && onPath.progress().path().reached(onPath.progress().knot()) > next;
    }
    return passage.passes(waypoint, state)
        || passage.squaredDistance(route.waypoints().get(next + 1), state)
            <= passage.squaredDistance(waypoint, state);
  }

  /** Takes where the robot is at a tick, whether or not it is being led. */
  void observe(double[] state) {
    passage.leave(state);
  }

  /** Puts the target on the next waypoint, whether or not the robot is led there. */
  void showTarget(double[] predicted) {
    if (hasRoute()) {
      setpoints.target(route.waypoints().get(next), predicted);
    }
  }

  /** Sets the parameters for a tick. It steers from the prediction. */
  void steer(double[] state, double[] predicted, double[] inForce, double seconds) {
    if (!hasRoute()) {
      return;
    }
    double[] robot = motion.at(seconds, predicted, inForce);
    Leg way = route.legs().get(leg);
    if (onPath != null) {
      moveReference(onPath, way, robot, seconds);
      passWaypoints(state);
    }
    showTarget(predicted);
    if (onPath != null && !onPath.isOver()) {
      setpoints.aimAt(route.waypoints().get(way.stop()), predicted);
      lookahead.weighObstacles(onPath.room(), robot);
    } else {
      leavePath();
      setpoints.aimAt(route.waypoints().get(next), predicted);
      lookahead.aim(route, way, next, robot);
    }
  }

  private void moveReference(PathFollower along, Leg way, double[] robot, double seconds) {
    if (legBegins) {
      Trackable speeds = requireNonNull(way.profile());
      along.begin(onDevices ? speeds.onDevices() : speeds.simulated(), robot, seconds);
      legBegins = false;
    }
    double barrier =
        validator == null ? Double.POSITIVE_INFINITY : validator.barrier(along.progress(), way);
    along.update(robot, barrier, seconds);
  }

  /**
   * Whether the robot is far off its path, has missed a waypoint, or has lost sight of its path.
   */
  boolean isLost() {
    if (onPath == null || legBegins) {
      return lookahead.isLost();
    }
    Waypoint to = route.waypoints().get(next);
    Progress progress = onPath.progress();
    int behind = progress.path().knotAt(progress.sigma() - to.radius() - length);
    boolean missed = !to.isStop() && (progress.isAtEnd() || progress.path().reached(behind) > next);
    return missed || onPath.offPath() > strays * Math.max(length, to.radius());
  }

  /** Shows a checker how far the reference has come, or else an aim that moves along. */
  void report(ProgressChecker checker, double seconds) {
    if (afresh) {
      checker.restart(seconds);
      afresh = false;
    }
    if (onPath != null && !legBegins) {
      sigma[0] = onPath.progress().sigma();
      checker.mark(sigma, 0, onPath.strideMeters(), seconds);
    } else if (hasRoute() && !lookahead.isApproaching()) {
      checker.mark(setpoints.parameters(), Setpoint.AIM_X.index(), aimStride, seconds);
    }
  }

  void dropRoute() {
    leavePath();
    follow(Route.NONE, 0);
  }
}
