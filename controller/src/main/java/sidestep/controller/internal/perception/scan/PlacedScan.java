package sidestep.controller.internal.perception.scan;

/**
 * A scan and where it was taken, which is all that a replay needs of the lidar.
 *
 * @param number rises from 1 without a gap
 * @param seconds of its last beam, since the first tick
 * @param pose of the robot in the world at its last beam
 */
public record PlacedScan(long number, double seconds, Scan scan, Transform pose) {}
