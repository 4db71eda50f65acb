package sidestep.app.internal.command;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sidestep.app.internal.loop.LiveRun;
import sidestep.app.internal.loop.Mission;
import sidestep.app.internal.loop.Outcome;
import sidestep.app.internal.loop.Result;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.output.Outputs;
import sidestep.app.internal.output.StatusLine;
import sidestep.app.internal.output.Summary;
import sidestep.app.internal.scenario.DriveSetup;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.Drive;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.controller.internal.kernel.Formula;
import sidestep.controller.internal.model.Goal;
import sidestep.controller.internal.model.Pose;

/** {@code sidestep run}. */
@Command(name = "run", description = "Run the closed loop in real time on the robot's devices.")
final class RunCommand implements Callable<Integer> {
  private static final double EMULATED_LAG_SECONDS = 0.12;

  @Mixin final ScenarioOptions options = new ScenarioOptions();
  @Mixin final OutputOptions outputOptions = new OutputOptions();

  @Option(
      names = "--emulate",
      description = "Put an emulator behind each device's real driver. No robot is needed.")
  boolean emulate;

  private final Console console;

  RunCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    Scenario scenario = options.load().withTask();
    DriveSetup setup = scenario.drive();
    double[] start = scenario.starts().single();
    WheeledBody body =
        new WheeledBody(
            setup.wheels().trackWidth(), scenario.wheelLag().orElse(EMULATED_LAG_SECONDS), start);
    Result result;
    JsonObject json;
    List<String> words;
    try (Outputs outputs = outputOptions.reserve(scenario, options.files, 1);
        StatusLine status = new StatusLine(scenario, console.live())) {
      status.show("Warming up...");
      Mission mission = Mission.of(scenario);
      mission.warmUp(start);
      StopLatch latch = console.interruption().newLatch();
      Drive drive = emulate ? setup.emulate(body, System::nanoTime, latch) : setup.open(latch);
      status.show("Waiting for " + drive.name() + "...");
      LiveRun run = new LiveRun(mission, drive, latch);
      result = run.run(outputs.observer(0, () -> {}).rows().and(status));

      json = Json.run(scenario, result, run.computeNanos());
      words = new ArrayList<>(new Summary(scenario).run(result, run.computeNanos()));
      count(
          json,
          words,
          "missed_ticks",
          result.missedTicks(),
          "Ticks missed because the computer was busy");
      count(json, words, "bad_frames", drive.glitches(), "Garbled sensor frames that were skipped");
      count(
          json,
          words,
          "dropped_rows",
          run.droppedRows(),
          "Rows of output lost to a slow disk or terminal");
      if (emulate) {
        addTruth(json, words, scenario, body.pose(), result.seconds());
      }
      outputs.report(options.title(), words, List.of(result));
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
      JsonObject json, List<String> words, Scenario scenario, double[] pose, double seconds) {
    json.add("true_state", Json.state(scenario.model(), Arrays.stream(pose).boxed().toList()));
    Goal goal = scenario.task().goal();
    Pose states = scenario.robot().pose();
    double[] miss =
        Formula.compile(
                scenario.model().states(),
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
