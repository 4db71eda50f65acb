package sidestep.controller.internal.perception.scan;

import java.util.List;
import java.util.Optional;
import sidestep.controller.internal.perception.world.Touch;
import sidestep.controller.internal.perception.world.Transform;

/**
 * A scan and where it was taken, which is all that a replay needs of the lidar.
 *
 * @param number rises from 1 without a gap
 * @param seconds of its last beam, since the first tick
 * @param pose of the robot in the world at its last beam
 * @param touches all that it remembered having felt by then
 * @param lookout where to creep to, if that pose is only one of several that fit
 * @param walls what it has added to a map that is being built
 */
public record PlacedScan(
    long number,
    double seconds,
    Scan scan,
    Transform pose,
    List<Touch> touches,
    Optional<Transform> lookout,
    WallChanges walls) {
  public PlacedScan(long number, double seconds, Scan scan, Transform pose) {
    this(number, seconds, scan, pose, List.of(), Optional.empty(), WallChanges.NONE);
  }
}
