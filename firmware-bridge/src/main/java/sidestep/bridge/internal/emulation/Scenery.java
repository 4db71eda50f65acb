package sidestep.bridge.internal.emulation;

/** What is truly around an emulated robot, in metres. Any thread; allocates nothing. */
public interface Scenery {
  Scenery EMPTY = (x, y, direction, nowNanos) -> Double.POSITIVE_INFINITY;

  /** How far a level ray goes from a point before it meets something; infinite if it never does. */
  double range(double x, double y, double direction, long nowNanos);

  /** The time since the run's first tick at a reading of the clock; 0 until then. */
  default double seconds(long nowNanos) {
    return 0;
  }
}
