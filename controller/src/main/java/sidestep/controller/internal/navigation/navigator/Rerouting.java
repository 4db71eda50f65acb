package sidestep.controller.internal.navigation.navigator;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.navigation.planner.PathValidator;
import sidestep.controller.internal.navigation.planner.Route;

/** Keeps track of a robot's calls for a new path. Control thread only; allocates nothing. */
final class Rerouting {
  /** How many new paths a robot may ask for while it gains nothing by them. */
  private static final int RETRIES = 3;

  private final RouteRequest request;
  private final @Nullable PathValidator lookout;
  private boolean wanted;
  private boolean asked;
  private int retries;

  Rerouting(Course course, @Nullable PathValidator lookout) {
    this.lookout = lookout;
    request = new RouteRequest(course);
  }

  /** The call, until it is answered or dropped. */
  @Nullable RouteRequest pending() {
    return asked ? request : null;
  }

  /** Whether the robot has given up its path, and waits for the next. */
  boolean isWaiting() {
    return asked && !request.isDetour();
  }

  void wantIf(boolean needed) {
    wanted |= needed;
  }

  /** Wants a path for a robot that is getting nowhere, unless that has been tried too often. */
  boolean retry() {
    boolean may = retries < RETRIES && !isWaiting();
    retries += may ? 1 : 0;
    wanted |= may;
    return may;
  }

  /** Says that the robot has got somewhere, so that it may retry again. */
  void progressed() {
    retries = 0;
  }

  void drop() {
    asked = false;
    wanted = false;
  }

  /**
   * Makes the call if a path is wanted. A robot that is {@code tracking} also calls for a detour
   * round what its lidar sees, and drives on meanwhile. Says whether the robot must now begin to
   * wait.
   */
  boolean ask(Route route, int next, double[] state, double[] input, boolean tracking, double now) {
    boolean waits = wanted;
    if (waits || (tracking && !asked && lookout != null && lookout.wantsDetour(now))) {
      request.ask(route, next, state, input, lookout == null ? null : lookout.obstacles(), !waits);
      asked = true;
      wanted = false;
    }
    return waits;
  }

  /**
   * Takes the answer for a robot that is now bound for a waypoint of its old route. Returns the
   * number of that waypoint in the new route, or -1 if the robot is to keep the old one.
   */
  int answered(Route rest, int next, boolean tracking, double now) {
    boolean found = rest.obstruction().isEmpty();
    if (lookout != null) {
      lookout.answered(found, now);
    }
    drop();
    if (!request.isDetour()) {
      return 0;
    }
    return found && tracking ? next - request.firstWaypoint() : -1;
  }
}
