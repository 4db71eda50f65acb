package sidestep.app.internal.realtime;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.hardware.Devices;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Operator;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.RobotIo;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.sim.PacedClock;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.guard.Watchdog;
import sidestep.controller.internal.navigation.navigator.Result;

/** A run in real time: the watchdog and the control thread, started and stopped. */
public final class LiveRun {
  private static final int RING_ROWS = 2048;
  private static final long DRAIN_MILLIS = 50;
  private static final long FROZEN_PATIENCE_NANOS = 500_000_000;

  private final Mission mission;
  private final Optional<Devices> devices;
  private final Runnable arm;
  private final StopLatch latch;
  private final RowRing ring;
  private final TickMetrics metrics = new TickMetrics();
  private final PerceptionThread lidar = new PerceptionThread();
  private Operator operator = Operator.NONE;
  private Recorder log = Recorder.NONE;
  private Runnable beginning = () -> {};
  private volatile BooleanSupplier blocked = () -> false;
  private @Nullable Timings timings;

  /** {@code arm} runs when all is ready, just before the first tick. */
  public LiveRun(Mission mission, Devices devices, Runnable arm) {
    this(mission, Optional.of(devices), devices.latch(), arm);
  }

  /** On a simulated robot, at its true rate. */
  public LiveRun(Mission mission, StopLatch latch) {
    this(mission, Optional.empty(), latch, () -> {});
  }

  private LiveRun(Mission mission, Optional<Devices> devices, StopLatch latch, Runnable arm) {
    this.arm = arm;
    this.mission = mission;
    this.devices = devices;
    this.latch = latch;
    ring = new RowRing(RING_ROWS, Row.of(mission.scenario().model()).width());
  }

  /**
   * Returns when the devices have been stopped and closed. The recorder is called on this thread.
   */
  public Result run(Recorder recorder) {
    try (Replanner replanner = new Replanner(operator, mission.scenario().course(), latch);
        lidar) {
      blocked = replanner::findsNoWay;
      return run(recorder, io -> lidar.serving(io).operatedBy(replanner));
    }
  }

  /** What holds the robot up for now, if anything does. Any thread but the control thread. */
  public Optional<String> obstruction() {
    return Optional.of(
            "something covers its goal, or blocks every way there; it waits for that to clear")
        .filter(unused -> blocked.getAsBoolean());
  }

  /** One for each device; none for a simulated robot. */
  public List<Exchange> exchanges() {
    return devices.stream().flatMap(open -> open.drivers().stream()).map(Driver::exchange).toList();
  }

  /** Call it before the run. */
  public void obey(Operator other) {
    operator = other;
  }

  /** Call it before the run. This recorder is called on the control thread, and must be a ring. */
  public void logTo(Recorder ring) {
    log = ring;
  }

  /** Call it before the run. The action runs on the control thread, as the first tick is due. */
  public void atFirstTick(Runnable action) {
    beginning = action;
  }

  /** Runs on the devices, letting the caller wrap their I/O to inject faults. */
  Result run(Recorder recorder, UnaryOperator<RobotIo> change) {
    ControlLoop loop;
    try {
      Recorder rows = ring.and(log);
      loop =
          devices
              .map(
                  open ->
                      mission.drive(
                          change.apply(
                              mission.io(
                                  open, Clock.REAL, mission.scenario().starts().onDevices())),
                          rows,
                          metrics))
              .orElseGet(
                  () ->
                      mission.simulate(
                          mission.scenario().starts().single(),
                          latch,
                          io -> change.apply(PacedClock.around(io)),
                          rows,
                          metrics));
      ControlThread control =
          new ControlThread(
              mission.scenario().realTime(),
              latch,
              () -> {
                beginning.run();
                loop.run();
              });
      devices.ifPresent(Devices::start);
      arm.run();
      Watchdog watchdog = Watchdog.start(loop.guard(), latch, mission.watchdogNanos());
      try (watchdog) {
        control.start();
        follow(control, devices.map(Devices::areReady).orElse(true) ? recorder : Recorder.NONE);
      }
      timings = control.timings(metrics, loop.result().missedTicks());
    } finally {
      devices.ifPresent(Devices::close);
    }
    return loop.result();
  }

  /** Drains the ring until the control thread ends, or stays frozen after the stop. */
  private void follow(ControlThread control, Recorder recorder) {
    long patienceNanos = mission.scenario().control().periodNanos() + FROZEN_PATIENCE_NANOS;
    long runningNanos = System.nanoTime();
    try {
      while (control.runsAfter(DRAIN_MILLIS) && System.nanoTime() - runningNanos < patienceNanos) {
        ring.drainTo(recorder);
        runningNanos = latch.isStopped() ? runningNanos : System.nanoTime();
      }
    } catch (InterruptedException e) {
      latch.stop();
      Thread.currentThread().interrupt();
    }
    ring.drainTo(recorder);
  }

  /** Once it has run. */
  public Timings timings() {
    return requireNonNull(timings);
  }

  /** The share of one core that working through scans took; empty with no lidar. */
  public OptionalDouble lidarShare() {
    return lidar.share();
  }

  /** Rows that the recorder was too slow to take. */
  public long droppedRows() {
    return ring.dropped();
  }
}
