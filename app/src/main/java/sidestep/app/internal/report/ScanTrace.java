package sidestep.app.internal.report;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.perception.scan.PlacedScan;

/** The scans of a run for drawing. Past its capacity it thins them evenly. Threads may share it. */
public final class ScanTrace {
  private static final int CAPACITY = 400;

  private final List<PlacedScan> kept = new ArrayList<>();
  private long stride = 1;

  public synchronized void add(PlacedScan scan) {
    if ((scan.number() - 1) % stride == 0) {
      kept.add(scan);
    }
    if (kept.size() == CAPACITY) {
      stride *= 2;
      kept.removeIf(each -> (each.number() - 1) % stride != 0);
    }
  }

  synchronized List<PlacedScan> scans() {
    return List.copyOf(kept);
  }
}
