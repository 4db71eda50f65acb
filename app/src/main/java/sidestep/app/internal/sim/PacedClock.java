package sidestep.app.internal.sim;

import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.loop.RobotIo;

/** Real time, with a simulation kept in step with it from the first wait on. */
public final class PacedClock implements Clock {
  private final Clock simulated;
  private boolean started;
  private long origin;

  private PacedClock(Clock simulated) {
    this.simulated = simulated;
  }

  public static RobotIo around(RobotIo io) {
    PacedClock clock = new PacedClock(io.clock());
    return new RobotIo(
        clock,
        readings -> clock.origin + io.sensors().read(readings),
        io.channels(),
        io.estimator(),
        io.motors(),
        io.latch(),
        io.operator(),
        io.perception());
  }

  @Override
  public long nanos() {
    return REAL.nanos();
  }

  @Override
  public void waitUntil(long deadline) {
    origin = started ? origin : deadline;
    started = true;
    REAL.waitUntil(deadline);
    simulated.waitUntil(nanos() - origin);
  }
}
