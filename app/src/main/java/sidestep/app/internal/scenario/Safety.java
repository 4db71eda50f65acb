package sidestep.app.internal.scenario;

import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;

/**
 * The {@code [safety]} table.
 *
 * @param sensorTimeoutNanos how old the newest reading may be
 * @param watchdogNanos how late a tick may be
 */
public record Safety(long sensorTimeoutNanos, long watchdogNanos) {
  static Safety read(Table table) {
    table.allowing("sensor_timeout", "watchdog");
    return new Safety(nanos(table, "sensor_timeout"), nanos(table, "watchdog"));
  }

  private static long nanos(Table table, String key) {
    return Math.round(
        1e9 * table.find(key).map(v -> v.plausible(Dimension.TIME, 0.02, 5)).orElse(0.25));
  }
}
