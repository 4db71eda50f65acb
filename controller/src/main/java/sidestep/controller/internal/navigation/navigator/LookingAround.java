package sidestep.controller.internal.navigation.navigator;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.follower.Setpoints;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.LiveWorld;
import sidestep.controller.internal.navigation.planner.PoseStatus;
import sidestep.controller.internal.perception.estimate.FrameChange;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Leads a robot from one lookout to the next, while its scans fit more than one place. It makes for
 * no goal meanwhile. Control thread only; allocates nothing.
 */
public final class LookingAround {
  public static final String IN_VAIN =
      "what the lidar sees fits more than one place on the map, so it will not guess; set the pose,"
          + " or give a [start]";

  private static final double LONGEST_SECONDS = 30;
  private static final double LOOKOUT_SECONDS = 4;

  /** Metres and radians, added up, from a lookout that has been reached. */
  private static final double NEAR = 0.25;

  /** A fence is drawn in a frame that is not known yet, and a car could not turn to a lookout. */
  private final boolean isAble;

  private final LiveWorld world;

  private final PoseStatus pose;
  private final RouteFollower follower;
  private final Setpoints setpoints;
  private final double[] aim;
  private double beganSeconds;
  private double aimedSeconds;

  /** The robot's states begin with its pose, as those of any with a lidar do. */
  LookingAround(
      Course course,
      LiveWorld world,
      PoseStatus pose,
      RouteFollower follower,
      Setpoints setpoints) {
    this.world = world;
    this.pose = pose;
    this.follower = follower;
    this.setpoints = setpoints;
    isAble =
        course.tracking().isPresent()
            && course.task().constraints().isEmpty()
            && course.task().robot().vehicle().turnsOnTheSpot();
    aim = new double[pose.estimate().state().length];
  }

  /**
   * Sets the aim, if the robot is to look around in a state of the navigator. Says whether it is.
   */
  boolean steers(State present, double seconds) {
    if (!pose.isAmbiguous() || !present.isUnderWay() || present == State.BACKING) {
      return false;
    }
    double[] state = pose.estimate().state();
    if (present != State.LOOKING) {
      follower.leavePath();
      System.arraycopy(state, 0, aim, 0, aim.length);
      beganSeconds = seconds;
    }
    setpoints.returnTo(aim(pose.lookout(), state, seconds));
    return true;
  }

  /** It cannot keep to zones until it knows where it is. */
  private boolean mayMove() {
    return isAble && world.zones().all().isEmpty();
  }

  /** Takes a jump of the estimate. */
  void carry(FrameChange correction) {
    correction.apply(aim);
  }

  /** A state to aim at. It takes up the newest lookout once it is done with the last. */
  private double[] aim(Transform lookout, double[] state, double seconds) {
    double off =
        Math.abs(state[0] - aim[0]) + Math.abs(state[1] - aim[1]) + Math.abs(state[2] - aim[2]) / 2;
    if (mayMove() && (off < NEAR || seconds - aimedSeconds > LOOKOUT_SECONDS)) {
      aim[0] = lookout.x();
      aim[1] = lookout.y();
      aim[2] = state[2] + Elementary.wrap(lookout.heading() - state[2]);
      aimedSeconds = seconds;
    }
    return aim;
  }

  /** The goal's outcome if it has looked for long enough, or else null. */
  @Nullable Outcome judge(State state, double seconds) {
    boolean overdue = !mayMove() || seconds - beganSeconds > LONGEST_SECONDS;
    return state == State.LOOKING && overdue ? Outcome.STALLED : null;
  }
}
