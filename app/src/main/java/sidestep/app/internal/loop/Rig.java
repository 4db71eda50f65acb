package sidestep.app.internal.loop;

import sidestep.bridge.internal.device.Motors;
import sidestep.bridge.internal.device.Sensors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.estimate.Channels;
import sidestep.controller.internal.estimate.Estimator;

/**
 * The robot behind a loop, real or simulated.
 *
 * @param channels the names of the values that the sensors give
 */
public record Rig(
    Clock clock,
    Sensors sensors,
    Channels channels,
    Estimator estimator,
    Motors motors,
    StopLatch latch,
    Operator operator) {
  public Rig(
      Clock clock,
      Sensors sensors,
      Channels channels,
      Estimator estimator,
      Motors motors,
      StopLatch latch) {
    this(clock, sensors, channels, estimator, motors, latch, Operator.NONE);
  }

  public Rig operatedBy(Operator other) {
    return new Rig(clock, sensors, channels, estimator, motors, latch, other);
  }
}
