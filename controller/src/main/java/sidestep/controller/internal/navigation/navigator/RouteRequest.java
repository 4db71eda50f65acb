package sidestep.controller.internal.navigation.navigator;

import java.util.List;
import sidestep.controller.internal.navigation.path.NoWay;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.navigation.task.Command;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.estimate.Doubt;
import sidestep.controller.internal.perception.estimate.DoubtTracker;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.world.World;
import sidestep.controller.internal.perception.zone.Zones;

/**
 * A running robot's call for a new path. The control thread fills it in without allocating, and
 * another thread may plan from a copy.
 */
public final class RouteRequest {
  private final Course course;
  private final double[] state;
  private final double[] input;
  private Route route = Route.NONE;
  private World world = World.EMPTY;
  private Zones zones = Zones.NONE;

  /** The parts of a {@link Doubt}. */
  private final double[] doubt = new double[3];

  private int next;
  private long number;
  private boolean detour;
  private boolean pending;

  public RouteRequest(Course course) {
    this.course = course;
    state = new double[course.task().robot().model().states().size()];
    input = new double[course.task().robot().model().inputs().size()];
  }

  /**
   * Becomes a new request, for the rest of a route from one of its waypoints on.
   *
   * @param drivesOn whether the robot keeps to its old path meanwhile, and if there is no new one
   */
  void ask(World known, Route old, int waypoint, double[] now, double[] inForce, boolean drivesOn) {
    world = known;
    detour = drivesOn;
    route = old;
    next = waypoint;
    number++;
    pending = true;
    System.arraycopy(now, 0, state, 0, state.length);
    System.arraycopy(inForce, 0, input, 0, input.length);
  }

  void under(Zones inForce) {
    zones = inForce;
  }

  /** Adds the doubt that the route is to allow for, and returns whether there is any. */
  boolean allowFor(StateEstimate estimate) {
    DoubtTracker tracker = estimate.doubt();
    // A lidar sees the obstacles where they truly are.
    boolean grows =
        tracker.grows() && course.task().live().isEmpty() && course.task().world().isCluttered();
    double speed = course.tracking().isPresent() ? course.tracking().get().handling().speed() : 1;
    boolean counts = grows || (estimate.poses().usesGnss() && course.task().world().isCluttered());
    doubt[0] = counts ? tracker.meters() : 0;
    doubt[1] = grows ? tracker.perMeter(speed) : 0;
    doubt[2] = grows ? tracker.curvature(speed) : 0;
    return counts;
  }

  /** It allocates. */
  Doubt doubt() {
    return new Doubt(doubt[0], doubt[1], doubt[2]);
  }

  boolean isPending() {
    return pending;
  }

  void withdraw() {
    pending = false;
  }

  /** The waypoint of the old route with which the new one begins. */
  int firstWaypoint() {
    return next;
  }

  public void copy(RouteRequest other) {
    ask(other.world, other.route, other.next, other.state, other.input, other.detour);
    System.arraycopy(other.doubt, 0, doubt, 0, doubt.length);
    zones = other.zones;
    number = other.number;
  }

  public boolean isCopyOf(RouteRequest other) {
    return number == other.number;
  }

  /** It allocates, and on a large map it takes seconds. The same request gives the same route. */
  public Route plan() {
    Route known = planIn(world);
    // With no way on a map that may have changed, it tries the walls that it has yet to check.
    Route found =
        known.obstruction().isEmpty() ? known : world.hopeful().map(this::planIn).orElse(known);
    // With no way round what it has seen, the robot goes up to that, and looks whether it is gone.
    return found.obstruction().isEmpty() || detour || world.scan() == 0
        ? found
        : planIn(course.task().world());
  }

  private Route planIn(World known) {
    List<Waypoint> rest = route.waypoints().subList(next, route.waypoints().size());
    try {
      return course
          .planner()
          .plan(
              known.under(zones),
              new Command(rest, route.needsGuideTo(next)),
              state,
              input,
              doubt());
    } catch (NoWay e) {
      return course.planner().direct(rest, e);
    }
  }
}
