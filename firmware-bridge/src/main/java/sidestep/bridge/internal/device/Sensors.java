package sidestep.bridge.internal.device;

/** Where the loop gets its readings. Control thread; must not block or allocate. */
public interface Sensors {
  /** Copies out the newest readings and returns when they were taken. */
  long read(double[] readings);
}
