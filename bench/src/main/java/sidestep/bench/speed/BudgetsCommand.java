package sidestep.bench.speed;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import sidestep.app.internal.command.Console;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.bench.example.Checkout;

/** {@code sidestep budgets}. */
@Command(
    name = "budgets",
    description = "Run the benchmarks, and fail if one is over its budget in bench/budgets.toml.")
public final class BudgetsCommand implements Callable<Integer> {
  @Option(names = "--quick", description = "Fewer benchmarks, for less time each.")
  boolean quick;

  private final Console console;

  public BudgetsCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws RunnerException {
    Table file =
        Settings.load(List.of(Checkout.file("bench/budgets.toml")), List.of())
            .allowing("period", "budget");
    double periodMicroseconds = 1e6 * file.require("period", "\"50 ms\"").positive(Dimension.TIME);
    List<Budget> budgets = Budget.read(file);
    console
        .out()
        .println(
            "| benchmark | mean µs | p99 µs | p99 of the period | budget | bytes | budget | |\n"
                + "|---|---|---|---|---|---|---|---|");
    int broken = 0;
    // Sampling gives the tail, but allocates too much itself to count bytes by.
    Map<String, Double> tails = new HashMap<>();
    for (RunResult result : new Runner(options().mode(Mode.SampleTime).build()).run()) {
      tails.put(name(result), result.getPrimaryResult().getStatistics().getPercentile(99));
    }
    for (RunResult result :
        new Runner(options().mode(Mode.AverageTime).addProfiler(GCProfiler.class).build()).run()) {
      String name = name(result);
      Budget budget =
          budgets.stream()
              .filter(each -> name.startsWith(each.prefix()))
              .findFirst()
              .orElseThrow(() -> file.error("has no budget for " + name + "; add one"));
      double p99 = requireNonNull(tails.get(name));
      double bytes =
          requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm")).getScore();
      boolean holds =
          budget.holds(p99 / periodMicroseconds, bytes, result.getPrimaryResult().getScore());
      broken += holds ? 0 : 1;
      console
          .out()
          .println(
              String.format(
                  Locale.ROOT,
                  "| %s | %.2f | %.1f | %.3f%% | %s%% | %.1f | %s | %s |",
                  name,
                  result.getPrimaryResult().getScore(),
                  p99,
                  100 * p99 / periodMicroseconds,
                  Value.plain(100 * budget.share()),
                  bytes,
                  Value.plain(budget.bytes()),
                  holds ? "ok" : "BROKEN"));
    }
    console.out().println(broken == 0 ? "Every budget holds." : broken + " over budget.");
    return broken == 0 ? 0 : 1;
  }

  private ChainedOptionsBuilder options() {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .exclude("nothing")
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .warmupIterations(2)
            .measurementIterations(1);
    return quick
        ? options.include("Law|Tick|Sensing").param("system", "cart", "fish").param("law", "plan")
        : options.include("Benchmark");
  }

  /** Such as "Law.update fish plan". */
  private static String name(RunResult result) {
    String method = result.getParams().getBenchmark().replaceAll(".*\\.(\\w+)Benchmark", "$1");
    return Stream.concat(
            Stream.of(method),
            result.getParams().getParamsKeys().stream().map(result.getParams()::getParam))
        .collect(Collectors.joining(" "));
  }
}
