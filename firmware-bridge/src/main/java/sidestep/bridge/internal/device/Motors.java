package sidestep.bridge.internal.device;

/**
 * Where commands go. Only the guard calls it, on the control thread; must not block or allocate.
 */
public interface Motors {
  void command(double[] values, long nowNanos);
}
