package sidestep.controller.internal.navigation.path;

import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.task.Pace;

/**
 * One sample of a path.
 *
 * @param pace on the way to it
 * @param reached how many of the route's waypoints are passed by then
 * @param anchor whether a repair must keep it
 * @param halt whether the robot must stop there, even if the path goes on smoothly
 * @param tube how far the robot may stray from it
 */
record Knot(Pose pose, Pace pace, int reached, boolean anchor, boolean halt, double tube) {
  /** The most that a path turns between knots, in radians. */
  static final double MOST_TURN = 0.05;

  Knot at(Pose other) {
    return new Knot(other, pace, reached, anchor, halt, tube);
  }

  /** A knot on the way from this one to the next. */
  Knot onward(Pose later, Pace nextPace) {
    return new Knot(later, nextPace, reached, false, false, tube);
  }
}
