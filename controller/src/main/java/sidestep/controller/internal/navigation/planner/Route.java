package sidestep.controller.internal.navigation.planner;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.law.expression.Elementary;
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

  /** Whether the leg to a waypoint was given a path, or wanted one. */
  public boolean needsGuideTo(int waypoint) {
    return !obstruction.isEmpty()
        || legs.stream()
            .filter(leg -> leg.stop() >= waypoint)
            .findFirst()
            .map(Leg::path)
            .isPresent();
  }

  /** The way straight to its last stop, with no path. */
  public Route toLastStop() {
    Leg last = legs.get(legs.size() - 1);
    return new Route(
        List.of(waypoints.get(last.stop())),
        List.of(new Leg(null, null, null, 0, last.room(), last.approach())),
        0,
        "");
  }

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
          Pose before = line.get(line.size() - 1);
          Pose there = pose(to, before);
          line.add(Double.isNaN(there.heading()) ? there.facing(before.heading()) : there);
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

  /** A free coordinate stays as it was before, and a free heading is NaN. */
  static Pose pose(Waypoint waypoint, Pose before) {
    double[] at = {before.x(), before.y(), before.z()};
    for (int axis = 0; axis < waypoint.position().size(); axis++) {
      at[axis] = waypoint.coordinate(axis, at[axis]);
    }
    List<Double> attitude = waypoint.attitude();
    double heading =
        attitude.size() == 4
            ? 2 * Elementary.atan2(attitude.get(3), attitude.get(0))
            : attitude.isEmpty() ? Double.NaN : attitude.get(0);
    return new Pose(at[0], at[1], at[2], heading);
  }
}
