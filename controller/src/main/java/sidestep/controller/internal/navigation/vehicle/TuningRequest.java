package sidestep.controller.internal.navigation.vehicle;

import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Tolerance;

/**
 * What a built-in model derives its cost and horizon from.
 *
 * @param cluttered whether there are obstacles
 * @param guided whether a guide brings the robot to any goal that is not near
 * @param unwound whether the goal's heading is kept within half a turn of the robot's. Its error is
 *     then not wrapped, so no plan can settle a whole turn away.
 */
public record TuningRequest(
    Goal goal,
    Tolerance tolerance,
    WeightFactors weights,
    boolean cluttered,
    boolean guided,
    boolean unwound) {
  public TuningRequest(
      Goal goal, Tolerance tolerance, WeightFactors weights, boolean cluttered, boolean guided) {
    this(goal, tolerance, weights, cluttered, guided, false);
  }

  /** For the aim that a navigator keeps. */
  public TuningRequest aimedAt(Goal aim) {
    return new TuningRequest(aim, tolerance, weights, cluttered, guided, true);
  }
}
