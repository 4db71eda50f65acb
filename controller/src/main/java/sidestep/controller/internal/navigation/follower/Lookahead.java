package sidestep.controller.internal.navigation.follower;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.Leg;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.world.DistanceField;

/**
 * Moves the aim, which the parking terms pull toward, for a robot that has no reference to follow.
 * Near a stop the aim is the stop itself. Further off it is a point within range, toward the next
 * waypoint or along the path as far as the robot can see. Allocates nothing.
 */
public final class Lookahead {
  /** A final approach is given up only when the robot is this many ranges away again. */
  private static final double APPROACH_LOST = 1.3;

  /** The least share of the margin that is kept, so that the penalty stays smooth. */
  private static final double LEAST_MARGIN = 0.25;

  /** The least share of the penalty's weight, which follows the distance to the aim. */
  private static final double LEAST_PULL = 0.1;

  /** Within this share of the tolerance, the robot is where it should turn. */
  private static final double ON_THE_SPOT = 0.4;

  /** How many waypoints ahead may set the speed at the next. */
  private static final int LOOK_AHEAD = 200;

  private static final int AIM = Setpoint.AIM_X.index();
  private static final int TARGET = Setpoint.TARGET_X.index();

  private final double[] parameters;
  private final int axes;
  private final double range;
  private final double tolerance;
  private final double margin;
  private final @Nullable LineOfSight sight;
  private final double[] direction;
  private int knot;
  private boolean approaching;
  private boolean lost;

  /** {@code floor} gives the field of the map as it is now, if the task has one. */
  public Lookahead(Course course, double[] parameters, Optional<Supplier<DistanceField>> floor) {
    this.parameters = parameters;
    Robot robot = course.task().robot();
    axes = robot.pose().position().size();
    range = course.range();
    tolerance = course.task().tolerance().position();
    margin = course.avoidance().mapMargin();
    sight =
        floor
            .map(map -> new LineOfSight(map, robot.footprint().radius(), margin, range))
            .orElse(null);
    direction = new double[axes];
  }

  /** Begins at a knot of the path; {@code atStop} if the robot has been brought to its stop. */
  public void begin(int from, boolean atStop) {
    knot = from;
    approaching = atStop;
    lost = false;
  }

  /** Whether the aim is the stop itself, and no longer moves along ahead of the robot. */
  public boolean isApproaching() {
    return approaching;
  }

  /** Whether an obstacle has come between the robot and its path. */
  public boolean isLost() {
    return lost;
  }

  /** Takes an aim that is on one of a route's waypoints, and moves it for a robot at a position. */
  public void aim(Route route, Leg leg, int next, double[] at) {
    Waypoint to = route.waypoints().get(next);
    double distance = distanceToAim(at);
    double near = Math.max(ON_THE_SPOT * tolerance, Math.min(range, leg.approach()));
    approaching &= distance <= Math.max(APPROACH_LOST * near, tolerance);
    double room = to.isStop() ? leg.room() : 1;
    boolean inSight = true;
    Path path = leg.path();
    if (sight != null && path != null && !approaching) {
      int last = follow(path, next, at);
      lost = !sight.isOpen(at[0], at[1], path.get(0, knot), path.get(1, knot));
      inSight =
          sight.look(path, knot, last, at[0], at[1], parameters[TARGET], parameters[TARGET + 1]);
      room = sight.room / margin;
      if (!inSight) {
        parameters[AIM] = sight.aimX;
        parameters[AIM + 1] = sight.aimY;
      }
    }
    approaching |= inSight && distance <= near && to.isStop();
    if (!approaching) {
      stretch(at, inSight && !to.isStop() ? overrun(route, next, at, distance) : 0);
    }
    parameters[Setpoint.CRUISING.index()] = !approaching || to.attitude().isEmpty() ? 1 : 0;
    weighObstacles(Math.max(LEAST_MARGIN, room), at);
  }

  /**
   * Fits the obstacles' penalty to the aim, and to the room that there is as a share of the
   * margins.
   */
  public void weighObstacles(double room, double[] at) {
    parameters[Setpoint.MARGIN_REDUCTION.index()] = 1 - Math.min(1, room);
    double pull = Math.max(LEAST_PULL, Math.min(1, distanceToAim(at) / range));
    parameters[Setpoint.WEIGHT_REDUCTION.index()] = Double.isFinite(range) ? 1 - pull : 0;
  }

  /** Moves on to the nearest knot in range, and returns the last that may be aimed at. */
  private int follow(Path path, int next, double[] at) {
    while (knot < path.last() && path.reached(knot) < next) {
      knot++;
    }
    double limit = path.measure(knot) + range;
    double least = Double.POSITIVE_INFINITY;
    int last = knot;
    for (; ; last++) {
      double dx = path.get(0, last) - at[0];
      double dy = path.get(1, last) - at[1];
      if (dx * dx + dy * dy <= least
          && (last == knot || path.measure(last - 1) - path.measure(knot) < 4 * margin)) {
        least = dx * dx + dy * dy;
        knot = last;
      }
      if (last == path.last() || path.reached(last) > next || path.measure(last) > limit + range) {
        return last;
      }
    }
  }

  /** How far beyond a waypoint to aim, so as to pass it as fast as the turns after it allow. */
  private double overrun(Route route, int next, double[] at, double distance) {
    for (int axis = 0; axis < axes; axis++) {
      direction[axis] = distance > 0 ? (parameters[TARGET + axis] - at[axis]) / distance : 0;
    }
    double beyond = 0;
    for (int i = next + 1; i < next + LOOK_AHEAD && beyond < range; i++) {
      Waypoint before = route.waypoints().get(i - 1);
      Waypoint later = route.waypoints().get(i);
      double along = 0;
      double squared = 0;
      for (int axis = 0; axis < axes; axis++) {
        double onward = later.position().get(axis) - before.position().get(axis);
        along += Double.isNaN(onward) ? 0 : onward * direction[axis];
        squared += Double.isNaN(onward) ? 0 : onward * onward;
      }
      double cos = squared > 0 ? Math.max(0, along / Math.sqrt(squared)) : 1;
      beyond += cos * cos * Math.min(range, Math.sqrt(squared));
      if (later.isStop() || cos < 0.95) {
        break;
      }
    }
    return sight == null
        ? beyond
        : sight.freeRun(
            parameters[TARGET], parameters[TARGET + 1], direction[0], direction[1], beyond);
  }

  /** Moves the aim further from the robot by a length, but keeps it within range. */
  private void stretch(double[] at, double length) {
    double distance = distanceToAim(at);
    double factor = Math.min(range, distance + length) / distance;
    for (int axis = 0; distance > 0 && axis < axes; axis++) {
      parameters[AIM + axis] = at[axis] + factor * (parameters[AIM + axis] - at[axis]);
    }
  }

  private double distanceToAim(double[] at) {
    double squared = 0;
    for (int axis = 0; axis < axes; axis++) {
      squared += (parameters[AIM + axis] - at[axis]) * (parameters[AIM + axis] - at[axis]);
    }
    return Math.sqrt(squared);
  }
}
