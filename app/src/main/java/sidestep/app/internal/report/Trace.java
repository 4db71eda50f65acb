package sidestep.app.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;

/**
 * The rows of a run for drawing. Past its capacity it thins them evenly, and always keeps the last.
 */
public final class Trace implements Recorder {
  private final int capacity;
  private final List<double[]> kept = new ArrayList<>();
  private double[] last = new double[0];
  private long seen;
  private long stride = 1;

  /** The capacity must be even. */
  public Trace(int capacity) {
    this.capacity = capacity;
  }

  @Override
  public void append(double[] row) {
    if (last.length == 0) {
      last = new double[row.length];
    } else if (seen++ % stride == 0) {
      kept.add(last.clone());
    }
    System.arraycopy(row, 0, last, 0, row.length);
    if (kept.size() == capacity) {
      for (int i = 0; i < capacity / 2; i++) {
        kept.set(i, kept.get(2 * i));
      }
      kept.subList(capacity / 2, capacity).clear();
      stride *= 2;
    }
  }

  public int size() {
    return last.length == 0 ? 0 : kept.size() + 1;
  }

  public double[] row(int index) {
    return index < kept.size() ? kept.get(index) : last;
  }

  public double[] column(int index) {
    return IntStream.range(0, size()).mapToDouble(i -> row(i)[index]).toArray();
  }

  public double seconds() {
    return last[Row.TIME];
  }

  /** The row at a time, on a straight line between its neighbours. */
  public double[] at(double seconds) {
    int found = Arrays.binarySearch(column(Row.TIME), seconds);
    int after = Math.min(size() - 1, found >= 0 ? found : -found - 1);
    double[] a = row(Math.max(0, after - 1));
    double[] b = row(after);
    double share =
        b[Row.TIME] > a[Row.TIME] ? (seconds - a[Row.TIME]) / (b[Row.TIME] - a[Row.TIME]) : 1;
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] + (b[i] - a[i]) * share).toArray();
  }
}
