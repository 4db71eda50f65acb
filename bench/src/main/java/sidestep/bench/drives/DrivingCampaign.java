package sidestep.bench.drives;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.bench.draws.Draws;
import sidestep.bridge.internal.device.StopLatch;

/** Seeded trips in simulation. Trip i of a kind is the same whatever the count. */
public final class DrivingCampaign {
  /** The robots that cross a given map: a Roomba, and one of 0.4 m radius at 1 m/s. */
  static final Map<String, Body> ON_MAPS =
      new TreeMap<>(
          Map.of(
              "roomba",
              Body.twoWheeler(0.235, 0.17, 0.3, 0.8, 1),
              "large",
              Body.twoWheeler(0.55, 0.4, 1, 1, 1)));

  /** One trip, with the file that repeats it. */
  record Case(Path file, Examiner.Verdict verdict) {}

  private interface Drawer {
    Trip draw(Draws draws, Path folder) throws IOException;
  }

  private final long seed;
  private final Path folder;

  /** Each trip's files are written into a folder of its own, within the given one. */
  DrivingCampaign(long seed, Path folder) {
    this.seed = seed;
    this.folder = folder;
  }

  List<Case> run(Trip.Kind kind, int count) {
    return run(kind.word(), count, (draws, own) -> Trip.draw(kind, draws, own));
  }

  List<Case> cross(Floor floor, String robot, int count) {
    Body body = requireNonNull(ON_MAPS.get(robot));
    return run(robot, count, (draws, own) -> Trip.across(Trip.Kind.ROOMS, body, floor, draws));
  }

  private List<Case> run(String name, int count, Drawer drawer) {
    return IntStream.range(0, count).parallel().mapToObj(i -> run(name + "-" + i, drawer)).toList();
  }

  private Case run(String name, Drawer drawer) {
    try {
      Path own = Files.createDirectories(folder.resolve(name));
      Trip trip = drawer.draw(draws(seed, name), own);
      Path file = Files.writeString(own.resolve("trip.toml"), trip.toml());
      return new Case(file, drive(trip, file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The random numbers of one named case of a campaign. */
  public static Draws draws(long seed, String name) {
    return new Draws(
        new SplittableRandom(new SplittableRandom(seed).nextLong() + name.hashCode()).nextLong());
  }

  private static Examiner.Verdict drive(Trip trip, Path file) {
    try {
      Scenario scenario = Scenario.load(List.of(file), List.of());
      double[] start = scenario.starts().single();
      Examiner examiner = new Examiner(trip);
      ControlLoop loop =
          Mission.of(scenario)
              .simulate(start, new StopLatch(), examiner::observe, new TickMetrics());
      loop.run();
      return examiner.verdict(loop.result(), scenario.task().tolerance());
    } catch (BadInput e) {
      return new Examiner.Verdict(
          "refused", false, List.of("refused: " + e.getMessage()), Double.NaN, 0);
    }
  }
}
