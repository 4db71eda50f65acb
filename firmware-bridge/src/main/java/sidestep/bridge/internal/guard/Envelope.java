package sidestep.bridge.internal.guard;

import java.util.List;

/**
 * What the guard lets through.
 *
 * @param limits the range of each command
 * @param maxRates how fast each command may change, per second; may be infinite
 * @param periodNanos the control period
 * @param maxAgeNanos how old the readings behind a command may be
 */
public record Envelope(
    List<Range> limits, List<Double> maxRates, long periodNanos, long maxAgeNanos) {
  /** The least and greatest value of a command. */
  public record Range(double lower, double upper) {}

  public Envelope {
    limits = List.copyOf(limits);
    maxRates = List.copyOf(maxRates);
  }
}
