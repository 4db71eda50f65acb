package sidestep.bench.faults.stage;

import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.RobotIo;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.perception.world.Transform;

/** A planar robot that is exactly its model, as in {@code sim}. It ends with its loop. */
public final class ExactStage implements Stage, Clock {
  private static final long LOOK_NANOS = 1_000_000;

  private final double[] state;
  private final StopLatch latch = new StopLatch();
  private LongConsumer observer = now -> {};
  private @Nullable RobotIo simulated;

  public ExactStage(double[] start) {
    state = start.clone();
  }

  @Override
  public ControlLoop loop(Mission mission, UnaryOperator<RobotIo> tap) {
    return mission.simulate(
        state,
        latch,
        io -> {
          simulated = io;
          return tap.apply(
              new RobotIo(this, io.sensors(), io.channels(), io.estimator(), io.motors(), latch)
                  .seeing(io.perception()));
        },
        Recorder.NONE,
        new TickMetrics());
  }

  @Override
  public long nanos() {
    return simulated == null ? 0 : simulated.clock().nanos();
  }

  @Override
  public void waitUntil(long deadline) {
    while (simulated != null && nanos() < deadline && !latch.isStopped()) {
      simulated.clock().waitUntil(Math.min(deadline, nanos() + LOOK_NANOS));
      simulated.sensors().read(state);
      observer.accept(nanos());
    }
  }

  @Override
  public Clock clock() {
    return this;
  }

  @Override
  public StopLatch latch() {
    return latch;
  }

  @Override
  public void everyMillisecond(LongConsumer action) {
    observer = action;
  }

  @Override
  public Transform pose() {
    return new Transform(state[0], state[1], state[2]);
  }

  @Override
  public boolean isPowered() {
    return !latch.isStopped();
  }
}
