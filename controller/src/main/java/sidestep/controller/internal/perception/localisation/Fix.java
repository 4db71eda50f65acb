package sidestep.controller.internal.perception.localisation;

import sidestep.controller.internal.perception.scan.Transform;

/**
 * Where one scan puts the robot.
 *
 * @param pose at the scan's end; only a guess unless the status is {@code TRACKING}
 * @param positionError the standard deviation in the least certain direction, in metres
 * @param headingError the standard deviation, in radians
 * @param reason for the user: why it is not tracking, and the remedy; empty when it is
 */
public record Fix(
    Transform pose, double positionError, double headingError, Status status, String reason) {
  /** Whether the pose can be used. */
  public enum Status {
    /** Not yet, or not for a moment. Within ten scans it is tracking or lost. */
    SEARCHING,
    TRACKING,
    /** No. The search goes on, and ends if the scan fits one place alone. */
    LOST
  }
}
