package sidestep.controller.internal.navigation.task;

import java.util.List;

/**
 * Tells a robot to pass some waypoints in turn, or to follow a line of loose ones. The files, the
 * API and the library all make these.
 *
 * @param waypoints the last is a stop
 * @param guided whether the first stop must have a path, even if the law could see its way there
 */
public record Command(List<Waypoint> waypoints, boolean guided) {
  public Command(List<Waypoint> waypoints) {
    this(waypoints, false);
  }
}
