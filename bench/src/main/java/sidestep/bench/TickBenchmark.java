package sidestep.bench;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Mission;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bench.example.Checkout;
import sidestep.bridge.internal.device.StopLatch;

/** One whole tick of a simulated Roomba that chases a moving goal, and so never rests. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class TickBenchmark {
  private final ControlLoop loop = endlessLoop();

  private static ControlLoop endlessLoop() {
    List<String> chase =
        List.of("goal.x=sin(t / 5)", "goal.y=sin(t / 2.5) / 2", "arrival.timeout=168 h");
    Scenario scenario = Scenario.load(List.of(Checkout.example("roomba.toml")), chase);
    return Mission.of(scenario)
        .simulate(
            scenario.starts().single(), new StopLatch(), Recorder.NONE, Mission.newHistogram());
  }

  /**
   * JMH allocates a few kilobytes a second itself. Its rate here is what to compare a tick's with.
   */
  @Benchmark
  public void nothing() {}

  @Benchmark
  public void tick() {
    if (!loop.tick()) {
      throw new IllegalStateException("the run ended; measure for a shorter time");
    }
  }
}
