package sidestep.bench.faults;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import sidestep.bench.draws.Draws;

/** Seeded faults on seeded robots and tasks. Run i is the same whatever the count. */
final class Campaign {
  /** Compiling a robot takes as long as dozens of its runs. */
  static final int USUAL_RUNS_PER_ROBOT = 100;

  /** With a lidar it takes as long as a few. */
  static final int LIDAR_RUNS_PER_ROBOT = 10;

  /** Which robots have a lidar. */
  enum Lidars {
    NONE,
    /** One round in {@link #ROUNDS_PER_LIDAR}. */
    SOME,
    ALL
  }

  /** A run with a lidar takes several times as long as one without. */
  private static final int ROUNDS_PER_LIDAR = 5;

  record Case(int index, String robot, Trial.Verdict verdict) {
    Optional<String> failure() {
      return verdict
          .failure()
          .map(why -> "run " + index + ", " + robot + ", " + verdict.fault().name() + ": " + why);
    }
  }

  private final long seed;
  private final int runsPerRobot;
  private final Lidars lidars;
  private final Path folder;

  /** Each robot's map is written into a folder of its own, within the given one. */
  Campaign(long seed, int runsPerRobot, Lidars lidars, Path folder) {
    this.seed = seed;
    this.runsPerRobot = runsPerRobot;
    this.lidars = lidars;
    this.folder = folder;
  }

  /** The runs from {@code first} up to but not including {@code end}. */
  List<Case> run(int first, int end) {
    return run(first, end, Faults.ALL);
  }

  /** Those runs from {@code first} up to but not including {@code end} that have a chosen fault. */
  List<Case> run(int first, int end, List<Fault> chosen) {
    return IntStream.rangeClosed(first / runsPerRobot, (end - 1) / runsPerRobot)
        .parallel()
        .filter(robot -> mayHave(robot, chosen))
        .mapToObj(
            robot ->
                runsOf(
                    subject(robot * runsPerRobot),
                    Math.max(first, robot * runsPerRobot),
                    Math.min(end, (robot + 1) * runsPerRobot),
                    chosen))
        .flatMap(List::stream)
        .toList();
  }

  /** The robot and the task of a run. */
  Subject subject(int run) {
    int robot = run / runsPerRobot;
    Draws draws = new Draws(seedOf(-1 - robot));
    try {
      return Subject.draw(
          draws, draw(robot, draws), Files.createDirectories(folder.resolve("robot-" + robot)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private RandomRobot draw(int robot, Draws draws) {
    boolean sees =
        lidars == Lidars.ALL
            || (lidars == Lidars.SOME && robot / RandomRobot.KINDS.size() % ROUNDS_PER_LIDAR == 1);
    List<Function<Draws, RandomRobot>> kinds = sees ? RandomLidar.KINDS : RandomRobot.KINDS;
    return kinds.get(robot % kinds.size()).apply(draws);
  }

  /** Spares compiling a robot that can have none of the faults. */
  private boolean mayHave(int robot, List<Fault> chosen) {
    RandomRobot drawn = draw(robot, new Draws(seedOf(-1 - robot)));
    return chosen.stream()
        .anyMatch(fault -> fault.equals(Faults.NOT_FINITE) || fault.robots().test(drawn));
  }

  private List<Case> runsOf(Subject subject, int first, int end, List<Fault> chosen) {
    List<Fault> faults = Faults.of(subject);
    return IntStream.range(first, end)
        .filter(i -> chosen.contains(faults.get(i % faults.size())))
        .mapToObj(
            i ->
                new Case(
                    i,
                    subject.robot().example()
                        + (subject.robot().has(Trait.LIDAR) ? " with a lidar" : "")
                        + (subject.robot().has(Trait.DEVICES) ? "" : " in sim"),
                    new Trial(subject, seedOf(i)).run(faults.get(i % faults.size()))))
        .toList();
  }

  private long seedOf(int index) {
    return new SplittableRandom(new SplittableRandom(seed).nextLong() + index).nextLong();
  }

  static List<String> failures(List<Case> cases) {
    return cases.stream().flatMap(each -> each.failure().stream()).toList();
  }
}
