package sidestep.controller.internal.perception.localisation;

import sidestep.controller.internal.perception.estimate.PoseFix;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Where one scan puts the robot.
 *
 * @param pose at the scan's end; only a guess unless the status is {@code TRACKING}
 * @param positionError the standard deviation in the least certain direction, in metres
 * @param headingError the standard deviation, in radians
 * @param reason for the user: why it is not tracking, and the remedy; empty when it is
 * @param measurement for the estimator, as a {@link PoseFix} with no age yet
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Fix(
    Transform pose,
    double positionError,
    double headingError,
    Status status,
    String reason,
    double[] measurement,
    Jump jump) {
  /** Why the measurement takes the place of the estimate, if it does. */
  public enum Jump {
    NONE,
    /** It fits near by, but not within what the odometry allows. */
    SLIP,
    /** A loop has been closed, and the robot has moved with the map. */
    CLOSURE,
    SEARCH
  }

  /** Whether the scan was matched there. One or two that are not leave the status as it is. */
  public boolean isMatched() {
    return measurement[PoseFix.KIND] != PoseFix.LOST;
  }

  /** Whether the pose can be used. */
  public enum Status {
    /** Not yet, or not for a moment. */
    SEARCHING,
    TRACKING,
    /** It fits, and is good enough to creep about by, but other places fit as well. */
    AMBIGUOUS,
    /** No: a search of the whole map has failed. It is tried again from time to time. */
    LOST
  }
}
