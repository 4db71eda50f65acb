package sidestep.app.internal.loop;

import java.util.concurrent.atomic.AtomicLong;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.StopLatch;

/** Ticks a simulated robot at its true rate, for timing a scenario that has no devices. */
public final class PacedRun {
  private PacedRun() {}

  /** Ticks the loop on absolute deadlines until it ends. */
  public static Timings run(Mission mission, StopLatch latch) throws InterruptedException {
    Meters meters = new Meters();
    Meters simulated = new Meters();
    Scenario scenario = mission.scenario();
    ControlLoop loop =
        mission.simulate(scenario.starts().single(), latch, Recorder.NONE, simulated);
    long period = scenario.control().periodNanos();
    AtomicLong missed = new AtomicLong();
    ControlThread thread =
        new ControlThread(
            scenario.realTime(),
            latch,
            () -> {
              long due = System.nanoTime();
              for (boolean more = true; more; due += period) {
                Clock.REAL.waitUntil(due);
                long woke = System.nanoTime();
                meters.woke(woke - due, period);
                long skipped = (woke - due) / period;
                missed.addAndGet(skipped);
                due += skipped * period;
                more = loop.tick();
                meters.commanded(System.nanoTime() - woke);
              }
            });
    thread.start();
    boolean running = true;
    while (running) {
      running = thread.runsAfter(100);
    }
    meters.compute().add(simulated.compute());
    return thread.timings(meters, missed.get());
  }
}
