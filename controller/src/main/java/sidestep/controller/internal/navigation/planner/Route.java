package sidestep.controller.internal.navigation.planner;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.task.Waypoint;

/**
 * The way from one state through some waypoints, worked out off the control thread.
 *
 * @param waypoints the last is a stop; none if the robot has no goal that stays put
 * @param legs one for each stop
 * @param seconds about how long it takes; 0 if that is not known
 * @param obstruction why it has no path, if it needs one and there is none
 */
public record Route(List<Waypoint> waypoints, List<Leg> legs, double seconds, String obstruction) {
  public static final Route NONE = new Route(List.of(), List.of(), 0, "");

  /**
   * The whole way as a line to draw, for a robot that set out from a pose. A leg with no path goes
   * straight through its waypoints.
   */
  public List<Pose> line(Pose from) {
    List<Pose> line = new ArrayList<>();
    int next = 0;
    for (Leg leg : legs) {
      Path path = leg.path();
      if (path == null) {
        if (line.isEmpty()) {
          line.add(from);
        }
        for (Waypoint to : waypoints.subList(next, leg.stop() + 1)) {
          line.add(straight(line.get(line.size() - 1), to));
        }
      } else {
        for (int knot = 0; knot <= path.last(); knot++) {
          line.add(path.pose(knot));
        }
      }
      next = leg.stop() + 1;
    }
    return line;
  }

  /** What a waypoint leaves free stays as it was. */
  private static Pose straight(Pose from, Waypoint to) {
    double[] place = {from.x(), from.y(), from.z()};
    for (int axis = 0; axis < to.position().size(); axis++) {
      place[axis] = to.position().get(axis).isNaN() ? place[axis] : to.position().get(axis);
    }
    double heading = to.attitude().size() == 1 ? to.attitude().get(0) : from.heading();
    return new Pose(place[0], place[1], place[2], heading);
  }
}
