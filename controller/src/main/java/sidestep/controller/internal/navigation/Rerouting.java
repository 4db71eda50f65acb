package sidestep.controller.internal.navigation;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.route.Route;
import sidestep.controller.internal.world.DistanceField;

/** Keeps track of a robot's calls for a new path. Control thread only; allocates nothing. */
final class Rerouting {
  /** How many new paths a robot may ask for while it gains nothing by them. */
  private static final int RETRIES = 3;

  private final RouteRequest request;
  private boolean wanted;
  private boolean asked;
  private int retries;

  Rerouting(Course course) {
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

  boolean isWanted() {
    return wanted;
  }

  void want() {
    wanted = true;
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

  /** Makes the call. Unless a path is wanted, it is for a detour, and the robot drives on. */
  void ask(Route route, int next, double[] state, double[] input, @Nullable DistanceField seen) {
    request.ask(route, next, state, input, seen, !wanted);
    asked = true;
    wanted = false;
  }
}
