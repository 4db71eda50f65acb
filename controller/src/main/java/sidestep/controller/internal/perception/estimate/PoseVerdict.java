package sidestep.controller.internal.perception.estimate;

/** What became of a pose from outside. */
public enum PoseVerdict {
  /** It was the first, and far from the reckoning. The robot is now taken to be there. */
  SET_FRAME,
  /** It agreed with the estimate, and refined it. */
  FUSED,
  /** It and others like it have replaced the estimate. */
  MOVED_FRAME,
  /** It is too far from the estimate. */
  OUTLIER,
  /** It agrees with other outliers, but poses that agree with the estimate have come lately. */
  CONTRADICTED,
  /** Its time is in the future, before the pose was last set, or beyond what is remembered. */
  OUT_OF_TIME,
  /** A part of it is not a finite number, or the robot has no position. */
  INVALID;

  public boolean isUsed() {
    return this == FUSED || isJump();
  }

  /** Whether the estimate was replaced, and not merely refined. */
  public boolean isJump() {
    return this == SET_FRAME || this == MOVED_FRAME;
  }
}
