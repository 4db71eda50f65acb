package sidestep.app.internal.mission;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.device.Stopwatch;

/** Runs the loop ahead of time, so that the first ticks that count run as compiled code. */
public final class WarmUp implements AutoCloseable {
  private static final long LONGEST_MILLIS = 1000;

  /** A lidar's scans take most of the time, and leave less for the ticks. */
  private static final long LONGEST_WITH_LIDAR_MILLIS = 3000;

  /**
   * HotSpot compiles a method after 200 calls. By this tick that has happened even to those that
   * only some ticks call; optimising them further can go on while the robot moves.
   */
  private static final int TICKS_ON_DEVICES = 400;

  private final Mission rehearsal;
  private final double[] start;
  private final TickMetrics unused = new TickMetrics();
  private CompletableFuture<Void> done = CompletableFuture.completedFuture(null);
  private volatile boolean closed;

  private WarmUp(Mission rehearsal, double[] start) {
    this.rehearsal = rehearsal;
    this.start = start;
  }

  /** The law, on a simulated robot, until it is as fast as it will get. */
  public static void law(Mission mission, double[] start, boolean inRealTime) {
    WarmUp warmUp = new WarmUp(mission.rehearsal(inRealTime), start);
    warmUp.rehearse(warmUp::simulated, Integer.MAX_VALUE, LONGEST_MILLIS, () -> false);
  }

  /**
   * Begins to warm up the whole tick of a run on devices, on a thread and emulators of its own.
   * Stopping the latch cuts it short.
   */
  public static WarmUp forDevices(Mission mission, double[] start, StopLatch latch) {
    WarmUp warmUp = new WarmUp(mission.rehearsal(true), start);
    long millis =
        mission.scenario().lidar().isPresent() ? LONGEST_WITH_LIDAR_MILLIS : LONGEST_MILLIS;
    warmUp.done =
        CompletableFuture.runAsync(
            () ->
                warmUp.rehearse(
                    warmUp::emulated,
                    TICKS_ON_DEVICES,
                    millis,
                    () -> warmUp.closed || latch.isStopped()),
            work -> new Thread(work, "sidestep-warm-up").start());
    return warmUp;
  }

  /** Returns when it is over. */
  public void await() {
    done.join();
  }

  private void rehearse(
      Supplier<ControlLoop> loops, int mostTicks, long longestMillis, BooleanSupplier unwanted) {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    if (jit == null) {
      return;
    }
    WarmUpLimits limits = WarmUpLimits.forThisJava(mostTicks, longestMillis);
    Stopwatch sinceStart = new Stopwatch();
    Stopwatch sinceCompiled = new Stopwatch();
    sinceStart.mark(System.nanoTime());
    sinceCompiled.mark(System.nanoTime());
    ControlLoop loop = null;
    long compiled = 0;
    for (int tick = 0; tick < limits.mostTicks() && !unwanted.getAsBoolean(); tick++) {
      long now = System.nanoTime();
      if (jit.getTotalCompilationTime() - compiled >= limits.busyMillis()) {
        compiled = jit.getTotalCompilationTime();
        sinceCompiled.mark(now);
      }
      boolean idle = tick >= limits.leastTicks() && sinceCompiled.hasRun(now, limits.idleMillis());
      if (idle || sinceStart.hasRun(now, limits.millis())) {
        return;
      }
      if (loop == null) {
        loop = loops.get();
      } else if (!loop.tick()) {
        // Emulators that end a run at once would leave the law cold.
        loop = loop.result().reason().isEmpty() ? loops.get() : simulated();
      }
    }
  }

  private ControlLoop simulated() {
    return rehearsal.simulate(start, new StopLatch(), Recorder.NONE, unused);
  }

  private ControlLoop emulated() {
    Scenario scenario = rehearsal.scenario();
    if (!scenario.canBeEmulated()
        || (scenario.hardware().isConnected() && scenario.hardware().axle().isPresent())) {
      return simulated();
    }
    EmulatedRobot robot =
        new EmulatedRobot(
                scenario.hardware(), rehearsal.world().aroundEmulated(start), new StopLatch())
            .ready();
    return rehearsal.drive(
        rehearsal.io(robot.devices(), robot, start), start, Recorder.NONE, unused);
  }

  @Override
  public void close() {
    closed = true;
  }
}
