package sidestep.app.internal.log;

import sidestep.app.internal.settings.Value;

/**
 * A stretch of a log that fails its checks.
 *
 * @param lastByte it is included
 * @param after the seconds of the last sound row before it; NaN if there is none
 * @param before the seconds of the first sound row after it; NaN if there is none
 */
public record Damage(long firstByte, long lastByte, double after, double before) {
  /** Where it is, as the end of a sentence. */
  public String where() {
    String bytes = "in bytes " + firstByte + " to " + lastByte;
    if (Double.isNaN(after)) {
      return bytes + ", before " + (Double.isNaN(before) ? "any sound tick" : time(before));
    }
    return Double.isNaN(before)
        ? bytes + ", after " + time(after)
        : bytes + ", between " + time(after) + " and " + time(before);
  }

  private static String time(double seconds) {
    return "the tick at " + Value.plain(seconds) + " s";
  }
}
