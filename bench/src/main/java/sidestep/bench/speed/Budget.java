package sidestep.bench.speed;

import java.util.List;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;

/**
 * What the benchmarks whose names start a certain way may take.
 *
 * @param share of the control period, at the 99th percentile
 * @param tailShare of the control period, at the 99.9th percentile
 * @param bytes for each operation
 */
record Budget(String prefix, double share, double tailShare, double bytes) {
  /**
   * JMH allocates about 6 kB a second itself, whatever it measures. This allows five times that.
   */
  private static final double HARNESS_BYTES_PER_MICROSECOND = 0.03;

  static List<Budget> read(Table table) {
    return table.tables("budget").stream()
        .map(each -> each.allowing("benchmarks", "p99_share", "p999_share", "bytes"))
        .map(
            each ->
                new Budget(
                    each.require("benchmarks", "\"Law\"").text(),
                    each.require("p99_share", "0.1").positive(Dimension.NUMBER),
                    each.require("p999_share", "0.5").positive(Dimension.NUMBER),
                    each.require("bytes", "0").notNegative(Dimension.NUMBER)))
        .toList();
  }

  boolean allowsTimes(double measuredShare, double measuredTailShare) {
    return measuredShare <= share && measuredTailShare <= tailShare;
  }

  boolean holds(
      double measuredShare,
      double measuredTailShare,
      double measuredBytes,
      double meanMicroseconds) {
    return allowsTimes(measuredShare, measuredTailShare)
        && measuredBytes < bytes + 1 + HARNESS_BYTES_PER_MICROSECOND * meanMicroseconds;
  }
}
