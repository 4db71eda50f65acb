package sidestep.controller.internal.navigation.planner;

import java.util.Optional;
import sidestep.controller.internal.navigation.constraint.Avoidance;
import sidestep.controller.internal.navigation.path.NoWay;
import sidestep.controller.internal.navigation.search.Clearance;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.world.Transform;

/** Checks that a robot fits at its waypoints, and moves those that may be moved. One thread. */
final class WaypointFit {
  /** The share of its tolerance that a robot can be asked to stay short of a stop. */
  private static final double SHORT = 0.3;

  /** A blocked waypoint is moved by at most so many body lengths. */
  private static final double FURTHEST_MOVE = 20;

  private static final Pose ORIGIN = new Pose(0, 0, 0, 0);

  private final Task task;
  private final Avoidance avoidance;
  private final Optional<Clearance> room;
  private final double length;

  WaypointFit(Task task, Avoidance avoidance, Optional<Clearance> room, double length) {
    this.task = task;
    this.avoidance = avoidance;
    this.room = room;
    this.length = length;
  }

  /**
   * A waypoint as it is, or moved clear if the task allows that. A line goes round whatever a lidar
   * has found to stand on it.
   *
   * @throws NoWay if the robot does not fit
   */
  Waypoint fitted(Waypoint given, int number) {
    boolean unforeseen = task.world().scan() > 0 && given.loose();
    boolean mayMove =
        !given.isStop() && (task.driving().passesNearest() || unforeseen) && room.isPresent();
    if (fits(given) || (mayMove && given.loose())) {
      return given;
    }
    return room.filter(unused -> mayMove)
        .flatMap(
            each ->
                each.nearest(
                    Route.pose(given, ORIGIN), avoidance.mapMargin() / 2, FURTHEST_MOVE * length))
        .map(clear -> given.movedTo(clear.x(), clear.y()))
        .orElseThrow(
            () ->
                new NoWay(
                    number,
                    whyNot(given)
                        + "; move it"
                        + (given.isStop() || mayMove
                            ? ""
                            : ", or set blocked = \"nearest\" in [path]")));
  }

  private String whyNot(Waypoint waypoint) {
    Pose at = Route.pose(waypoint, ORIGIN);
    Transform pose = new Transform(at.x(), at.y(), at.heading());
    return task.world()
        .zones()
        .brokenBy(region -> task.robot().footprint().gap(region, pose) - 2 * avoidance.kept())
        .map(where -> "would put a part of the robot " + where)
        .orElse(
            "is inside an obstacle"
                + (task.map().isPresent() ? " or off the map" : "")
                + ", or too near one for the robot to fit");
  }

  private boolean fits(Waypoint waypoint) {
    if (!task.world().isCluttered()) {
      return true;
    }
    boolean allPillars =
        task.world().obstacles().stream()
            .allMatch(each -> each.moves() || each.pillar().isPresent());
    if (!waypoint.isStop() && room.isPresent() && (allPillars || waypoint.loose())) {
      return room.get().gap(Route.pose(waypoint, ORIGIN)) >= 0;
    }
    double needed = waypoint.isStop() ? avoidance.kept() - SHORT * task.tolerance().position() : 0;
    return avoidance.gapAt(waypoint.goal(task.robot().pose())) >= Math.max(0, needed);
  }
}
