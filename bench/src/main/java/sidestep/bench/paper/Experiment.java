package sidestep.bench.paper;

import java.util.ArrayList;
import java.util.List;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.output.Results;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bench.example.Checkout;
import sidestep.controller.internal.navigation.design.LawSettings;

/**
 * One of the paper's experiments.
 *
 * @param files in examples/paper, without their ending
 * @param printed the stem of the files with the paper's settings for its two laws
 * @param printedOverrides what else the paper sets for this experiment
 * @param trials 0 for one run from the file's start
 * @param paper what the paper reports for its second-order law
 * @param target the default law must always arrive, and within this mean time or tracking error
 */
record Experiment(
    String name,
    List<String> files,
    String printed,
    List<String> printedOverrides,
    int trials,
    String paper,
    double target) {
  private static final List<String> AT_20_HZ =
      List.of("controller.period=50 ms", "controller.step=50 ms", "controller.horizon=0.3 s");

  static final List<Experiment> ALL =
      List.of(
          new Experiment("cart", List.of("cart"), "cart", List.of(), 1000, "100%", 7.0),
          new Experiment("sidestep", List.of("cart", "sidestep"), "cart", List.of(), 0, "–", 5.5),
          new Experiment(
              "obstacles",
              List.of("cart", "obstacles"),
              "cart",
              List.of(),
              500,
              "100% within 25 s",
              6.2),
          new Experiment(
              "moving-obstacles",
              List.of("cart", "moving-obstacles"),
              "cart",
              AT_20_HZ,
              0,
              "no collision",
              8.5),
          new Experiment(
              "body", List.of("body"), "body", List.of(), 280, "80% by 12 s, 100% by 20 s", 3.3),
          new Experiment("fish", List.of("fish"), "fish", List.of(), 280, "97%", 9.3),
          new Experiment(
              "sideways", List.of("fish", "sideways"), "fish", List.of(), 0, "arrives", 5),
          new Experiment(
              "drift",
              List.of("fish", "fish-drift"),
              "fish-drift",
              List.of(),
              500,
              "91%, 5.87 s",
              5.87),
          new Experiment(
              "track", List.of("fish", "fish-track"), "fish-track", List.of(), 0, "a plot", 1));

  static Experiment named(String name) {
    return ALL.stream().filter(each -> each.name.equals(name)).findFirst().orElseThrow();
  }

  Scenario scenario(LawSettings.Kind law, String... overrides) {
    List<String> names = new ArrayList<>(files);
    List<String> settings = new ArrayList<>();
    if (law != LawSettings.Kind.PLAN) {
      names.add(printed + "-" + law.word());
      settings.addAll(printedOverrides);
    }
    settings.addAll(List.of(overrides));
    return Scenario.load(
        names.stream().map(each -> Checkout.example("paper/" + each + ".toml")).toList(), settings);
  }

  Batch run(LawSettings.Kind law, int count, long seed, String... overrides) {
    return Batch.run(
        law.word(),
        Mission.of(scenario(law, overrides)),
        count,
        seed,
        Runtime.getRuntime().availableProcessors());
  }

  boolean isMetBy(Batch batch) {
    double measure =
        batch.scenario().task().goal().moves()
            ? Results.meanDistance(batch.results())
            : batch.times().getAverage();
    return batch.arrivedPercent() == 100 && measure <= target;
  }
}
