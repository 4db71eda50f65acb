package sidestep.controller.internal.navigation.navigator;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.plan.FiniteCheck;
import sidestep.controller.internal.navigation.constraint.Plant;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.navigation.path.Progress;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.LiveWorld;
import sidestep.controller.internal.navigation.planner.PathValidator;
import sidestep.controller.internal.navigation.planner.Route;

/** Makes a running robot's calls for a new path. Control thread only; allocates nothing. */
final class PathRequester {
  private final Course course;
  private final Plant plant;
  private final RouteFollower follower;
  private final @Nullable PathValidator validator;
  private final LiveWorld world;
  private final RouteRequest request;
  private boolean forShortcut;

  PathRequester(Course course, Plant plant, RouteFollower follower, LiveWorld world) {
    this.course = course;
    this.plant = plant;
    this.follower = follower;
    this.world = world;
    validator = world.validator();
    request = new RouteRequest(course);
  }

  /** The task's own route. It allocates, so it is for before the run. */
  Route first(double[] start) {
    request.allowFor(plant.estimate());
    return course.planner().orDirect(start, request.doubt());
  }

  /** Asks for the rest of the route. For a {@code detour}, the robot drives on meanwhile. */
  void ask(boolean detour) {
    forShortcut = false;

    request.allowFor(plant.estimate());
    request.under(world.zones());
    request.ask(
        world.world(),
        follower.route(),
        follower.next(),
        plant.estimate().predicted(),
        plant.inForce(),
        detour);
  }

  /** Asks for another path if the lidar has found something by this one, or a shorter way clear. */
  void avoidWhatIsSeen(double seconds) {
    Progress progress = follower.progress();
    if (validator == null || progress == null || request.isPending()) {
      return;
    }
    if (validator.wantsDetour(seconds)) {
      ask(true);
    } else if (validator.wantsShortcut(progress, seconds)) {
      ask(true);
      forShortcut = true;
    }
  }

  /** Asks for a detour from a path that was planned for an exact pose, if the pose will drift. */
  void allowForDoubt() {
    if (follower.isOnPath() && request.allowFor(plant.estimate())) {
      ask(true);
    }
  }

  @Nullable RouteRequest pending() {
    return request.isPending()
            && !plant.estimate().isInDoubt()
            && FiniteCheck.isFinite(plant.estimate().predicted())
        ? request
        : null;
  }

  void withdraw() {
    request.withdraw();
  }

  /**
   * Takes the answer. Unless the robot {@code waits} for it, a detour that was not found changes
   * nothing.
   */
  void answer(Route rest, boolean waits, double seconds) {
    boolean found = rest.obstruction().isEmpty();
    if (forShortcut) {
      found &= isShorter(rest);
    } else if (validator != null) {
      validator.answered(found, seconds);
    }
    if (waits || (found && follower.isOnPath())) {
      follower.follow(rest, follower.next() - request.firstWaypoint());
    }
  }

  private boolean isShorter(Route rest) {
    Progress progress = follower.progress();
    Path path = rest.legs().get(0).path();
    return progress != null
        && (path == null
            || requireNonNull(validator).isShorter(path.measure(path.last()), progress));
  }
}
