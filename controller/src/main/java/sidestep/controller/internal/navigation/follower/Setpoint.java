package sidestep.controller.internal.navigation.follower;

import java.util.LinkedHashMap;
import java.util.Map;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.kernel.Parameter;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.PoseStates;

/**
 * The parameters by which the navigator steers the cost. With all at 0, the task is as its files
 * say.
 */
public enum Setpoint implements Parameter {
  /** The point that the cost pulls toward. */
  AIM_X,
  AIM_Y,
  AIM_Z,
  /** The heading or quaternion that it turns toward. */
  AIM_ATTITUDE_0,
  AIM_ATTITUDE_1,
  AIM_ATTITUDE_2,
  AIM_ATTITUDE_3,

  /** The waypoint or goal that the robot is bound for. */
  TARGET_X,
  TARGET_Y,
  TARGET_Z,
  /** The target's heading, or its quaternion. */
  ATTITUDE_0,
  ATTITUDE_1,
  ATTITUDE_2,
  ATTITUDE_3,
  /** 1 if the target has no attitude. */
  ANY_ATTITUDE,
  /** 1 until the final approach: the cost leaves the attitude free. */
  CRUISING,
  /** 1 while the target is not the files' own goal. */
  OTHER_TARGET,
  /** 1 while there is nowhere to go. */
  IDLE,

  /** 1 until the end of a path, which may pass its own end on the way there, as a lap does. */
  UNDER_WAY,
  /** 1 while the robot brakes, because it is paused or has asked for a new path. */
  WAITING,
  /** When the {@link Reference} begins. */
  REFERENCE_SECONDS,
  /** When the parking terms will have taken over from the reference; 0 if there is none. */
  PARKED_SECONDS,
  /** How far the robot may be to the side of the reference. */
  TUBE,
  /**
   * Up to 1, while the robot must leave its reference: to pass an obstacle, or to join it at speed.
   */
  SLACK,
  /** The most speed over the ground that the path allows where the reference is. */
  CRUISE_SPEED,
  /** The speed of the current. */
  FLOW,
  /** The share of the obstacles' margin that is given up to pass a narrow place. */
  MARGIN_REDUCTION,
  /** The share of their weight that is given up, since a near aim pulls less hard. */
  WEIGHT_REDUCTION,

  /** Seconds by which the state that the law starts from is ahead of the clock. */
  LEAD,
  /** How much higher the water's surface has been measured to be than the files put it. */
  SURFACE_RISE,
  /** The part of the {@link #SLACK} that is for passing an obstacle. */
  DODGING,
  /** How far the position may be out. */
  DOUBT,

  /** The shares of the tolerances that the doubt of a GNSS pose takes up. */
  POSITION_USED,
  HEADING_USED;

  @Override
  @SuppressWarnings("EnumOrdinal") // The order is the array's layout.
  public int index() {
    return ordinal();
  }

  /** The position in the places from this one on, and if {@code faced} the attitude after it. */
  public Goal goal(PoseStates pose, boolean faced) {
    Map<Expr, Expr> targets = new LinkedHashMap<>();
    for (int i = 0; i < pose.position().size(); i++) {
      targets.put(pose.position().get(i), Parameter.at(index() + i));
    }
    for (int i = 0; faced && i < pose.attitude().size(); i++) {
      targets.put(pose.attitude().get(i), Parameter.at(index() + 3 + i));
    }
    return new Goal(targets);
  }
}
