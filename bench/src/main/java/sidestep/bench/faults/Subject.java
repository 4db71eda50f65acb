package sidestep.bench.faults;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.bench.draws.Draws;
import sidestep.bench.example.Checkout;
import sidestep.bench.faults.stage.EmulatedStage;
import sidestep.controller.internal.navigation.design.LawFactory;

/** A robot with its task, compiled once for many runs. */
record Subject(RandomRobot robot, RandomTask task, Path file, Mission mission, LawFactory laws) {
  /** A map may leave no way through, which Sidestep refuses. The task is then drawn again. */
  private static final int MOST_DRAWS = 20;

  /** Map files go into the folder. */
  static Subject draw(Draws draws, RandomRobot robot, Path folder) throws IOException {
    for (int i = 1; ; i++) {
      try {
        return of(robot, RandomTask.draw(draws, robot, folder), file(robot, folder));
      } catch (BadInput refused) {
        if (i == MOST_DRAWS) {
          throw refused;
        }
      }
    }
  }

  /** No setting takes a key away, so a long robot gets a copy of its example with no radius. */
  private static Path file(RandomRobot robot, Path folder) throws IOException {
    Path example = Checkout.example(robot.example() + ".toml");
    if (robot.outline().isRound() || robot.has(Trait.CAR)) {
      return example;
    }
    return Files.write(
        folder.resolve(example.getFileName()),
        Files.readAllLines(example).stream().filter(line -> !line.startsWith("radius")).toList());
  }

  private static Subject of(RandomRobot robot, RandomTask task, Path file) {
    Scenario plain = Scenario.load(List.of(file), settings(robot, task));
    // Only a robot that is served can be driven by hand.
    Scenario scenario = robot.has(Trait.LIDAR) ? Scenario.of(plain.settings(), true) : plain;
    scenario.starts().single();
    LawFactory laws = LawFactory.of(scenario.course(), scenario.control());
    return new Subject(robot, task, file, Mission.of(scenario, laws), laws);
  }

  private static List<String> settings(RandomRobot robot, RandomTask task) {
    double fence = 50 * robot.perMeter();
    return Stream.of(
            robot.settings(),
            task.settings(),
            List.of(
                "safety.stop_pin=" + EmulatedStage.STOP_PIN,
                "safety.fence.x=[-" + fence + ", " + fence + "]"))
        .flatMap(List::stream)
        .toList();
  }

  Scenario scenario() {
    return mission.scenario();
  }

  /** A start from the task's {@code [trials]}, or its {@code [start]} if it has none. */
  double[] start(long seed) {
    return scenario().settings().find("trials").isPresent()
        ? scenario().starts().random(1, seed).get(0)
        : scenario().starts().single();
  }

  /** The arguments that give this robot and task to {@code sim} or {@code run --emulate}. */
  String arguments() {
    return settings(robot, task).stream()
        .map(setting -> " --set \"" + setting + "\"")
        .collect(Collectors.joining("", file.toString(), ""));
  }
}
