package sidestep.controller.internal.perception.estimate;

import java.util.Optional;
import sidestep.controller.internal.perception.reckoning.Channels;

/**
 * What a run's measured poses come from, beyond a lidar.
 *
 * @param blindMeters how far the robot may drive once they have ceased; infinite if it does not
 *     rely on them
 */
public record FixSources(Optional<Receiver> receiver, double blindMeters) {
  public static final FixSources USUAL = new FixSources(Optional.empty(), 3);

  /**
   * A GNSS receiver, whose fixes are among the readings.
   *
   * @param ahead where its antenna is on the body, with {@code left}
   * @param headingIsGiven whether the start's heading is known, and need not be found by driving
   */
  public record Receiver(Channels channels, double ahead, double left, boolean headingIsGiven) {}
}
