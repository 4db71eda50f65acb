package sidestep.app.internal.hardware;

/**
 * What the controller must know of a lidar besides its scans, in metres and radians.
 *
 * @param x ahead of the robot's position
 * @param y to its left
 * @param fieldOfView centred ahead
 * @param range the furthest that it measures
 */
public record LidarMount(double x, double y, double fieldOfView, double range) {}
