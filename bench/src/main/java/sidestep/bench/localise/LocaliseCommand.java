package sidestep.bench.localise;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.output.OutputFile;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Origin;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.localisation.Fix;
import sidestep.controller.internal.perception.localisation.Fix.Status;
import sidestep.controller.internal.perception.localisation.LidarOdometry;
import sidestep.controller.internal.perception.localisation.Localiser;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.world.Transform;

/** {@code sidestep localise}: the robot's own localiser, on someone else's recording. */
@Command(
    name = "localise",
    description = "Follow a CARMEN log's scans on a ROS map, reading only its ranges and odometry.")
public final class LocaliseCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "MAP.yaml", description = "A ROS map.")
  Path mapFile = Path.of("");

  @Parameters(index = "1", paramLabel = "LOG.clf", description = "A log with FLASER lines.")
  Path logFile = Path.of("");

  @Option(
      names = "--start",
      paramLabel = "X,Y,HEADING",
      description =
          "Roughly where the first scan was taken, in metres and radians or with units. Without it,"
              + " the whole map is searched.")
  @Nullable String start;

  @Option(names = "--csv", paramLabel = "OUT", description = "Write x,y,heading for each scan.")
  @Nullable Path csv;

  private final Console console;

  public LocaliseCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (!RosMap.isOne(mapFile)) {
      throw new BadInput(mapFile + ": is not a ROS map; name the map's .yaml first, then the log");
    }
    Optional<Transform> rough = Optional.ofNullable(start).map(LocaliseCommand::roughStart);
    RosMap map = new RosMap(mapFile);
    List<CarmenLog.Entry> log = CarmenLog.read(logFile);
    List<Fix> fixes = new ArrayList<>();
    try (OutputFile out =
        csv == null ? null : OutputFile.reserve(csv, List.of(mapFile, map.image(), logFile))) {
      LidarOdometry localiser = new LidarOdometry(Localiser.on(Mapper.fixed(map.cells(1)), rough));
      Beams beams = new Beams(Beams.Body.NONE, 2 * Math.PI);
      for (CarmenLog.Entry entry : log) {
        if (console.interruption().isRequested()) {
          console.err().println("Interrupted, so nothing was written.");
          return 1;
        }
        fixes.add(localiser.update(beams.of(entry.scan()), entry.odometry()));
      }
      if (out != null) {
        out.write("x,y,heading\n");
        fixes.forEach(fix -> out.write(fix.status() == Status.TRACKING ? row(fix.pose()) : ",,\n"));
      }
    }
    return summarise(fixes);
  }

  private static Transform roughStart(String start) {
    Origin origin = new Origin("--start", Path.of(""));
    List<String> parts = Arrays.stream(start.split(",", -1)).map(String::strip).toList();
    if (parts.size() != 3) {
      throw new Value(origin, "start", start).error("needs x, y and heading, such as 1.5,-2,90deg");
    }
    return new Transform(
        new Value(origin, "x", parts.get(0)).plausible(Dimension.LENGTH, -1e7, 1e7),
        new Value(origin, "y", parts.get(1)).plausible(Dimension.LENGTH, -1e7, 1e7),
        Elementary.wrap(new Value(origin, "heading", parts.get(2)).quantity(Dimension.ANGLE)));
  }

  /** The exit status is 1 if it was never found, or was lost after that. */
  private int summarise(List<Fix> fixes) {
    List<Status> statuses = fixes.stream().map(Fix::status).toList();
    long tracked = statuses.stream().filter(Status.TRACKING::equals).count();
    Transform end = fixes.get(fixes.size() - 1).pose();
    console
        .out()
        .println(
            "Tracked "
                + tracked
                + " of "
                + fixes.size()
                + format(" scans, to %.3f, %.3f, %.3f.", end));
    int found = statuses.indexOf(Status.TRACKING);
    int lost =
        found < 0
            ? fixes.size() - 1
            : IntStream.range(found, fixes.size())
                .filter(scan -> statuses.get(scan) == Status.LOST)
                .findFirst()
                .orElse(-1);
    if (lost >= 0) {
      console.err().println("Lost at scan " + (lost + 1) + ": " + fixes.get(lost).reason() + ".");
    }
    return lost < 0 ? 0 : 1;
  }

  /** A line of the CSV file. */
  static String row(Transform pose) {
    return format("%.4f,%.4f,%.5f\n", pose);
  }

  private static String format(String pattern, Transform pose) {
    return String.format(Locale.ROOT, pattern, pose.x(), pose.y(), Elementary.wrap(pose.heading()));
  }
}
