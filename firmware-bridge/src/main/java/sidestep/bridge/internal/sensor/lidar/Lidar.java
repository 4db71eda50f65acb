package sidestep.bridge.internal.sensor.lidar;

/** A source of whole turns. One thread takes them, and it never waits. */
public interface Lidar {
  /** Copies out the newest turn, once, and says whether there was one. */
  boolean take(Sweep sweep);
}
