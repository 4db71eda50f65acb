package sidestep.controller.internal.law.plan;

import java.util.Arrays;

/** The inputs for one period: each segment's input holds from its offset until the next one's. */
public final class Schedule {
  private final double[] offsets;
  private final double[][] inputs;
  private int segments;

  public Schedule(int capacity, int inputCount) {
    offsets = new double[capacity];
    inputs = new double[capacity][inputCount];
  }

  public void clear() {
    segments = 0;
  }

  /** Adds a segment, unless it only continues the last. */
  public void add(double offset, double[] input) {
    if (segments == 0 || !Arrays.equals(inputs[segments - 1], input)) {
      offsets[segments] = offset;
      System.arraycopy(input, 0, inputs[segments], 0, input.length);
      segments++;
    }
  }

  public int segments() {
    return segments;
  }

  /** Seconds after the tick; 0 for the first segment. */
  public double offset(int segment) {
    return offsets[segment];
  }

  public double[] input(int segment) {
    return inputs[segment];
  }
}
