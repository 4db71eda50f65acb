package sidestep.controller.internal.navigation.vehicle;

import sidestep.controller.internal.law.model.Cost;

/**
 * What the plan law needs beyond the model, before any setting of the user's.
 *
 * @param horizon seconds
 * @param step seconds; it need not fit the period
 * @param sweeps improvements of the plan in each tick
 * @param range how far along a route to aim: enough for full speed
 */
public record Tuning(Cost cost, double horizon, double step, int sweeps, double range) {}
