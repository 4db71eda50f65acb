package sidestep.bench.homes;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.settings.BadInput;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.perception.world.Transform;

/** {@code sidestep homes}. */
@Command(
    name = "homes",
    description =
        "Let an emulated Roomba explore a home, switch it on again at random spots, send it to"
            + " places that it has saved, and judge its true body.")
public final class HomesCommand implements Callable<Integer> {
  private static final int MOST = 1000;

  private static final double LEAST_SEEN = 0.98;
  private static final double EXACT_METERS = 0.02;

  @Parameters(
      arity = "0..1",
      paramLabel = "MAP.yaml",
      description = "The home. Without it, each is a seeded flat.")
  @Nullable Path map;

  @Option(names = "--count", paramLabel = "N", description = "How many homes (default: 10).")
  int count = 10;

  @Option(names = "--restarts", paramLabel = "N", description = "Restarts in each (default: 20).")
  int restarts = 20;

  @Option(names = "--seed", paramLabel = "S", description = "Seed of the first home (default: 1).")
  long seed = 1;

  private final Console console;

  public HomesCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (count < 1 || count > MOST || restarts < 0 || restarts > MOST) {
      throw new BadInput("give --count from 1 and --restarts from 0, each up to " + MOST);
    }
    long good = LongStream.range(seed, seed + count).parallel().filter(this::isGood).count();
    console.out().println(good + " of " + count + " homes went well.");
    return good == count ? 0 : 1;
  }

  private boolean isGood(long number) {
    return Scratch.passes(
        folder ->
            judge(
                number, new Home(map != null ? map : Flat.write(number, folder), folder, number)));
  }

  private boolean judge(long number, Home home) {
    Transform first = home.anywhere();
    Home.Ending explored = home.explore(first, "place 0");
    boolean good = check(home, first, explored, explored.seen() >= LEAST_SEEN);
    List<Transform> places = new ArrayList<>(List.of(explored.pose()));
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    // It goes in turn to where it ended exploring, and to the first place that it woke up at.
    int saved = 0;
    for (int i = 0; i < restarts && good; i++) {
      Transform from = home.anywhere();
      int target = i % 2 == 0 ? 0 : saved;
      Home.Ending visit = home.visit(from, "place " + (i + 1), "place " + target);
      double error = visit.pose().distance(places.get(target));
      places.add(from);
      errors.accept(error);
      saved = saved == 0 && home.has("place " + (i + 1)) ? i + 1 : saved;
      good = check(home, from, visit, error <= EXACT_METERS);
    }
    console
        .out()
        .printf(
            Locale.ROOT,
            "Home %d: %.0f square metres, %.1f%% seen in %.0f s. %d restarts ended %.1f mm off on"
                + " average, and %.1f mm at worst.%n",
            number,
            home.area(),
            100 * explored.seen(),
            explored.result().seconds(),
            errors.getCount(),
            1000 * errors.getAverage(),
            1000 * Math.max(0, errors.getMax()))
        .flush();
    return good;
  }

  private boolean check(Home home, Transform from, Home.Ending ending, boolean metTarget) {
    boolean good =
        metTarget && ending.contacts() == 0 && ending.result().outcome() == Outcome.ARRIVED;
    if (!good) {
      console
          .out()
          .printf(
              Locale.ROOT,
              "It ended as %s after %.0f s, with %d contacts. %s%n  --set %s%n",
              ending.result().outcome().word(),
              ending.result().seconds(),
              ending.contacts(),
              ending.result().reason(),
              String.join(" --set ", home.settings(from)));
    }
    return good;
  }
}
