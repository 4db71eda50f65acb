package sidestep.app.internal.loop;

/** Real time, with a simulation kept in step with it from the first wait on. */
final class PacedClock implements Clock {
  private final Clock simulated;
  private boolean started;
  private long origin;

  private PacedClock(Clock simulated) {
    this.simulated = simulated;
  }

  static Rig around(Rig rig) {
    PacedClock clock = new PacedClock(rig.clock());
    return new Rig(
        clock,
        readings -> clock.origin + rig.sensors().read(readings),
        rig.channels(),
        rig.estimator(),
        rig.motors(),
        rig.latch(),
        rig.operator());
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
