package sidestep.bridge.internal.device;

/**
 * A driver of two wheels. It reads the travel of left and right in m, and takes their speeds in
 * m/s.
 */
public interface Drive extends Driver, Sensors, Motors {}
