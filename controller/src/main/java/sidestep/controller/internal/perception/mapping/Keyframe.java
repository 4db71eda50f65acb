package sidestep.controller.internal.perception.mapping;

import sidestep.controller.internal.perception.matching.PointCloud;
import sidestep.controller.internal.perception.matching.Ray;
import sidestep.controller.internal.perception.world.Transform;

/**
 * A node of the pose graph: a pose, and the floor that one scan saw from there.
 *
 * @param sight x and y in the robot's axes: of the lidar, and then of the end of each beam's free
 *     stretch. Nobody writes to it.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Keyframe(Transform pose, float[] sight) {
  static Keyframe of(PointCloud scan, Transform pose) {
    float[] sight = new float[2 + 2 * scan.count];
    Ray ray = new Ray();
    ray.place(0, 0, 0);
    for (int i = 0; i < scan.count; i++) {
      ray.aim(scan, i);
      double facing = -(ray.normalX * ray.directionX + ray.normalY * ray.directionY);
      double free =
          Math.max(0, ray.range - FreeSpace.MARGIN / (ray.onLine ? Math.max(0.1, facing) : 0.2));
      sight[0] += (float) (ray.fromX / scan.count);
      sight[1] += (float) (ray.fromY / scan.count);
      sight[2 + 2 * i] = (float) (ray.fromX + free * ray.directionX);
      sight[3 + 2 * i] = (float) (ray.fromY + free * ray.directionY);
    }
    return new Keyframe(pose, sight);
  }

  Keyframe at(Transform moved) {
    return new Keyframe(moved, sight);
  }
}
