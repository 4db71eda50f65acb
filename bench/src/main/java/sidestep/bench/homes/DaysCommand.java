package sidestep.bench.homes;

import com.google.gson.JsonObject;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Settings;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.world.Transform;

/** {@code sidestep days}. */
@Command(
    name = "days",
    description =
        "Let an emulated Roomba map a home, and do rounds of it among people and moved chairs,"
            + " charging as it needs to.")
@SuppressWarnings("FutureReturnValueIgnored") // A job's refusal is also how its run ends.
public final class DaysCommand implements Callable<Integer> {
  private static final int PLACES = 6;
  private static final double WAIT_SECONDS = 20;
  private static final double PERSON_ROOM = 0.3;

  @Parameters(
      arity = "0..1",
      paramLabel = "MAP.yaml",
      description = "The home. Without it, a seeded flat.")
  @Nullable Path map;

  @Option(names = "--hours", paramLabel = "H", description = "Of simulated time (default: 24).")
  double hours = 24;

  @Option(
      names = "--dockings",
      paramLabel = "N",
      description =
          "In place of the rounds: dock so many times, each at another wall and from another"
              + " start.")
  int dockings;

  @Option(names = "--seed", paramLabel = "S", description = "Seed of it all (default: 1).")
  long seed = 1;

  private final Console console;

  public DaysCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (!(hours > 0 && hours <= 1000) || dockings < 0 || dockings > 100_000) {
      throw new BadInput("give --hours up to 1000, and --dockings up to 100000");
    }
    return Scratch.passes(
            folder -> {
              Floorplan floor =
                  new Floorplan(map != null ? map : Flat.write(seed, folder), Shift.RADIUS + 0.05);
              return dockings > 0 ? dock(floor, folder) : live(floor, folder);
            })
        ? 0
        : 1;
  }

  private boolean dock(Floorplan floor, Path folder) {
    int[] tries =
        LongStream.range(seed, seed + dockings)
            .parallel()
            .mapToInt(number -> dock(floor, folder.resolve("dock-" + number), number))
            .toArray();
    long docked = IntStream.of(tries).filter(each -> each > 0).count();
    console
        .out()
        .printf(
            "It docked in %d of %d, and in %d at the first try.%n",
            docked, dockings, IntStream.of(tries).filter(each -> each == 1).count());
    return docked == dockings;
  }

  /** The tries that it took; 0 if it is not truly charging at the end. */
  private int dock(Floorplan floor, Path folder, long number) {
    Random random = new Random(new SplittableRandom(number).nextLong());
    Transform charger = floor.charger(random);
    Transform start =
        floor.anywhere(random, at -> at.distance(charger) > 0.6 && at.distance(charger) < 3);
    List<String> settings = new ArrayList<>(Shift.EMULATED);
    settings.addAll(
        List.of(
            "map.file=" + Settings.quoted(floor.file.toString()),
            "start=" + Shift.table(start),
            "sim.charger=" + Shift.table(charger),
            "sim.seed=" + Math.floorMod(number, Integer.MAX_VALUE)));
    Shift shift = new Shift("roomba.toml", settings, folder, false);
    shift.save("charger", charger);
    shift.jobs.charge(true);
    Result result = shift.run(() -> {});
    if (result.outcome() == Outcome.ARRIVED && shift.emulated().board().battery().hasContact()) {
      return shift.jobs.runner().report().orElseThrow().get("tries").getAsInt();
    }
    console
        .out()
        .printf(
            "Docking %d ended as %s after %.0f s, %s from its charger. %s%n",
            number,
            result.outcome().word(),
            result.seconds(),
            charger.to(shift.truePose()),
            result.reason());
    return 0;
  }

  /**
   * It is switched on on its charger, with no map, and that pose is the origin of the one that it
   * makes.
   */
  private boolean live(Floorplan floor, Path folder) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    Transform charger = floor.charger(random);
    List<String> settings = new ArrayList<>(Shift.EMULATED);
    settings.addAll(
        List.of(
            "sim.world=" + Settings.quoted(floor.file.toString()),
            "sim.start=" + Shift.table(charger),
            "sim.charger=" + Shift.table(charger),
            "log.max_size=200 MB",
            Household.SETTING));
    Shift shift = new Shift("roomba.toml", settings, folder, true);
    Household household = new Household(new Floorplan(floor.file, PERSON_ROOM), random, charger);
    List<String> places = IntStream.range(0, PLACES).mapToObj(i -> "place " + i).toList();
    DoubleSummaryStatistics charge = new DoubleSummaryStatistics();
    int[] stage = {0, 1};
    Result result =
        shift.run(
            () -> {
              shift
                  .emulated()
                  .surroundings()
                  .arrange(household.at(shift.seconds(), shift.truePose()));
              charge.accept(shift.emulated().board().battery().charge());
              if (stage[0] == 0 && shift.isPlaced()) {
                shift.save("charger", shift.estimate());
                shift.jobs.explore(false);
                stage[0]++;
              } else if (stage[0] == 1 && !shift.jobs.runner().isActive()) {
                places.forEach(
                    name ->
                        shift.save(
                            name,
                            charger.to(
                                floor.anywhere(
                                    random,
                                    at -> floor.roomAt(at) > 0.35 && at.distance(charger) > 1))));
                shift.jobs.round(shift.round(places, WAIT_SECONDS, "forever"), true);
                stage[0]++;
              }
              if (stage[1] < hours + 1 && shift.seconds() >= 3600 * Math.min(hours, stage[1])) {
                show(shift, folder, charge.getMin());
                if (stage[1]++ >= hours) {
                  shift.stop();
                }
              }
            });
    boolean good = result.outcome() == Outcome.INTERRUPTED;
    shift.news.stream()
        .skip(good ? shift.news.size() : Math.max(0, shift.news.size() - 20))
        .forEach(console.out()::println);
    console
        .out()
        .println(
            good
                ? "It needed no help."
                : String.format(
                    Locale.ROOT,
                    "It ended as %s after %.0f s: %s. Its files are in %s",
                    result.outcome().word(),
                    result.seconds(),
                    result.reason(),
                    folder));
    return good;
  }

  private void show(Shift shift, Path folder, double leastCharge) {
    System.gc();
    JsonObject report = shift.jobs.runner().report().orElseGet(JsonObject::new);
    console
        .out()
        .printf(
            Locale.ROOT,
            "%4.1f h: %s stops, %s passed over, %s charges, never under %.0f%%, %d contacts. Heap"
                + " %.0f MB, map %d surfels in %d nodes, logs %.0f MB.%n",
            shift.seconds() / 3600,
            report.get("visits"),
            report.get("misses"),
            report.get("charges"),
            100 * leastCharge,
            shift.contacts(),
            (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) / 1e6,
            shift.scans.withMap(Mapper::surfels).orElse(0),
            shift.scans.withMap(Mapper::nodes).orElse(0),
            Stream.ofNullable(folder.resolve("log").toFile().listFiles())
                    .flatMap(Stream::of)
                    .mapToLong(File::length)
                    .sum()
                / 1e6)
        .flush();
  }
}
