package sidestep.controller.internal.navigation.task;

import java.util.List;

/** What a robot is told to do. The files, the API and the library all make these. */
public sealed interface Command {

  /**
   * Pass some waypoints in turn, or follow a line of loose ones.
   *
   * @param waypoints the last is a stop
   * @param guided whether the first stop must have a path, even if the law could see its way there
   */
  record Go(List<Waypoint> waypoints, boolean guided) implements Command {
    public Go(List<Waypoint> waypoints) {
      this(waypoints, false);
    }
  }

  /** Drop the goal, and come to rest. */
  record Cancel() implements Command {}
}
