package sidestep.controller.internal.perception.scan;

import java.util.List;
import sidestep.controller.internal.perception.world.Transform;

/**
 * One turn of a lidar as it was measured, in metres and radians. The beams are evenly spaced in
 * time. Nobody writes to the arrays.
 *
 * @param bearings anticlockwise from the robot's heading, from −π to π; the mounting is undone
 * @param ranges 0 where nothing came back
 * @param lidarPoses where the lidar was at even times from the first beam to the last, in the
 *     robot's axes at the last beam, by odometry; one pose if the scan has no smear
 */
@SuppressWarnings("ArrayRecordComponent") // Ten scans a second must not be boxed.
public record Scan(float[] bearings, float[] ranges, List<Transform> lidarPoses) {}
