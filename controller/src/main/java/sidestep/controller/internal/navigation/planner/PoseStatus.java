package sidestep.controller.internal.navigation.planner;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.world.Transform;

/**
 * How far a run may go by its pose. Control thread only; allocates nothing.
 *
 * @param validator null for a robot with no lidar
 */
public record PoseStatus(StateEstimate estimate, @Nullable PathValidator validator) {
  /** Whether the robot must stand still, because it has no pose to steer by. */
  public boolean isHeld() {
    return estimate.isInDoubt() || isUnseen();
  }

  /** Whether it cannot tell where it is, though it may have a pose to steer by. */
  public boolean isUnsure() {
    return isHeld() || isAmbiguous();
  }

  /** Whether its lidar has yet to find it, or to find it again. */
  public boolean isLost() {
    return estimate.poses().isLost() || isUnseen() || isAmbiguous();
  }

  /** Whether its pose is only one of several that fit the map. */
  public boolean isAmbiguous() {
    return validator != null && validator.world().lookout().isPresent();
  }

  /** Where to creep to, while it {@link #isAmbiguous}. */
  public Transform lookout() {
    return requireNonNull(validator).world().lookout().orElseThrow();
  }

  /** How far the position may be out; infinite while that is unknown. */
  public double doubt() {
    return isUnsure() ? Double.POSITIVE_INFINITY : estimate.doubt().meters();
  }

  private boolean isUnseen() {
    return validator != null && !validator.hasSeen();
  }
}
