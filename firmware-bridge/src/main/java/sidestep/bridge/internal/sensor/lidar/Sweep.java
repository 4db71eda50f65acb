package sidestep.bridge.internal.sensor.lidar;

/** A buffer for one turn of a lidar. Its beams are evenly spaced in time. */
public final class Sweep {
  public static final int MOST_BEAMS = 4096;

  /** Anticlockwise from the robot's heading, from −π to π; the mounting is undone. */
  public final float[] bearings = new float[MOST_BEAMS];

  /** In metres; 0 where nothing came back. */
  public final float[] ranges = new float[MOST_BEAMS];

  public int count;

  /** When the first beam was measured, by the clock that polls the driver. */
  public long firstNanos;

  public long lastNanos;
}
