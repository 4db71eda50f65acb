package sidestep.bench.homes;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Settings;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.Transform;

/** {@code sidestep covers}. */
@Command(
    name = "covers",
    description = "Let a robot cover floors, and judge the swath of its true body.")
@SuppressWarnings("FutureReturnValueIgnored") // A job's refusal is also how its run ends.
public final class CoverCommand implements Callable<Integer> {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  private static final double LEAST_SHARE = 0.98;
  private static final double LONGEST_INDOORS = 1.7;
  private static final double LONGEST_IN_A_FIELD = 1.15;

  /**
   * Floor is within the tool's reach if the robot keeps this gap to everything on its way there.
   */
  private static final double SPARE = 0.03;

  @Parameters(
      arity = "0..1",
      paramLabel = "MAP.yaml",
      description = "The home of a Roomba. Without it, each is a seeded flat.")
  @Nullable Path map;

  @Option(
      names = "--field",
      paramLabel = "ROBOT",
      description =
          "Cover seeded polygons in the open, with an example robot such as roboclaw, car or boat.")
  @Nullable String field;

  @Option(names = "--width", paramLabel = "METRES", description = "Of the tool (default: 0.3).")
  double width = 0.3;

  @Option(
      names = "--emulate",
      description = "Run on the real drivers, with a lidar and one wheel 3%% small.")
  boolean emulate;

  @Option(
      names = "--unmapped",
      description = "With --emulate: give the robot no map, so that it explores first.")
  boolean unmapped;

  @Option(names = "--count", paramLabel = "N", description = "How many floors (default: 10).")
  int count = 10;

  @Option(names = "--seed", paramLabel = "S", description = "Seed of the first (default: 1).")
  long seed = 1;

  private final Console console;

  public CoverCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (count < 1
        || count > 1000
        || (unmapped && !emulate)
        || (field != null && (emulate || map != null))) {
      throw new BadInput(
          "give --count from 1 to 1000, --unmapped only with --emulate, and --field by itself");
    }
    long good =
        LongStream.range(seed, seed + count)
            .parallel()
            .filter(
                number ->
                    Scratch.passes(
                        folder ->
                            field == null
                                ? indoors(number, folder)
                                : inField(field, number, folder)))
            .count();
    console.out().println(good + " of " + count + " floors were covered well.");
    return good == count ? 0 : 1;
  }

  private boolean indoors(long number, Path folder) {
    Floorplan floor =
        new Floorplan(map != null ? map : Flat.write(number, folder), Shift.RADIUS + SPARE);
    String file = Settings.quoted(floor.file.toString());
    String start =
        Shift.table(
            floor.anywhere(
                new Random(new SplittableRandom(number).nextLong()),
                at -> floor.roomAt(at) > 2 * Shift.RADIUS));
    List<String> settings = new ArrayList<>(emulate ? Shift.EMULATED : List.of());
    settings.addAll(
        unmapped
            ? List.of("sim.world=" + file, "sim.start=" + start)
            : List.of("map.file=" + file, "start=" + start));
    // The battery must not end the job, since there is no charger.
    settings.addAll(List.of("cover.width=" + width, "sim.battery.run_time=1e6"));
    BitSet target = new BitSet();
    floor.within(width / 2).filter(node -> floor.room.atNode(node) > 0).forEach(target::set);
    return judge(number, "roomba", settings, folder, floor.grid, target, LONGEST_INDOORS);
  }

  /** A convex polygon of four to seven corners, some 30 to 100 widths of the tool across. */
  private boolean inField(String robot, long number, Path folder) {
    SplittableRandom random = new SplittableRandom(number);
    double radius = width * random.nextDouble(15, 50);
    int corners = random.nextInt(4, 8);
    GeometryFactory shapes = new GeometryFactory();
    Geometry polygon =
        shapes
            .createMultiPointFromCoords(
                IntStream.range(0, corners)
                    .mapToDouble(i -> 2 * Math.PI * (i + random.nextDouble(0.6)) / corners)
                    .mapToObj(
                        angle ->
                            new Coordinate(
                                radius * (1 + Math.cos(angle)), 0.8 * radius * Math.sin(angle)))
                    .toArray(Coordinate[]::new))
            .convexHull();
    int side = (int) (20 * radius / width);
    Grid grid = new Grid(0, -radius, 1, 0, 2 * radius / side, side, side);
    BitSet target = new BitSet();
    IntStream.range(0, grid.size())
        .filter(
            node ->
                polygon.intersects(
                    shapes.createPoint(new Coordinate(grid.worldX(node), grid.worldY(node)))))
        .forEach(target::set);
    String list =
        Stream.of(polygon.getCoordinates())
            .map(at -> "[" + at.x + "," + at.y + "]")
            .collect(Collectors.joining(",", "[", "]"));
    return judge(
        number,
        robot,
        List.of("cover.width=" + width, "cover.polygon=" + list),
        folder,
        grid,
        target,
        LONGEST_IN_A_FIELD);
  }

  private boolean judge(
      long number,
      String robot,
      List<String> settings,
      Path folder,
      Grid grid,
      BitSet target,
      double longest) {
    Shift shift = new Shift(robot + ".toml", settings, folder, false);
    shift.jobs.beginFiles(true);
    BitSet left = (BitSet) target.clone();
    List<Transform> trail = new ArrayList<>();
    long[] slowest = {0, THREADS.getCurrentThreadCpuTime()};
    Result result =
        shift.run(
            () -> {
              slowest[0] = Math.max(slowest[0], THREADS.getCurrentThreadCpuTime() - slowest[1]);
              if (shift.jobs.covered().version() > 0) {
                trail.add(shift.truePose());
                sweep(grid, left, shift.truePose());
              }
              slowest[1] = THREADS.getCurrentThreadCpuTime();
            });
    double area = target.cardinality() * grid.spacing() * grid.spacing();
    double share = 1 - left.cardinality() / (double) target.cardinality();
    double ratio =
        IntStream.range(1, trail.size())
                .mapToDouble(i -> trail.get(i - 1).distance(trail.get(i)))
                .sum()
            * width
            / area;
    boolean good =
        result.outcome() == Outcome.ARRIVED
            && shift.contacts() == 0
            && share >= LEAST_SHARE
            && ratio <= longest;
    console
        .out()
        .printf(
            Locale.ROOT,
            "Floor %d: %.1f%% of %.0f square metres, on a path of %.2f times the least, in %.0f s."
                + " It planned for %.1f s at most.%n",
            number,
            100 * share,
            area,
            ratio,
            result.seconds(),
            slowest[0] / 1e9)
        .flush();
    if (!good) {
      console
          .out()
          .printf(
              "  It ended as %s, with %d contacts. %s%n  --set '%s'%n",
              result.outcome().word(),
              shift.contacts(),
              result.reason(),
              String.join("' --set '", settings));
    }
    return good;
  }

  private void sweep(Grid grid, BitSet left, Transform at) {
    int middle = grid.nearest(at.x(), at.y());
    int span = (int) (width / 2 / grid.spacing()) + 1;
    for (int up = -span; up <= span; up++) {
      for (int across = -span; across <= span; across++) {
        int node = grid.node(middle % grid.columns() + across, middle / grid.columns() + up);
        if (left.get(node)
            && at.distance(new Transform(grid.worldX(node), grid.worldY(node), 0)) <= width / 2) {
          left.clear(node);
        }
      }
    }
  }
}
