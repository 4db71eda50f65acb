package sidestep.bench.picture;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.EmulatedRun;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.report.MapPicture;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.TextFile;
import sidestep.bench.example.Checkout;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.Transform;

/** {@code sidestep picture}. */
@Command(
    name = "picture",
    description = "Draw the README's moving picture: the emulated Roomba crosses the example flat.")
public final class PictureCommand implements Callable<Integer> {
  private static final int SCANS_PER_FRAME = 2;
  private static final int BEAMS_PER_DOT = 5;
  private static final double SPEED_UP = 2;
  private static final int RESTING_FRAMES = 12;

  /** Lengths are in centimetres, with y upward. */
  private static final String PAGE =
      """
      <svg xmlns="http://www.w3.org/2000/svg" width="640" viewBox="%d %d %d %d">
      <title>An emulated Roomba with a lidar crosses a flat, goes round a box and parks</title>
      <rect x="-100%%" y="-200%%" width="400%%" height="400%%" fill="#fff"/>
      <g transform="scale(1 -1)" fill="none" stroke-linecap="round">
      %s</g>
      </svg>
      """;

  @Parameters(paramLabel = "FILE.svg", description = "Where to write it.")
  Path file = Path.of("");

  private final Console console;

  /** The true pose, and the scan where the robot itself placed it. */
  private record Frame(Transform pose, String dots) {}

  public PictureCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    Scenario scenario =
        Scenario.load(
            List.of(Checkout.example("roomba.toml"), Checkout.example("flat.toml")), List.of());
    ScanResults scans = new ScanResults(false);
    EmulatedRun run =
        new EmulatedRun(
            Mission.of(scenario).watchedBy(scans), scenario.starts().nominal(), new StopLatch());
    List<Frame> frames = new ArrayList<>();
    Beams beams = scenario.task().live().orElseThrow().newBeams(2 * Math.PI);
    scans.listen(
        scan -> {
          if (scan.number() % SCANS_PER_FRAME == 0) {
            List<Double> pose = run.body().pose().orElseThrow();
            frames.add(
                new Frame(new Transform(pose.get(0), pose.get(1), pose.get(2)), dots(scan, beams)));
          }
        });
    Result result = run.run(Recorder.NONE, new TickMetrics());
    double seconds = result.seconds() / SPEED_UP * (1 + (double) RESTING_FRAMES / frames.size());
    frames.addAll(Collections.nCopies(RESTING_FRAMES, frames.get(frames.size() - 1)));
    try {
      Files.writeString(file, page(scenario, frames, seconds));
    } catch (IOException e) {
      throw TextFile.unwritable(file, e);
    }
    console.out().println("Wrote " + file + ". The run " + result.outcome().word() + ".");
    return result.outcome().exitStatus();
  }

  private static String dots(PlacedScan scan, Beams beams) {
    beams.of(scan.scan());
    return IntStream.range(0, beams.count())
        .filter(beam -> beam % BEAMS_PER_DOT == 0 && beams.hit(beam))
        .mapToObj(beam -> "M" + place(scan.pose().then(beams.x(beam), beams.y(beam), 0)) + "h0")
        .collect(Collectors.joining("", "M0 0", ""));
  }

  private static String page(Scenario scenario, List<Frame> frames, double seconds) {
    DistanceField field = scenario.task().map().orElseThrow();
    MapPicture map = MapPicture.of(field);
    String matrix =
        map.placement().stream()
            .map(each -> (float) (100 * each) + "")
            .collect(Collectors.joining(" "));
    StringBuilder parts = new StringBuilder();
    parts.append(
        format(
            "<image width='1' height='1' preserveAspectRatio='none' transform='matrix(%s)'"
                + " href='%s'/>",
            matrix, map.url()));
    for (Table thing : scenario.settings().table("sim").tables("obstacle")) {
      ToDoubleFunction<String> size =
          key -> 100 * thing.require(key, "").quantity(Dimension.LENGTH);
      parts.append(
          format(
              "<circle cx='%.0f' cy='%.0f' r='%.0f' fill='#d9a45b'/>",
              size.applyAsDouble("x"), size.applyAsDouble("y"), size.applyAsDouble("radius")));
    }
    String timing = format("dur='%.1fs' repeatCount='indefinite'", seconds).strip();
    parts.append(
        format(
            "<path d='M%s' stroke='#9cc3e6' stroke-width='2'/>",
            join(frames, frame -> place(frame.pose)).replace(';', ' ')));
    parts.append(
        format(
            "<path stroke='#e0483e' stroke-width='4'><animate attributeName='d' calcMode='discrete'"
                + " %s values='%s'/></path>",
            timing, join(frames, Frame::dots)));
    double[] heading = {frames.get(0).pose.heading()};
    double radius = 100 * scenario.robot().footprint().radius();
    parts.append(
        format(
            "<g><animateTransform attributeName='transform' type='translate' %s"
                + " values='%s'/><g><animateTransform attributeName='transform' type='rotate' %s"
                + " values='%s'/><circle r='%.0f' fill='#1f6fb2'/><path d='M0 0H%.0f' stroke='#fff'"
                + " stroke-width='4'/></g></g>",
            timing,
            join(frames, frame -> place(frame.pose)),
            timing,
            join(
                frames,
                frame ->
                    Math.round(
                            Math.toDegrees(
                                heading[0] += Elementary.wrap(frame.pose.heading() - heading[0])))
                        + ""),
            radius,
            0.8 * radius));
    Grid cells = scenario.mapCells().orElseThrow().corners();
    long height = Math.round(100 * cells.spacing() * cells.rows());
    return PAGE.formatted(
        Math.round(100 * cells.x()),
        -Math.round(100 * cells.y()) - height,
        Math.round(100 * cells.spacing() * cells.columns()),
        height,
        parts);
  }

  private static String place(Transform pose) {
    return Math.round(100 * pose.x()) + " " + Math.round(100 * pose.y());
  }

  private static String join(List<Frame> frames, Function<Frame, String> value) {
    return frames.stream().map(value).collect(Collectors.joining(";"));
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private static String format(String line, Object... values) {
    return String.format(Locale.ROOT, line, values) + "\n";
  }
}
