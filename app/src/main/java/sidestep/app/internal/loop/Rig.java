package sidestep.app.internal.loop;

import sidestep.bridge.internal.device.Motors;
import sidestep.bridge.internal.device.Sensors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.estimate.Estimator;

/**
 * The robot behind a loop, real or simulated.
 *
 * @param readings how many values the sensors give
 */
public record Rig(
    Clock clock,
    Sensors sensors,
    int readings,
    Estimator estimator,
    Motors motors,
    StopLatch latch) {}
