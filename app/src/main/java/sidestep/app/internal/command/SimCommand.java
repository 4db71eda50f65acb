package sidestep.app.internal.command;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.mission.Trials;
import sidestep.app.internal.mission.WarmUp;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.output.EmulatedTruth;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.output.LatencyReport;
import sidestep.app.internal.output.Outputs;
import sidestep.app.internal.output.Results;
import sidestep.app.internal.output.StatusLine;
import sidestep.app.internal.output.Summary;
import sidestep.app.internal.realtime.LiveRun;
import sidestep.app.internal.realtime.Timings;
import sidestep.app.internal.scenario.Preflight;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.scenario.Starts;
import sidestep.app.internal.settings.BadInput;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.navigation.navigator.Result;

/** {@code sidestep sim}. */
@Command(name = "sim", description = "Run the closed loop in simulated time. No device is opened.")
final class SimCommand implements Callable<Integer> {
  private static final int MAX_THREADS = 256;
  private static final int BAR_WIDTH = 70;

  @Mixin final ScenarioOptions options = new ScenarioOptions();
  @Mixin final OutputOptions outputOptions = new OutputOptions();
  @Mixin final SessionOptions sessionOptions = new SessionOptions();

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Run N trials from random starts in [trials].")
  @Nullable Integer trials;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "Seed of the random starts (default: 1).")
  long seed = 1;

  @Option(
      names = "--starts",
      paramLabel = "CSV",
      description = "Run a trial from each row of a file whose header names states.")
  @Nullable Path startsFile;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads for trials (default: one a core). Results do not depend on it.")
  int threads = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());

  @Option(
      names = "--emulate",
      description =
          "Put an emulator behind each device's real driver, as run --emulate does. A [sim] key"
              + " that needs the devices implies it.")
  boolean emulate;

  private final Console console;

  SimCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (threads < 1 || threads > MAX_THREADS) {
      throw new BadInput("--threads " + threads + ": give 1 to " + MAX_THREADS);
    }
    boolean single = trials == null && startsFile == null;
    if (!single && sessionOptions.areGiven()) {
      throw new BadInput(
          "--log, --serve, --explore and --save-map are for one run; leave out --trials and"
              + " --starts, and give the start with --set start.x=…");
    }
    Scenario scenario = options.loadTask(sessionOptions);
    if (!single && scenario.jobs().giveJob()) {
      throw new BadInput(
          "a route with a place, a wait or a repeat, [cover] and [charger] are for one run; leave"
              + " out --trials and --starts");
    }
    emulate = Preflight.emulates(scenario, emulate);
    if (single && emulate) {
      return emulateOnce(scenario);
    }

    List<double[]> starts = starts(scenario.starts());
    List<Path> taken =
        sessionOptions.check(
            scenario,
            Stream.concat(options.files.stream(), Stream.ofNullable(startsFile)).toList());
    Ending ending;
    try (Outputs outputs = outputOptions.reserve(scenario, taken, starts.size(), emulate);
        StatusLine line = new StatusLine(scenario, console.live())) {
      Mission mission = Mission.of(scenario);
      // One run in simulated time has no deadline, and is often over sooner than a warm-up.
      if (!single || sessionOptions.serve != null) {
        WarmUp.law(mission, starts.get(0), sessionOptions.serve != null);
      }
      ending = single ? runOnce(mission, outputs, line) : runTrials(mission, starts, outputs, line);
      outputs.report(options.title(), ending.words(), ending.results());
    }
    options.print(console, ending.json(), ending.words());
    return Math.max(
        Results.exitStatus(ending.results()), ending.results().size() < starts.size() ? 1 : 0);
  }

  private int emulateOnce(Scenario scenario) {
    DeviceRun run = new DeviceRun(console, options, outputOptions, sessionOptions, scenario);
    if (sessionOptions.serve == null) {
      return run.inSimulatedTime();
    }
    BoardOptions board = new BoardOptions();
    board.emulate = true;
    return run.inRealTime(board);
  }

  private record Ending(List<Result> results, JsonObject json, List<String> words) {}

  private Ending runOnce(Mission mission, Outputs outputs, StatusLine line) {
    Scenario scenario = mission.scenario();
    StopLatch latch = console.interruption().newLatch();
    try (Session session = new Session(console, sessionOptions, mission, false, latch)) {
      session.open(options.title(), outputs, Optional::empty);
      Recorder rows = outputs.observer(0, () -> {}).rows();
      Result result;
      TickMetrics metrics = new TickMetrics();
      Optional<Timings> timings = Optional.empty();
      if (sessionOptions.serve != null) {
        LiveRun run = new LiveRun(session.mission(), latch);
        result = session.follow(run, rows, line);
        timings = Optional.of(run.timings());
        metrics = run.timings().metrics();
      } else {
        ControlLoop loop =
            session
                .mission()
                .simulate(
                    scenario.starts().single(),
                    latch,
                    session::obeying,
                    rows.and(session.patientRows()),
                    metrics);
        loop.run();
        result = loop.result();
      }
      JsonObject json = Json.run(scenario, result, metrics.compute());
      timings.ifPresent(kept -> LatencyReport.addTo(json, kept));
      List<String> words = new ArrayList<>(new Summary(scenario).run(result, metrics.compute()));
      if (timings.isEmpty() && metrics.compute().getTotalCount() > 0) {
        words.add("That includes Java's warming up, which `sidestep latency` leaves out.");
      }
      session.finish(result, json, words);
      return new Ending(List.of(result), json, words);
    }
  }

  private Ending runTrials(
      Mission mission, List<double[]> starts, Outputs outputs, StatusLine line) {
    Trials runner = new Trials(mission, console.interruption(), emulate);
    try (ProgressBar bar = progressBar(starts.size(), line)) {
      List<Result> results =
          runner.run(starts, threads, trial -> outputs.observer(trial, bar::step));
      Histogram compute = runner.computeNanos();
      JsonObject json = Json.trials(mission.scenario(), results, compute);
      List<String> words =
          new ArrayList<>(new Summary(mission.scenario()).trials(results, compute));
      new EmulatedTruth(mission.scenario()).addTo(json, words, runner.truths());
      return new Ending(results, json, words);
    }
  }

  private List<double[]> starts(Starts starts) {
    if (trials == null) {
      return startsFile == null
          ? List.of(starts.simulated())
          : starts.fromCsv(startsFile, options::note);
    }
    if (startsFile != null) {
      throw new BadInput("--trials and --starts both say where trials begin; give one of them");
    }
    if (trials < 1 || trials > Starts.MAX_TRIALS) {
      throw new BadInput("--trials " + trials + ": give 1 to " + Starts.MAX_TRIALS);
    }
    return starts.random(trials, seed);
  }

  private static ProgressBar progressBar(int count, StatusLine line) {
    return new ProgressBarBuilder()
        .setTaskName("trials")
        .setInitialMax(count)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(100)
        .setConsumer(
            new DelegatingProgressBarConsumer(count > 1 ? line::show : text -> {}, BAR_WIDTH))
        .build();
  }
}
