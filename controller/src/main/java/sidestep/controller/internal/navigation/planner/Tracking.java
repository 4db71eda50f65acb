package sidestep.controller.internal.navigation.planner;

import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.vehicle.Handling;

/**
 * How a robot follows a guide that has speeds.
 *
 * @param timing of its law
 * @param settling the seconds in which it closes an error
 */
public record Tracking(Handling handling, Timing timing, double settling) {
  public Tracking(Handling handling, Timing timing) {
    this(handling, timing, handling.settlingAt(timing.period()));
  }
}
