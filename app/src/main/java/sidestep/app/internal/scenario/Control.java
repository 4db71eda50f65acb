package sidestep.app.internal.scenario;

import java.util.List;
import sidestep.controller.internal.law.Timing;
import sidestep.controller.internal.model.Cost;

/**
 * The law and its settings.
 *
 * @param defaultInput the input that a plan starts as, and that a single needle departs from
 * @param sweeps improvements of the plan in each tick
 */
public record Control(Timing timing, Cost cost, List<Double> defaultInput, int sweeps) {
  public long periodNanos() {
    return Math.round(timing.period() * 1e9);
  }
}
