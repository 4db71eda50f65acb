package sidestep.app.internal.loop;

import sidestep.bridge.internal.guard.Guard;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.navigation.constraint.Fence;
import sidestep.controller.internal.navigation.navigator.Navigator;
import sidestep.controller.internal.perception.estimate.StateEstimate;

/** The stages of one run's tick, from the readings to the motors. */
public record Autopilot(
    StateEstimate estimate,
    Fence stateFence,
    Fence readingFence,
    Navigator navigator,
    Law law,
    Guard guard) {}
