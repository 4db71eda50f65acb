package sidestep.controller.internal.navigation.navigator;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.follower.Setpoints;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.perception.estimate.StateEstimate;

/**
 * Chooses what to try for a robot that is lost or getting nowhere. Control thread only; allocates
 * nothing.
 */
final class Recoveries {
  /** What the navigator can try. */
  enum Recovery {
    /** Brake, and take a new path from here. */
    REPLAN,
    /** Head for the next waypoint by the parking terms alone. */
    LEAVE_PATH,
    /** End the goal as stalled. */
    GIVE_UP
  }

  private static final List<Recovery> IN_ORDER =
      List.of(Recovery.REPLAN, Recovery.REPLAN, Recovery.REPLAN, Recovery.LEAVE_PATH);

  private final RouteFollower follower;
  private final ProgressChecker progress;
  private final BackingOff backing;
  private final StateEstimate estimate;
  private final Setpoints setpoints;
  private final double goalRestsAt;
  private final double range;
  private final double patience;
  private final double afterSeconds;
  private final double onPathAfterSeconds;
  private int tried;
  private int reachedAtLastTry;
  private double distanceAtLastTry;
  private double barredSeconds = Double.NEGATIVE_INFINITY;

  /**
   * One is due half-way through the robot's patience. Where things move that has no end, as waiting
   * may be right, but a reference that is held back is never waited for.
   */
  Recoveries(
      Course course,
      RouteFollower follower,
      ProgressChecker progress,
      BackingOff backing,
      StateEstimate estimate,
      Setpoints setpoints) {
    this.setpoints = setpoints;
    goalRestsAt = course.task().goalRestsAt();
    this.progress = progress;
    this.backing = backing;
    this.estimate = estimate;
    this.follower = follower;
    range = course.range();
    patience = course.patience();
    afterSeconds = course.patience() / 2;
    onPathAfterSeconds =
        Math.min(
            afterSeconds,
            course
                .tracking()
                .map(each -> Course.usualPatience(each.timing()) / 2)
                .orElse(afterSeconds));
  }

  /** Makes the whole list available again. */
  void restart() {
    tried = 0;
  }

  /**
   * Takes a tick at a distance from the next waypoint, and returns the recovery that is due. A
   * robot that has got somewhere since the last has the whole list again, and goes back to a path.
   * One that chases a goal that moves need make no progress.
   */
  @Nullable Recovery due(State state, double seconds, double cost, double distance) {
    boolean chasing = seconds < goalRestsAt && !setpoints.isSet(Setpoint.OTHER_TARGET);
    if (chasing || state != State.DRIVING) {
      progress.restart(seconds);
      return state == State.BACKING ? backing.due(estimate.state(), seconds) : null;
    }
    follower.report(progress, seconds);
    // The cost of a robot that waits at a barrier falls for ever as it settles there.
    double stuck =
        progress.update(seconds, follower.isBarred() ? Double.MAX_VALUE : cost, distance);
    return stuck > patience ? Recovery.GIVE_UP : due(seconds, stuck, distance);
  }

  private @Nullable Recovery due(double seconds, double stuckSeconds, double distance) {
    if (tried > 0
        && (follower.reached() > reachedAtLastTry || distance < distanceAtLastTry - range)) {
      boolean leftPath = tried == IN_ORDER.size() && follower.hasLeftPath();
      tried = 0;
      return leftPath ? Recovery.REPLAN : null;
    }
    // No new path would help a robot that waits for what its lidar sees.
    barredSeconds = follower.isBarred() ? seconds : barredSeconds;
    boolean held =
        Math.min(stuckSeconds, seconds - barredSeconds)
            > (follower.isOnPath() ? onPathAfterSeconds : afterSeconds);
    if (!(held || follower.isLost())
        || tried == IN_ORDER.size()
        || !follower.canReplan()
        || follower.driftsOffStop()) {
      return null;
    }
    reachedAtLastTry = follower.reached();
    distanceAtLastTry = distance;
    return IN_ORDER.get(tried++);
  }
}
