package sidestep.controller.internal.navigation.path;

import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.task.Pace;

/**
 * A waypoint as a path sees it.
 *
 * @param at with every coordinate set, and a heading that is NaN if it is free
 * @param radius how far from it and from the lines to it the robot may be
 * @param number in its route, from 0
 * @param loose whether it only shapes the way, and need not be touched
 */
public record Place(Pose at, double radius, Pace pace, int number, boolean stop, boolean loose) {
  Place withRadius(double other) {
    return new Place(at, other, pace, number, stop, loose);
  }

  /** The pose of a robot that has come here from another. A free heading stays as it was. */
  public Pose after(Pose from) {
    return Double.isNaN(at.heading()) ? at.facing(from.heading()) : at;
  }
}
