package sidestep.controller.internal.navigation.task;

/**
 * What a task says of the way to its goal.
 *
 * @param usual the pace to a goal that is sent while the robot runs
 * @param last the pace to the task's own goal
 * @param passesNearest whether a waypoint that the robot does not fit at is passed as near as it
 *     can
 */
public record Driving(Pace usual, Pace last, Approach approach, boolean passesNearest) {
  public static final Driving DEFAULT =
      new Driving(Pace.FULL_AHEAD, Pace.FULL_AHEAD, Approach.ANY, false);

  /** Whether a goal is entered along its heading, and in which gear. */
  public enum Approach {
    ANY,
    FORWARD,
    REVERSE
  }
}
