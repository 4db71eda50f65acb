package sidestep.bench.speed;

import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.RobotIo;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bench.example.Checkout;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.guard.Guard;
import sidestep.controller.internal.perception.reckoning.Estimator;

/** The submarine's estimator and guard, on the readings and commands of an emulated run. */
public class SensingBenchmark extends Measured {
  private static final long PERIOD_NANOS = 50_000_000;

  private final List<double[]> readings = new ArrayList<>();
  private final List<double[]> commands = new ArrayList<>();
  private final Estimator estimator;
  private final Guard guard;
  private final double[] state;
  private long ticks;

  public SensingBenchmark() {
    Scenario scenario =
        Scenario.load(
            List.of(Checkout.example("submarine.toml")),
            List.of("goal.x=sin(t / 3)", "goal.y=sin(t / 2)", "arrival.timeout=20"));
    state = scenario.starts().single();
    estimator = scenario.hardware().newEstimator(state, reason -> {});
    Mission mission = Mission.of(scenario);
    EmulatedRobot robot =
        new EmulatedRobot(scenario.hardware(), state, (board, body) -> {}).ready();
    RobotIo io = mission.io(robot.devices(), robot, mission.scenario().starts().single());
    Estimator recording =
        (values, command, seconds, estimate) -> {
          readings.add(values.clone());
          commands.add(command.clone());
          io.estimator().update(values, command, seconds, estimate);
        };
    mission
        .drive(
            new RobotIo(robot, io.sensors(), io.channels(), recording, io.motors(), io.latch()),
            Recorder.NONE,
            new TickMetrics())
        .run();
    guard =
        new Guard(mission.limits(true), new Exchange(0, commands.get(0).length), new StopLatch());
  }

  @Benchmark
  public void estimator() {
    int at = (int) (ticks++ % readings.size());
    estimator.update(
        readings.get(at), commands.get(at), (double) ticks * PERIOD_NANOS / 1e9, state);
  }

  @Benchmark
  public void guard() {
    guard.apply(
        commands.get((int) (ticks++ % commands.size())),
        ticks * PERIOD_NANOS,
        ticks * PERIOD_NANOS);
  }
}
