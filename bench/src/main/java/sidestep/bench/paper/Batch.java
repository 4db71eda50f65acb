package sidestep.bench.paper;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import sidestep.app.internal.mission.Interruption;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.mission.Trials;
import sidestep.app.internal.output.Results;
import sidestep.app.internal.report.Trace;
import sidestep.app.internal.report.TrialsReport;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

/**
 * Runs of one law on one scenario, with what the figures need of them.
 *
 * @param meanCost the running cost summed along the true path until the run ends, averaged over
 *     runs
 */
record Batch(
    String law,
    Scenario scenario,
    List<Result> results,
    List<Trace> traces,
    double meanCost,
    Histogram computeNanos) {
  private static final int SINGLE_RUN_ROWS = 4000;

  /** With no trials it makes the one run from the scenario's own start. */
  static Batch run(String law, Mission mission, int trials, long seed, int threads) {
    Scenario scenario = mission.scenario();
    List<double[]> starts =
        trials == 0 ? List.of(scenario.starts().single()) : scenario.starts().random(trials, seed);
    Supplier<Formula> runningCost = RunningCost.compile(scenario);
    List<Trace> traces =
        Stream.generate(() -> new Trace(trials == 0 ? SINGLE_RUN_ROWS : TrialsReport.PATH_ROWS))
            .limit(starts.size())
            .toList();
    List<RunningCost> costs =
        Stream.generate(() -> new RunningCost(scenario, runningCost.get()))
            .limit(starts.size())
            .toList();
    Trials runner = new Trials(mission, new Interruption());
    List<Result> results =
        runner.run(
            starts,
            threads,
            trial -> new Trials.Observer(traces.get(trial).and(costs.get(trial)), () -> {}));
    return new Batch(
        law,
        scenario,
        results,
        traces,
        costs.stream().mapToDouble(RunningCost::total).average().orElseThrow(),
        runner.computeNanos());
  }

  double arrivedPercent() {
    return 100.0 * Results.count(results, Outcome.ARRIVED) / results.size();
  }

  DoubleSummaryStatistics times() {
    return Results.arrivalTimes(results);
  }

  /** Such as "100%, 6.6 s". */
  String describe() {
    if (scenario.task().goal().moves()) {
      return String.format(
          Locale.ROOT, "%.2f %s", Results.meanDistance(results), scenario.units().lengthUnit());
    }
    long collided = Results.count(results, Outcome.COLLIDED);
    if (results.size() == 1 && times().getCount() == 0) {
      boolean moved =
          !results
              .get(0)
              .state()
              .equals(Arrays.stream(scenario.starts().nominal()).boxed().toList());
      return collided > 0 ? "collides" : moved ? "does not arrive" : "never moves";
    }
    double hold = scenario.task().hold();
    StringJoiner text = new StringJoiner(", ");
    if (results.size() > 1) {
      text.add(String.format(Locale.ROOT, "%.1f%%", arrivedPercent()).replace(".0%", "%"));
    }
    if (times().getCount() > 0) {
      String worst =
          results.size() > 1 ? String.format(Locale.ROOT, " (%.1f)", times().getMax() - hold) : "";
      text.add(String.format(Locale.ROOT, "%.2f s", times().getAverage() - hold) + worst);
    }
    return collided > 0 ? text.add(collided + " collide").toString() : text.toString();
  }
}
