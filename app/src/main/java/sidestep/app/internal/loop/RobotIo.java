package sidestep.app.internal.loop;

import sidestep.bridge.internal.device.Motors;
import sidestep.bridge.internal.device.Sensors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;

/**
 * The robot behind a loop, real or simulated.
 *
 * @param channels the names of the values that the sensors give
 */
public record RobotIo(
    Clock clock,
    Sensors sensors,
    Channels channels,
    Estimator estimator,
    Motors motors,
    StopLatch latch,
    Operator operator,
    Perception perception) {
  public RobotIo(
      Clock clock,
      Sensors sensors,
      Channels channels,
      Estimator estimator,
      Motors motors,
      StopLatch latch) {
    this(clock, sensors, channels, estimator, motors, latch, Operator.NONE, Perception.NONE);
  }

  public RobotIo operatedBy(Operator other) {
    return new RobotIo(clock, sensors, channels, estimator, motors, latch, other, perception);
  }

  public RobotIo seeing(Perception other) {
    return new RobotIo(clock, sensors, channels, estimator, motors, latch, operator, other);
  }
}
