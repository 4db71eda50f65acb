package sidestep.controller.internal.navigation.vehicle;

import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Tolerance;

/**
 * What a built-in model derives its cost and horizon from.
 *
 * @param cluttered whether there are obstacles
 */
public record TuningRequest(
    Goal goal, Tolerance tolerance, WeightFactors weights, boolean cluttered) {}
