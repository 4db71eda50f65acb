package sidestep.app.internal.command;

import java.nio.file.Path;
import java.util.List;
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
import sidestep.app.internal.loop.Mission;
import sidestep.app.internal.loop.Result;
import sidestep.app.internal.loop.Trials;
import sidestep.app.internal.loop.WarmUp;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.output.Outputs;
import sidestep.app.internal.output.Results;
import sidestep.app.internal.output.StatusLine;
import sidestep.app.internal.output.Summary;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.scenario.Starts;
import sidestep.app.internal.settings.BadInput;

/** {@code sidestep sim}. */
@Command(name = "sim", description = "Run the closed loop in simulated time. No device is opened.")
final class SimCommand implements Callable<Integer> {
  private static final int MAX_THREADS = 256;
  private static final int BAR_WIDTH = 70;

  @Mixin final ScenarioOptions options = new ScenarioOptions();
  @Mixin final OutputOptions outputOptions = new OutputOptions();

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

  private final Console console;

  SimCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (threads < 1 || threads > MAX_THREADS) {
      throw new BadInput("--threads " + threads + ": give 1 to " + MAX_THREADS);
    }
    Scenario scenario = options.load().withTask();
    List<double[]> starts = starts(scenario.starts());
    List<Path> inputs =
        Stream.concat(options.files.stream(), Stream.ofNullable(startsFile)).toList();
    boolean single = trials == null && startsFile == null;
    List<Result> results;
    Histogram compute;
    List<String> words;
    try (Outputs outputs = outputOptions.reserve(scenario, inputs, starts.size())) {
      Mission mission = Mission.of(scenario);
      WarmUp.law(mission, starts.get(0));
      Trials runner = new Trials(mission, console.interruption());
      try (StatusLine line = new StatusLine(scenario, console.live());
          ProgressBar bar = progressBar(starts.size(), line)) {
        results = runner.run(starts, threads, trial -> outputs.observer(trial, bar::step));
      }
      compute = runner.computeNanos();
      words =
          single
              ? new Summary(scenario).run(results.get(0), compute)
              : new Summary(scenario).trials(results, compute);
      outputs.report(options.title(), words, results);
    }
    options.print(
        console,
        single
            ? Json.run(scenario, results.get(0), compute)
            : Json.trials(scenario, results, compute),
        words);
    return Math.max(Results.exitStatus(results), results.size() < starts.size() ? 1 : 0);
  }

  private List<double[]> starts(Starts starts) {
    if (trials == null) {
      return startsFile == null ? List.of(starts.single()) : starts.fromCsv(startsFile);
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
