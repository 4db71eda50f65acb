package sidestep.app.internal.command;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import sidestep.app.internal.deadman.Lifeline;
import sidestep.app.internal.loop.Devices;
import sidestep.app.internal.loop.LiveRun;
import sidestep.app.internal.loop.Mission;
import sidestep.app.internal.loop.Outcome;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Result;
import sidestep.app.internal.loop.WarmUp;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.output.LatencyReport;
import sidestep.app.internal.output.Outputs;
import sidestep.app.internal.output.StatusLine;
import sidestep.app.internal.output.Summary;
import sidestep.app.internal.scenario.Hardware;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.controller.internal.expression.Vectors;
import sidestep.controller.internal.kernel.Formula;
import sidestep.controller.internal.model.Goal;
import sidestep.controller.internal.model.Pose;

/** {@code sidestep run}. */
@Command(name = "run", description = "Run the closed loop in real time on the robot's devices.")
final class RunCommand implements Callable<Integer> {

  @Mixin final ScenarioOptions options = new ScenarioOptions();
  @Mixin final OutputOptions outputOptions = new OutputOptions();

  @Mixin final BoardOptions boardOptions = new BoardOptions();

  private final Console console;

  RunCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    Scenario scenario = options.load().withTask();
    Hardware hardware = scenario.hardware();
    double[] start = scenario.starts().single();
    BoardOptions.Setting setting = boardOptions.open(hardware, start);
    StopLatch latch = console.interruption().newLatch();
    Optional<Lifeline> lifeline = boardOptions.lifeline(scenario, latch);
    Result result;
    JsonObject json;
    List<String> words;
    try (Outputs outputs = outputOptions.reserve(scenario, options.files, 1);
        StatusLine status = new StatusLine(scenario, console.live())) {
      status.show("Warming up...");
      Mission mission = Mission.of(scenario);
      WarmUp.law(mission, start);
      Devices devices = new Devices(setting.board(), hardware.fittings(), latch);
      status.show("Waiting for the devices...");
      LiveRun run = new LiveRun(mission, devices, () -> lifeline.ifPresent(Lifeline::arm));
      Recorder rows =
          outputs.observer(0, () -> {}).rows().and(console.interactive() ? status : Recorder.NONE);
      result = BoardOptions.moving(devices, lifeline, () -> run.run(rows));

      Histogram compute = run.timings().meters().compute();
      json = Json.run(scenario, result, compute);
      LatencyReport.addTo(json, run.timings());
      words = new ArrayList<>(new Summary(scenario).run(result, compute));
      count(
          json,
          words,
          "missed_ticks",
          result.missedTicks(),
          "Ticks missed because the computer was busy");
      count(
          json, words, "bad_frames", devices.glitches(), "Garbled sensor frames that were skipped");
      count(
          json,
          words,
          "dropped_rows",
          run.droppedRows(),
          "Rows of output lost to a slow disk or terminal");
      if (setting.body().isPresent() && scenario.robot().isBuiltIn()) {
        addTruth(json, words, scenario, setting.body().get().motion(), result.seconds());
      }
      outputs.report(options.title(), words, List.of(result));
    } finally {
      lifeline.ifPresent(Lifeline::close);
    }
    options.print(console, json, words);
    if (options.json && result.outcome() == Outcome.FAULT) {
      console.err().println(result.reason());
    }
    return result.outcome().exitStatus();
  }

  private static void count(
      JsonObject json, List<String> words, String key, long count, String what) {
    json.addProperty(key, count);
    if (count > 0) {
      words.add(what + ": " + count + ".");
    }
  }

  private static void addTruth(
      JsonObject json, List<String> words, Scenario scenario, Body.Motion motion, double seconds) {
    Goal goal = scenario.task().goal();
    Pose states = scenario.robot().pose();
    Rotation q = motion.attitude();
    double[] pose =
        DoubleStream.concat(
                IntStream.range(0, states.position().size()).mapToDouble(motion.position()::get),
                states.hasQuaternion()
                    ? DoubleStream.of(q.w(), q.v().x(), q.v().y(), q.v().z())
                    : DoubleStream.of(q.heading()))
            .toArray();
    // Every built-in model has its pose first.
    json.add("true_state", Json.state(scenario.model(), Arrays.stream(pose).boxed().toList()));
    double[] miss =
        Formula.compile(
                Vectors.concat(states.position(), states.attitude()),
                List.of(),
                List.of(goal.distance(states), goal.angle(states)))
            .get()
            .at(seconds, pose);
    if (!goal.targets().isEmpty()) {
      words.add(
          1,
          "The emulated robot is truly " + new Summary(scenario).offGoal(miss[0], miss[1]) + ".");
    }
  }
}
