package sidestep.bench.localise;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sidestep.app.internal.maps.RosMapWriter;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.output.OutputFile;
import sidestep.controller.internal.perception.localisation.Fix;
import sidestep.controller.internal.perception.localisation.LidarOdometry;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.world.Transform;

/** {@code sidestep map}: the robot's own mapping, on someone else's recording. */
@Command(name = "map", description = "Build a map from a CARMEN log's ranges and odometry.")
public final class MapCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "LOG.clf", description = "A log with FLASER lines.")
  Path logFile = Path.of("");

  @Option(
      names = "--csv",
      paramLabel = "OUT",
      description = "Write x,y,heading for each scan, as they are after the last loop is closed.")
  @Nullable Path csv;

  @Option(names = "--save-map", paramLabel = "OUT.yaml", description = "Write it as a ROS map.")
  @Nullable Path savedMap;

  private final Console console;

  public MapCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    List<CarmenLog.Entry> log = CarmenLog.read(logFile);
    List<Path> taken = new ArrayList<>(List.of(logFile));
    if (savedMap != null) {
      for (Path file : List.of(savedMap, RosMapWriter.imageOf(savedMap))) {
        OutputFile.reserve(file, taken).close();
        taken.add(file);
      }
    }
    try (OutputFile out = csv == null ? null : OutputFile.reserve(csv, taken)) {
      LidarOdometry odometry = LidarOdometry.mapping(Transform.IDENTITY);
      Mapper map = odometry.localiser().map().orElseThrow();
      Beams beams = new Beams(Beams.Body.NONE, 2 * Math.PI);
      List<Mapper.Anchor> poses = new ArrayList<>();
      int placed = 0;
      long began = System.nanoTime();
      for (CarmenLog.Entry entry : log) {
        if (console.interruption().isRequested()) {
          console.err().println("Interrupted, so nothing was written.");
          return 1;
        }
        Fix fix = odometry.update(beams.of(entry.scan()), entry.odometry());
        placed += fix.status() == Fix.Status.TRACKING ? 1 : 0;
        poses.add(map.anchor(fix.pose()));
      }
      console
          .out()
          .printf(
              Locale.ROOT,
              "Placed %d of %d scans and closed %d loops, in %.1f ms a scan.%n",
              placed,
              log.size(),
              map.closures(),
              (double) (System.nanoTime() - began) / 1e6 / log.size());
      if (out != null) {
        out.write("x,y,heading\n");
        poses.forEach(pose -> out.write(LocaliseCommand.row(map.locate(pose))));
      }
      if (savedMap != null) {
        RosMapWriter.write(map.state().drawn(), savedMap);
      }
      return 0;
    }
  }
}
