package sidestep.bench.paper;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.plot.Chart;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bench.ddp.DdpLaw;
import sidestep.bench.ddp.Linearisation;
import sidestep.controller.internal.navigation.design.LawSettings;

/**
 * The plan law beside iLQG and DDP, which get the scenario's own cost, period, horizon and step.
 */
final class Rivals {
  private static final List<String> SYSTEMS = List.of("cart", "fish");
  private static final List<String> METHODS = List.of("iLQG", "DDP");
  private static final List<String> HEADER =
      List.of("system", "law", "arrived, mean time (worst)", "mean cost", "µs a tick, mean", "p99");
  private static final int TUNING_TRIALS = 40;
  private static final long TUNING_SEED = -1;

  /** A tuned rival may take this much more cost than its best, if that saves iterations. */
  private static final double COST_SLACK = 1.01;

  /** What {@link #tuning} picks. */
  private static final Map<String, DdpLaw.Settings> TUNED =
      Map.of(
          "cart iLQG", new DdpLaw.Settings(1, 0.3, 0.01),
          "cart DDP", new DdpLaw.Settings(1, 0.3, 0.01),
          "fish iLQG", new DdpLaw.Settings(2, 1, 0.3),
          "fish DDP", new DdpLaw.Settings(4, 10, 0.3));

  private Rivals() {}

  /** The two rivals, tuned for a system, on a scenario. */
  static Map<String, Mission> missions(String system, Scenario scenario) {
    Map<String, Mission> missions = new LinkedHashMap<>();
    METHODS.forEach(
        method ->
            missions.put(
                method,
                mission(
                    scenario,
                    derivatives(scenario, method),
                    requireNonNull(TUNED.get(system + " " + method)))));
    return missions;
  }

  /** Every law gets the same starts, and is timed on one thread after a batch to warm up. */
  static Section comparison(long seed) {
    List<List<String>> rows = new ArrayList<>(List.of(HEADER));
    List<Chart> charts = new ArrayList<>();
    for (String system : SYSTEMS) {
      Experiment experiment = Experiment.named(system);
      Map<String, Mission> missions = new LinkedHashMap<>();
      missions.put("plan", Mission.of(experiment.scenario(LawSettings.Kind.PLAN)));
      missions.putAll(missions(system, experiment.scenario(LawSettings.Kind.PLAN)));
      missions.put("second-order", Mission.of(experiment.scenario(LawSettings.Kind.SECOND_ORDER)));
      List<Batch> batches = new ArrayList<>();
      missions.forEach(
          (law, mission) -> {
            Batch.run(law, mission, experiment.trials() / 2, seed + 1, 1);
            batches.add(Batch.run(law, mission, experiment.trials(), seed, 1));
          });
      batches.forEach(batch -> rows.add(row(system, batch.law(), batch)));
      charts.add(Figures.arrivals("Arrivals of the " + system, batches));
    }
    return new Section("rivals", "Beside iLQG and DDP", rows, charts);
  }

  /**
   * Searches a grid on starts of its own: most arrivals, then fewest iterations near the least
   * cost.
   */
  static Section tuning() {
    List<List<String>> rows = new ArrayList<>(List.of(HEADER));
    for (String system : SYSTEMS) {
      Scenario scenario = Experiment.named(system).scenario(LawSettings.Kind.PLAN);
      for (String method : METHODS) {
        Linearisation derivatives = derivatives(scenario, method);
        Map<DdpLaw.Settings, Batch> tried = new LinkedHashMap<>();
        grid()
            .forEach(
                each ->
                    tried.put(
                        each,
                        Batch.run(
                            method,
                            mission(scenario, derivatives, each),
                            TUNING_TRIALS,
                            TUNING_SEED,
                            Runtime.getRuntime().availableProcessors())));
        double mostArrived =
            tried.values().stream().mapToDouble(Batch::arrivedPercent).max().orElseThrow();
        tried.values().removeIf(batch -> batch.arrivedPercent() < mostArrived);
        double leastCost = tried.values().stream().mapToDouble(Batch::meanCost).min().orElseThrow();
        tried.values().removeIf(batch -> batch.meanCost() > COST_SLACK * leastCost);
        Map.Entry<DdpLaw.Settings, Batch> best =
            Collections.min(
                tried.entrySet(),
                Comparator.<Map.Entry<DdpLaw.Settings, Batch>>comparingInt(
                        e -> e.getKey().iterations())
                    .thenComparingDouble(e -> e.getValue().meanCost()));
        rows.add(row(system, method + " " + best.getKey(), best.getValue()));
      }
    }
    return new Section("tuning", "The best settings for iLQG and DDP", rows, List.of());
  }

  private static List<DdpLaw.Settings> grid() {
    List<DdpLaw.Settings> grid = new ArrayList<>();
    for (int iterations : List.of(1, 2, 4)) {
      for (double damping : List.of(1e-3, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0)) {
        Stream.of(0.01, 0.3)
            .forEach(nudge -> grid.add(new DdpLaw.Settings(iterations, damping, nudge)));
      }
    }
    return grid;
  }

  private static Linearisation derivatives(Scenario scenario, String method) {
    return new Linearisation(scenario.model(), scenario.control().cost(), method.equals("DDP"));
  }

  private static Mission mission(
      Scenario scenario, Linearisation derivatives, DdpLaw.Settings settings) {
    return Mission.of(
        scenario,
        (start, inForce, parameters, outOfTime) ->
            new DdpLaw(derivatives, scenario.control().timing(), settings));
  }

  private static List<String> row(String system, String law, Batch batch) {
    return List.of(
        system,
        law,
        batch.describe(),
        String.format(Locale.ROOT, "%.4g", batch.meanCost()),
        String.format(Locale.ROOT, "%.1f", batch.computeNanos().getMean() / 1e3),
        String.format(Locale.ROOT, "%.1f", batch.computeNanos().getValueAtPercentile(99) / 1e3));
  }
}
