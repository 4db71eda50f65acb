package sidestep.controller.internal.navigation.cover;

import java.util.Optional;
import java.util.OptionalDouble;
import sidestep.controller.internal.perception.zone.Region;

/**
 * What is to be covered, and with what.
 *
 * @param width of the tool, which is a disc about the robot's position
 * @param area empty for all the floor that can be reached
 * @param heading of the stripes; empty to lay them along the walls
 */
public record Swath(double width, Optional<Region> area, OptionalDouble heading) {
  /** The share of the width by which stripes overlap, for errors of tracking. */
  private static final double OVERLAP = 0.04;

  /** From one stripe to the next, at most. */
  double pitch() {
    return (1 - OVERLAP) * width;
  }
}
