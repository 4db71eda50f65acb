package sidestep.controller.internal.perception.matching;

import sidestep.controller.internal.perception.world.Transform;

/**
 * A scan that has been laid on a map.
 *
 * @param posterior what the scan and the guess say together
 * @param measured what the scan says by itself. Where that is nothing, as along a corridor, it has
 *     the guess's pose and a very large error.
 */
public record Match(Alignment posterior, Alignment measured, MatchScore score) {
  // Poses that are nearer than this in both ways are one place.
  private static final double SAME_METERS = 0.12;
  private static final double SAME_RADIANS = 0.1;

  public Transform pose() {
    return posterior.pose();
  }

  public boolean isAt(Transform other) {
    Transform off = pose().to(other);
    return off.distance(Transform.IDENTITY) < SAME_METERS && Math.abs(off.heading()) < SAME_RADIANS;
  }
}
