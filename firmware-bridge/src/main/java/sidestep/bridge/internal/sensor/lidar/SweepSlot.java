package sidestep.bridge.internal.sensor.lidar;

import sidestep.bridge.internal.device.TripleBuffer;

/** Passes the newest turn from one thread to another. Neither waits or allocates. */
public final class SweepSlot implements Lidar {
  private static final int COUNT = 0;
  private static final int DURATION = 1;
  private static final int BEAMS = 2;
  private static final int SIZE = BEAMS + 2 * Sweep.MOST_BEAMS;

  private final TripleBuffer buffer = new TripleBuffer(SIZE);
  private final double[] written = new double[SIZE];
  private final double[] read = new double[SIZE];
  private volatile long putNanos = TripleBuffer.NEVER;
  private long takenNanos = TripleBuffer.NEVER;

  /** Each turn must end later than the last. */
  public void put(Sweep turn) {
    written[COUNT] = turn.count;
    written[DURATION] = (double) (turn.lastNanos - turn.firstNanos);
    for (int i = 0; i < turn.count; i++) {
      written[BEAMS + 2 * i] = turn.bearings[i];
      written[BEAMS + 2 * i + 1] = turn.ranges[i];
    }
    buffer.put(written, turn.lastNanos);
    putNanos = turn.lastNanos;
  }

  @Override
  public boolean take(Sweep sweep) {
    if (putNanos <= takenNanos) {
      return false;
    }
    takenNanos = buffer.get(read);
    sweep.count = (int) read[COUNT];
    sweep.lastNanos = takenNanos;
    sweep.firstNanos = takenNanos - (long) read[DURATION];
    for (int i = 0; i < sweep.count; i++) {
      sweep.bearings[i] = (float) read[BEAMS + 2 * i];
      sweep.ranges[i] = (float) read[BEAMS + 2 * i + 1];
    }
    return true;
  }
}
