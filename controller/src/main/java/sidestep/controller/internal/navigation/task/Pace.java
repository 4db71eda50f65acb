package sidestep.controller.internal.navigation.task;

/**
 * How to drive to a waypoint.
 *
 * @param speed to cruise at; infinite for as fast as the robot can
 */
public record Pace(double speed, boolean reverse) {
  public static final Pace FULL_AHEAD = new Pace(Double.POSITIVE_INFINITY, false);
}
