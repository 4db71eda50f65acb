package sidestep.bench.speed;

import java.util.List;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;

/**
 * What the benchmarks whose names start a certain way may take.
 *
 * @param share of the control period, at the 99th percentile
 * @param bytes for each operation
 */
record Budget(String prefix, double share, double bytes) {
  /**
   * JMH allocates about 6 kB a second itself, whatever it measures. This allows five times that.
   */
  private static final double HARNESS_BYTES_PER_MICROSECOND = 0.03;

  static List<Budget> read(Table table) {
    return table.tables("budget").stream()
        .map(each -> each.allowing("benchmarks", "p99_share", "bytes"))
        .map(
            each ->
                new Budget(
                    each.require("benchmarks", "\"Law\"").text(),
                    each.require("p99_share", "0.1").positive(Dimension.NUMBER),
                    each.require("bytes", "0").notNegative(Dimension.NUMBER)))
        .toList();
  }

  boolean holds(double measuredShare, double measuredBytes, double meanMicroseconds) {
    return measuredShare <= share
        && measuredBytes < bytes + 1 + HARNESS_BYTES_PER_MICROSECOND * meanMicroseconds;
  }
}
