package sidestep.controller.internal.navigation.planner;

import java.util.Optional;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.constraint.Avoidance;
import sidestep.controller.internal.navigation.task.Task;

/**
 * A task, and how it is to be followed.
 *
 * @param tracking present if the robot may be given a guide with speeds
 * @param range how far ahead along the route to aim
 * @param patience the seconds without progress after which the robot has stalled
 * @param served whether it takes new goals while it runs
 */
public record Course(
    Task task,
    RoutePlanner planner,
    Avoidance avoidance,
    Optional<Tracking> tracking,
    double range,
    double patience,
    boolean served) {
  private static final double LEAST_PATIENCE_SECONDS = 8;

  /** Enough for a dozen challengers to the plan. */
  private static final int PATIENT_TICKS = 100;

  /** Long enough for a law with this timing to find a way on, if there is one. */
  public static double usualPatience(Timing timing) {
    return Math.max(
        PATIENT_TICKS * timing.period(), Math.max(LEAST_PATIENCE_SECONDS, 3 * timing.horizon()));
  }

  /** Whether the robot may be bound for somewhere other than the task's own goal. */
  public boolean hasOtherTargets() {
    return served || !task.waypoints().isEmpty();
  }

  /** Whether the navigator may move the point that the cost pulls toward. */
  public boolean isGuided() {
    return served || planner.guides();
  }

  public Course withPatience(double seconds) {
    return new Course(task, planner, avoidance, tracking, range, seconds, served);
  }
}
