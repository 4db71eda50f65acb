package sidestep.controller.internal.perception.localisation;

import java.util.Optional;
import sidestep.controller.internal.perception.estimate.PoseFix;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Where one scan puts the robot.
 *
 * @param pose at the scan's end; only a guess unless the status is {@code TRACKING}
 * @param positionError the standard deviation in the least certain direction, in metres
 * @param headingError the standard deviation, in radians
 * @param reason for the user: why it is not tracking, and the remedy; empty when it is
 * @param measurement for the estimator, as a {@link PoseFix} with no age yet; empty if the scan has
 *     nothing to tell it
 */
public record Fix(
    Transform pose,
    double positionError,
    double headingError,
    Status status,
    String reason,
    Optional<double[]> measurement) {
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

  /** Whether it takes the place of the estimate. */
  public boolean replaces() {
    return measurement.filter(fix -> fix[PoseFix.KIND] == PoseFix.FOUND).isPresent();
  }
}
