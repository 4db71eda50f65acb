package sidestep.app.internal.command;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sidestep.app.internal.hardware.Devices;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.mission.WarmUp;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.output.LatencyReport;
import sidestep.app.internal.realtime.LiveRun;
import sidestep.app.internal.realtime.Mailbox;
import sidestep.app.internal.realtime.Patrol;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Value;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.EmulatedBoard;

/** {@code sidestep latency}. */
@Command(
    name = "latency",
    description =
        "Measure whether this computer keeps up with the robot. No device is opened, and nothing"
            + " moves.")
final class LatencyCommand implements Callable<Integer> {
  private static final double LONGEST_SECONDS = 24 * 3600;

  @Mixin final ScenarioOptions options = new ScenarioOptions();

  @Option(names = "--seconds", paramLabel = "S", description = "How long to measure (default: 10).")
  double seconds = 10;

  private final Console console;

  LatencyCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (!(seconds >= 1 && seconds <= LONGEST_SECONDS)) {
      throw new BadInput(
          "--seconds " + Value.plain(seconds) + ": give 1 to " + Value.plain(LONGEST_SECONDS));
    }
    Scenario given = options.load();
    boolean patrols =
        given.robot().vehicle().derivesCost()
            && (given.lidar().isPresent() || given.task().map().isPresent())
            && given.settings().table("cost").isEmpty()
            && !given.task().goal().moves();
    Scenario scenario = patrols ? served(given) : endless(given);
    StopLatch latch = console.interruption().newLatch();
    LiveRun run = prepare(Mission.of(scenario), latch);
    console.live().println("Measuring for " + Value.plain(seconds) + " s...");
    run.run(patrols ? patrol(scenario, run, latch) : Recorder.NONE);
    LatencyReport report = new LatencyReport(run.timings(), scenario.control().timing().period());
    JsonObject json = report.json();
    List<String> words = new ArrayList<>(report.words());
    run.lidarShare()
        .ifPresent(
            share -> {
              json.addProperty("lidar_core_share", share);
              words.add(
                  words.size() - 1,
                  String.format(
                      Locale.ROOT, "The lidar's thread took %.0f%% of a core.", 100 * share));
            });
    options.print(console, json, words);
    String fault = latch.fault();
    if (fault != null) {
      console.err().println("It ended early: " + fault + ".");
    }
    return report.keepsUp() && fault == null ? 0 : 1;
  }

  /** The task goes on for the whole time, and a robot's file alone is given one. */
  private Scenario endless(Scenario given) {
    List<String> overrides =
        new ArrayList<>(
            List.of(
                "arrival.when=t < 0",
                "arrival.timeout=" + seconds,
                "arrival.patience=" + 2 * seconds));
    if (given.robot().vehicle().derivesCost() && given.task().goal().targets().isEmpty()) {
      overrides.addAll(List.of("goal.x=sin(t / 4) / 2", "goal.y=sin(t / 2) / 4"));
    }
    return given.with(overrides);
  }

  /** Nobody is there to re-arm the robot, so it is spared what {@code [sim]} hides in its way. */
  private static Scenario served(Scenario given) {
    return Scenario.of(
        Settings.overridden(
            given.settings().without(List.of("sim")), List.of("safety.on_stop=exit")),
        true);
  }

  private Recorder patrol(Scenario scenario, LiveRun run, StopLatch latch) {
    Mailbox mailbox = new Mailbox(scenario.robot());
    run.obey(mailbox);
    return new Patrol(scenario, mailbox)
        .and(
            row -> {
              if (row[Row.TIME] >= seconds) {
                latch.stop();
              }
            });
  }

  /** Warms up as {@code run} does. */
  private static LiveRun prepare(Mission mission, StopLatch latch) {
    Scenario scenario = mission.scenario();
    double[] start = scenario.starts().rehearsed();
    try (WarmUp warmUp = WarmUp.forDevices(mission, start, latch)) {
      warmUp.await();
    }
    if (!scenario.canBeEmulated()) {
      return new LiveRun(mission, latch);
    }
    EmulatedBoard board = new EmulatedBoard(System::nanoTime);
    scenario.hardware().emulate(board, start);
    return new LiveRun(mission, new Devices(board, scenario.hardware().specs(), latch), () -> {});
  }
}
