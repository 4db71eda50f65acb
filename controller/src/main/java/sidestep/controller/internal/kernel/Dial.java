package sidestep.controller.internal.kernel;

import sidestep.controller.internal.expression.Expr;

/**
 * A number that can change while a robot runs, with nothing compiled again. Each run has an array
 * of them by index, which its kernels read. With all at 0, the task is as its files say.
 */
public enum Dial {
  /** The point that the cost pulls toward. */
  AIM_X,
  AIM_Y,
  AIM_Z,
  /** The heading or quaternion that it turns toward. */
  AIM_ATTITUDE_0,
  AIM_ATTITUDE_1,
  AIM_ATTITUDE_2,
  AIM_ATTITUDE_3,
  /** The curvature of the way into the aim, to the left of its heading. */
  BEND,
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
  DETOUR,
  /** 1 while there is nowhere to go. */
  IDLE,
  /** The share of the obstacles' margin that is given up to pass a narrow place. */
  SQUEEZE,
  /** The share of their weight that is given up, since a near aim pulls less hard. */
  EASE,
  /** Seconds by which the state that the law starts from is ahead of the clock. */
  LEAD;

  private static final int COUNT = values().length;

  public static double[] newSet() {
    return new double[COUNT];
  }

  @SuppressWarnings("EnumOrdinal") // The order is the array's layout.
  public int index() {
    return ordinal();
  }

  public Expr variable() {
    return variable(0);
  }

  /** The dial this many places on, for the parts of a vector. */
  public Expr variable(int offset) {
    return Expr.variable("dial#" + (index() + offset));
  }

  /** One expression while this dial is 0, and another while it is 1. */
  public Expr choose(Expr atZero, Expr atOne) {
    return atZero.equals(atOne)
        ? atZero
        : atZero.times(Expr.ONE.minus(variable())).plus(atOne.times(variable()));
  }
}
