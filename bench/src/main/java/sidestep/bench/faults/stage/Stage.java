package sidestep.bench.faults.stage;

import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.RobotIo;
import sidestep.app.internal.mission.Mission;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.perception.world.Transform;

/** The true robot of one run, in simulated time. */
public interface Stage {
  /** Lets the devices start, and builds the real loop with the io passed through a function. */
  ControlLoop loop(Mission mission, UnaryOperator<RobotIo> tap);

  Clock clock();

  StopLatch latch();

  void everyMillisecond(LongConsumer action);

  Transform pose();

  /** Whether any motor is being driven. */
  boolean isPowered();

  /** Whether the controller's process is gone, so that its loop must not tick again. */
  default boolean isKilled() {
    return false;
  }
}
