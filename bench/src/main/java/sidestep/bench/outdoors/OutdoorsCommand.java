package sidestep.bench.outdoors;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.settings.BadInput;
import sidestep.bench.draws.Draws;
import sidestep.bench.homes.Scratch;
import sidestep.bench.homes.Shift;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.perception.world.Transform;

/** {@code sidestep outdoors}. */
@Command(
    name = "outdoors",
    description =
        "Give emulated robots with a GNSS receiver seeded tasks, and judge their true bodies.")
public final class OutdoorsCommand implements Callable<Integer> {
  enum Kind {
    LAWN,
    SURVEY,
    STATION,
    PARKING
  }

  private static final double MOWER_RADIUS = 0.3;
  private static final double BLADE_METERS = 0.3;
  private static final double STRIPE_METERS = 0.05;
  private static final double STATION_METERS = 3;
  private static final double SETTLED_SECONDS = 120;
  private static final double STATION_SECONDS = 420;

  @Parameters(paramLabel = "KIND", description = "lawn, survey, station or parking.")
  String kind = "";

  @Option(names = "--count", paramLabel = "N", description = "How many tasks (default: 10).")
  int count = 10;

  @Option(names = "--seed", paramLabel = "S", description = "Seed of the first (default: 1).")
  long seed = 1;

  private final Console console;

  private record Verdict(boolean good, String figures) {
    Verdict(boolean good, String format, Object... values) {
      this(good, String.format(Locale.ROOT, format, values));
    }
  }

  public OutdoorsCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    Kind chosen =
        Stream.of(Kind.values())
            .filter(each -> each.name().equalsIgnoreCase(kind))
            .findFirst()
            .orElseThrow(() -> new BadInput(kind + ": give lawn, survey, station or parking"));
    if (count < 1 || count > 10_000) {
      throw new BadInput("--count " + count + ": give 1 to 10000");
    }
    long good =
        LongStream.range(seed, seed + count)
            .parallel()
            .filter(number -> Scratch.passes(folder -> passes(chosen, number, folder)))
            .count();
    console.out().println(good + " of " + count + " went well.");
    return good == count ? 0 : 1;
  }

  private boolean passes(Kind chosen, long number, Path folder) {
    Draws draws = new Draws(number);
    List<String> settings =
        new ArrayList<>(List.of("sim.seed=" + Math.floorMod(number, Integer.MAX_VALUE)));
    Function<String, Shift> robot =
        example -> new Shift(example + ".toml", settings, folder, false);
    Verdict verdict =
        switch (chosen) {
          case LAWN -> lawn(draws, settings, robot);
          case SURVEY -> survey(draws, settings, robot);
          case STATION -> station(draws, settings, robot);
          case PARKING -> parking(draws, settings, robot);
        };
    console
        .out()
        .printf(
            "%d: %s%s%n",
            number,
            verdict.figures,
            verdict.good ? "" : "\n  --set '" + String.join("' --set '", settings) + "'")
        .flush();
    return verdict.good;
  }

  private static Verdict lawn(Draws draws, List<String> settings, Function<String, Shift> robot) {
    Plot lawn = new Plot(30, 20, draws.uniform(-3, 3));
    settings.addAll(
        Plot.start(
            lawn.at(draws.uniform(-0.9, 0.9), draws.uniform(-0.9, 0.9)),
            draws.uniform(-3.14, 3.14)));
    settings.addAll(
        List.of(
            "cover.width=" + BLADE_METERS,
            "zone=[{kind='keep-in',polygon=" + lawn.polygon() + "}]",
            "sim.wheel_slip=" + draws.uniform(0.03, 0.15)));
    Shift shift = robot.apply("mower");
    Trail trail = new Trail();
    double[] onStripes = {0};
    Result result =
        shift.work(
            () -> {
              double step = trail.add(shift.truePose());
              onStripes[0] += trail.offLine(shift.route()) <= STRIPE_METERS ? step : 0;
            });
    // The blade is narrower than the body, which must stay on the lawn.
    double rim = 2 * MOWER_RADIUS - BLADE_METERS;
    double gap = trail.poses().stream().mapToDouble(lawn::depth).min().orElseThrow() - MOWER_RADIUS;
    double near = onStripes[0] / trail.length();
    double covered =
        trail.covered(
            new Plot(lawn.length() - rim, lawn.width() - rim, lawn.heading()), BLADE_METERS);
    return new Verdict(
        result.outcome() == Outcome.ARRIVED && gap > 0 && near >= 0.95 && covered >= 0.95,
        "%s after %.0f m. It was within 5 cm of its stripes for %.1f%% of the way, cut %.1f%% of"
            + " what its blade can reach, and kept %.0f mm inside it.",
        result.outcome().word(),
        trail.length(),
        100 * near,
        100 * covered,
        1000 * gap);
  }

  private static Verdict survey(Draws draws, List<String> settings, Function<String, Shift> robot) {
    Plot water = new Plot(draws.uniform(60, 100), draws.uniform(40, 60), draws.uniform(-3, 3));
    settings.addAll(Plot.start(water.at(-1.2, draws.uniform(-1, 1)), draws.uniform(-3.14, 3.14)));
    settings.addAll(
        List.of(
            "cover.width=8",
            "cover.polygon=" + water.polygon(),
            Plot.current(draws, 0.1, 0.4),
            "sim.drag_error=" + draws.uniform(-0.2, 0.2)));
    Shift shift = robot.apply("survey-boat");
    Trail trail = new Trail();
    Result result = shift.work(() -> trail.add(shift.truePose()));
    double covered = trail.covered(water, 8);
    return new Verdict(
        result.outcome() == Outcome.ARRIVED && covered >= 0.9,
        "%s after %.0f m. It passed over %.1f%% of the area.",
        result.outcome().word(),
        trail.length(),
        100 * covered);
  }

  /** A boat that hunts swings to and fro, and so turns far more than a whole turn a minute. */
  private static Verdict station(
      Draws draws, List<String> settings, Function<String, Shift> robot) {
    settings.addAll(Plot.start(Transform.IDENTITY, draws.uniform(-3.14, 3.14)));
    settings.addAll(
        List.of(
            "waypoint=[{x=0,y=0,wait=" + STATION_SECONDS + "}]",
            Plot.current(draws, 0.1, 0.4),
            "sim.drag_error=" + draws.uniform(-0.2, 0.2)));
    Shift shift = robot.apply("survey-boat");
    Trail trail = new Trail();
    Result result =
        shift.work(
            () -> {
              if (shift.seconds() > SETTLED_SECONDS) {
                trail.add(shift.truePose());
              }
            });
    double rms =
        Math.sqrt(
            trail.poses().stream()
                .mapToDouble(pose -> Math.pow(pose.distance(Transform.IDENTITY), 2))
                .average()
                .orElse(Double.NaN));
    double minutes = (result.seconds() - SETTLED_SECONDS) / 60;
    double degrees = Math.toDegrees(trail.turned()) / minutes;
    return new Verdict(
        result.outcome() == Outcome.ARRIVED && rms <= STATION_METERS && degrees <= 360,
        "%s. It was %.2f m from its station (root mean square), and in a minute moved %.1f m and"
            + " turned %.0f degrees.",
        result.outcome().word(),
        rms,
        trail.length() / minutes,
        degrees);
  }

  private static Verdict parking(
      Draws draws, List<String> settings, Function<String, Shift> robot) {
    Transform bay =
        new Transform(0, 0, draws.uniform(-3.14, 3.14)).then(100, 0, draws.uniform(-3, 3));
    settings.addAll(Plot.start(Transform.IDENTITY, draws.uniform(-3.14, 3.14)));
    settings.addAll(
        List.of(
            "gnss={type='gpsd',position=[0.1,0]}",
            "waypoint=[{x="
                + bay.x()
                + ",y="
                + bay.y()
                + ",heading="
                + Elementary.wrap(bay.heading())
                + ",wait=0}]"));
    Shift shift = robot.apply("car");
    Result result = shift.work(() -> {});
    Transform off = bay.to(shift.truePose());
    double meters = bay.distance(shift.truePose());
    return new Verdict(
        result.outcome() == Outcome.ARRIVED && meters <= 0.1,
        "%s after %.0f s, %.0f mm and %.1f degrees off. %s",
        result.outcome().word(),
        result.seconds(),
        1000 * meters,
        Math.toDegrees(Math.abs(off.heading())),
        result.reason());
  }
}
