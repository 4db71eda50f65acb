package sidestep.app.internal.loop;

import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/**
 * A loop's timing, in nanoseconds. The ranges are fixed, so recording never allocates.
 *
 * @param compute the law's time in each tick
 * @param wake how late each tick began; a skipped one counts as if it had waited
 * @param sensorToCommand the age of the drive's readings when their command was handed over
 */
public record TickMetrics(Histogram compute, Histogram wake, Histogram sensorToCommand) {
  private static final long LONGEST_NANOS = TimeUnit.MINUTES.toNanos(1);

  public TickMetrics() {
    this(newHistogram(), newHistogram(), newHistogram());
  }

  /** Its times are good to 1%. */
  public static Histogram newHistogram() {
    return new Histogram(LONGEST_NANOS, 2);
  }

  void computed(long nanos) {
    compute.recordValue(inRange(nanos));
  }

  public void woke(long lateNanos, long periodNanos) {
    wake.recordValueWithExpectedInterval(inRange(lateNanos), periodNanos);
  }

  void commanded(long ageNanos) {
    sensorToCommand.recordValue(inRange(ageNanos));
  }

  private static long inRange(long nanos) {
    return Math.max(0, Math.min(LONGEST_NANOS, nanos));
  }
}
