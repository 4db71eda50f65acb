package sidestep.controller.internal.navigation.navigator;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.navigation.planner.RoutePlanner;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.world.DistanceField;

/**
 * A running robot's call for a new path. The control thread fills it in without allocating, and
 * another thread may plan from a copy.
 */
public final class RouteRequest {
  private final RoutePlanner planner;
  private final double[] state;
  private final double[] input;
  private Route route = Route.NONE;
  private int next;
  private long number;
  private @Nullable DistanceField seen;
  private boolean detour;

  public RouteRequest(Course course) {
    planner = course.planner();
    state = new double[course.task().robot().model().states().size()];
    input = new double[course.task().robot().model().inputs().size()];
  }

  /**
   * Becomes a new request, for the rest of a route from one of its waypoints on.
   *
   * @param obstacles what a lidar has seen by now, if there is one
   * @param drivesOn whether the robot keeps to its old path meanwhile, and if there is no new one
   */
  void ask(
      Route old,
      int waypoint,
      double[] now,
      double[] inForce,
      @Nullable DistanceField obstacles,
      boolean drivesOn) {
    seen = obstacles;
    detour = drivesOn;
    route = old;
    next = waypoint;
    number++;
    System.arraycopy(now, 0, state, 0, state.length);
    System.arraycopy(inForce, 0, input, 0, input.length);
  }

  boolean isDetour() {
    return detour;
  }

  /** The waypoint of the old route with which the new one begins. */
  int firstWaypoint() {
    return next;
  }

  public void copy(RouteRequest other) {
    ask(other.route, other.next, other.state, other.input, other.seen, other.detour);
    number = other.number;
  }

  public boolean isCopyOf(RouteRequest other) {
    return number == other.number;
  }

  /** It allocates, and on a large map it takes seconds. The same request gives the same route. */
  public Route plan() {
    List<Waypoint> rest = route.waypoints().subList(next, route.waypoints().size());
    if (seen != null) {
      Route around = planner.around(seen, rest, state, input);
      if (detour || around.obstruction().isEmpty()) {
        return around;
      }
    }
    // With no way round what it has seen, the robot goes up to that, and looks whether it is gone.
    return planner.again(rest, state, input);
  }
}
