package sidestep.bridge.internal.sensor.lidar;

/**
 * How a level lidar sits on a robot.
 *
 * @param heading of the lidar's zero, in radians anticlockwise from ahead
 */
public record Mounting(double heading, boolean upsideDown) {}
