package sidestep.controller.internal.navigation.navigator;

import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.estimate.FrameChange;

/** Says whether a robot has passed a waypoint, between its samples too. Allocates nothing. */
final class Passage {
  private final int[] position;
  private final double[] last;
  private boolean moved;

  /** {@code position} has the index of each coordinate among the states. */
  Passage(int[] position) {
    this.position = position;
    last = new double[position.length];
  }

  /** Takes the sample that the next line starts from. */
  void leave(double[] state) {
    for (int axis = 0; axis < position.length; axis++) {
      last[axis] = state[position[axis]];
    }
    moved = true;
  }

  /** Takes a correction of the estimate, which is no motion and so passes no waypoint. */
  void correct(FrameChange correction) {
    correction.applyToPoint(last, 0);
  }

  /** Whether the straight line since the last sample came within the waypoint's radius. */
  boolean passes(Waypoint waypoint, double[] state) {
    double toward = 0;
    double length = 0;
    for (int axis = 0; axis < position.length; axis++) {
      double back = moved ? last[axis] - state[position[axis]] : 0;
      toward += (target(waypoint, axis, state) - state[position[axis]]) * back;
      length += back * back;
    }
    double share = length > 0 ? Math.max(0, Math.min(1, toward / length)) : 0;
    return squaredDistance(waypoint, state) - share * (2 * toward - share * length)
        <= waypoint.radius() * waypoint.radius();
  }

  double squaredDistance(Waypoint waypoint, double[] state) {
    double squared = 0;
    for (int axis = 0; axis < position.length; axis++) {
      double off = target(waypoint, axis, state) - state[position[axis]];
      squared += off * off;
    }
    return squared;
  }

  private double target(Waypoint waypoint, int axis, double[] state) {
    return waypoint.coordinate(axis, state[position[axis]]);
  }
}
