package sidestep.controller.internal.navigation.navigator;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.follower.FixWait;
import sidestep.controller.internal.navigation.follower.Setpoints;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.LiveWorld;
import sidestep.controller.internal.navigation.planner.PoseStatus;
import sidestep.controller.internal.perception.estimate.FrameChange;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Leads a robot from one lookout to the next, while its scans fit more than one place. While it
 * lacks fixes, a {@link FixWait} steers it. It makes for no goal meanwhile. Control thread only;
 * allocates nothing.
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
  private final FixWait fixes;
  private final boolean timeoutIsGiven;
  private boolean lacksFixes;
  private boolean fresh;
  private boolean steers;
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
    fixes = new FixWait(course, pose.estimate(), world, setpoints);
    timeoutIsGiven = course.task().timeoutIsGiven();
    isAble =
        course.tracking().isPresent()
            && course.task().constraints().isEmpty()
            && course.task().robot().vehicle().turnsOnTheSpot();
    aim = new double[pose.estimate().state().length];
  }

  /**
   * Takes a tick at a distance from the target, and says whether the robot is to be {@linkplain
   * #steer steered} from here.
   */
  boolean isNeeded(State present, double distance) {
    lacksFixes = fixes.update(follower.hasNext() ? Double.POSITIVE_INFINITY : distance);

    fresh = present != State.LOOKING;
    steers = (pose.isAmbiguous() || lacksFixes) && present.isUnderWay() && present != State.BACKING;
    return steers;
  }

  PoseStatus pose() {
    return pose;
  }

  boolean isUnsure(State state) {
    return pose.isUnsure() || state == State.LOOKING;
  }

  /** Whether it, and not the goal, says how things stand. */
  boolean judges(State state) {
    return isUnsure(state) && state != State.BACKING;
  }

  /** Sets the aim. */
  void steer(double seconds) {
    double[] state = pose.estimate().state();
    if (fresh) {
      follower.leavePath();
      System.arraycopy(state, 0, aim, 0, aim.length);
      beganSeconds = seconds;
    }
    if (pose.isAmbiguous()) {
      setpoints.returnTo(aim(pose.lookout(), state, seconds));
    } else {
      fixes.steer(fresh, seconds);
    }
  }

  /** Call it once the tick's aim is set. */
  void calm(State state) {
    if (state == State.IDLE || state == State.DRIVING) {
      fixes.calm(state == State.IDLE);
    }
  }

  /** Whether the goal's time stands still in a state. */
  boolean stopsTheClock(State state) {
    return state == State.PAUSED || (state == State.LOOKING && !timeoutIsGiven);
  }

  /** Why the robot has not arrived, if that is for want of fixes. It allocates. */
  Optional<String> reason(Outcome outcome) {
    return steers && lacksFixes && (outcome == Outcome.STALLED || outcome == Outcome.TIMEOUT)
        ? Optional.of(fixes.explain())
        : Optional.empty();
  }

  /** It cannot keep to zones until it knows where it is. */
  private boolean mayMove() {
    return isAble && world.zones().all().isEmpty();
  }

  /** Takes a jump of the estimate. */
  void carry(FrameChange correction) {
    correction.apply(aim);
    fixes.relocate();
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
    boolean overdue =
        lacksFixes ? fixes.isOverdue() : !mayMove() || seconds - beganSeconds > LONGEST_SECONDS;
    return state == State.LOOKING && overdue ? Outcome.STALLED : null;
  }
}
