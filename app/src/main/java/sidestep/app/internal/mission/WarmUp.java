package sidestep.app.internal.mission;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.device.Stopwatch;

/** Runs the loop ahead of time, so that the first ticks that count run as compiled code. */
public final class WarmUp {
  private static final long LONGEST_MILLIS = 1000;

  /** When the JIT has finished nothing for this long, it is taken to be done. */
  private static final long QUIET_MILLIS = 120;

  private WarmUp() {}

  /** The law, on a simulated robot. */
  public static void law(Mission mission, double[] start) {
    CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
    Stopwatch sinceStart = new Stopwatch();
    Stopwatch sinceCompiled = new Stopwatch();
    sinceStart.mark(System.nanoTime());
    TickMetrics unused = new TickMetrics();
    Mission rehearsal = mission.rehearsal();
    ControlLoop loop = null;
    for (long compiled = -1; jit != null; ) {
      long now = System.nanoTime();
      if (compiled != jit.getTotalCompilationTime()) {
        compiled = jit.getTotalCompilationTime();
        sinceCompiled.mark(now);
      }
      if (sinceStart.hasRun(now, LONGEST_MILLIS) || sinceCompiled.hasRun(now, QUIET_MILLIS)) {
        return;
      }
      if (loop == null || !loop.tick()) {
        loop = rehearsal.simulate(start, new StopLatch(), Recorder.NONE, unused);
      }
    }
  }
}
