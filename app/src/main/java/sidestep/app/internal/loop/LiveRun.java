package sidestep.app.internal.loop;

import java.util.function.UnaryOperator;
import org.HdrHistogram.Histogram;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.guard.Watchdog;

/** A run in real time: the watchdog and the control thread, started and stopped. */
public final class LiveRun {
  private static final int RING_ROWS = 8192;
  private static final long DRAIN_MILLIS = 100;
  private static final long FROZEN_PATIENCE_NANOS = 500_000_000;

  private final Mission mission;
  private final Devices devices;
  private final StopLatch latch;
  private final RowRing ring;
  private final Histogram computeNanos = Mission.newHistogram();

  public LiveRun(Mission mission, Devices devices) {
    this.mission = mission;
    this.devices = devices;
    latch = devices.latch();
    ring = new RowRing(RING_ROWS, Row.of(mission.scenario().model()).width());
  }

  /**
   * Returns when the devices have been stopped and closed. The recorder is called on this thread.
   */
  public Result run(Recorder recorder) {
    return run(recorder, UnaryOperator.identity());
  }

  /** The same, with the rig passed through a function first. */
  Result run(Recorder recorder, UnaryOperator<Rig> change) {
    ControlLoop loop;
    try (devices) {
      loop = mission.drive(change.apply(mission.rig(devices, Clock.REAL)), ring, computeNanos);
      devices.start();
      long periodNanos = mission.scenario().control().periodNanos();
      Watchdog watchdog = Watchdog.start(loop.guard(), latch, mission.watchdogNanos());
      try (watchdog) {
        follow(
            startControlThread(loop),
            periodNanos + FROZEN_PATIENCE_NANOS,
            devices.areReady() ? recorder : Recorder.NONE);
      }
    }
    return loop.result();
  }

  private Thread startControlThread(ControlLoop loop) {
    Thread thread = new Thread(loop::run, "sidestep-control");
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((dead, e) -> latch.trip("the controller failed: " + e));
    thread.start();
    return thread;
  }

  /** Drains the ring until the control thread ends, or stays frozen after the stop. */
  private void follow(Thread control, long patienceNanos, Recorder recorder) {
    long runningNanos = System.nanoTime();
    try {
      while (control.isAlive() && System.nanoTime() - runningNanos < patienceNanos) {
        control.join(DRAIN_MILLIS);
        ring.drainTo(recorder);
        runningNanos = latch.isStopped() ? runningNanos : System.nanoTime();
      }
    } catch (InterruptedException e) {
      latch.stop();
      Thread.currentThread().interrupt();
    }
    ring.drainTo(recorder);
  }

  public Histogram computeNanos() {
    return computeNanos;
  }

  /** Rows that the recorder was too slow to take. */
  public long droppedRows() {
    return ring.dropped();
  }
}
