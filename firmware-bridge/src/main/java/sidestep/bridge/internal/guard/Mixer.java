package sidestep.bridge.internal.guard;

import sidestep.bridge.internal.device.Motors;

/**
 * Turns a model's inputs into a device's commands by a fixed matrix, and puts those through a guard
 * of their own.
 */
public final class Mixer implements Motors {
  private final double[][] matrix;
  private final Guard guard;
  private final double[] mixed;

  /** The matrix has a row for each of the device's commands. */
  public Mixer(double[][] matrix, Guard guard) {
    this.matrix = matrix.clone();
    this.guard = guard;
    mixed = new double[matrix.length];
  }

  @Override
  public void command(double[] values, long nowNanos) {
    for (int row = 0; row < mixed.length; row++) {
      mixed[row] = 0;
      for (int j = 0; j < values.length; j++) {
        mixed[row] += matrix[row][j] * values[j];
      }
    }
    guard.apply(mixed, nowNanos, nowNanos);
  }
}
