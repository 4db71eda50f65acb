package sidestep.controller.internal.navigation.navigator;

import java.util.Optional;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.constraint.Avoidance;
import sidestep.controller.internal.navigation.planner.RoutePlanner;
import sidestep.controller.internal.navigation.task.Task;

/**
 * A task, and how it is to be followed.
 *
 * @param tracking of the law that tracks paths; present if the robot may be given one
 * @param range how far ahead along the route to aim
 * @param patience the seconds without progress after which the robot has stalled
 * @param served whether it takes new goals while it runs
 */
public record Course(
    Task task,
    RoutePlanner planner,
    Avoidance avoidance,
    Optional<Timing> tracking,
    double range,
    double patience,
    boolean served) {
  /** Whether the robot may be bound for somewhere other than the task's own goal. */
  public boolean hasDetours() {
    return served || !task.waypoints().isEmpty();
  }

  /** Whether a {@link Guide} may move the point that the cost pulls toward. */
  public boolean isGuided() {
    return served || planner.guides();
  }

  public Course withPatience(double seconds) {
    return new Course(task, planner, avoidance, tracking, range, seconds, served);
  }
}
