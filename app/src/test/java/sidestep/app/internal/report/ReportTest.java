package sidestep.app.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.command.Cli;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.plot.Page;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Transform;

class ReportTest {
  @TempDir Path folder;

  private String report(String arguments, Object... files) throws IOException {
    Path html = folder.resolve("report.html");
    Cli sim = Cli.run("sim --report " + html + " " + arguments, files);
    assertThat(sim.err()).isEmpty();
    String page = Files.readString(html);
    assertThat(page.replace("xmlns='http://www.w3.org/2000/svg'", ""))
        .doesNotContain("http", "src=")
        .doesNotContainPattern("='[^']*(NaN|Infinity)[^']*' (fill|stroke)");
    return page;
  }

  private static List<String> titles(String page) {
    return Pattern.compile("role='img' aria-label='([^']*)'")
        .matcher(page)
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  @Test
  void aRunHasItsPathErrorsInputsCostAndAFrameForEveryStepOfTheSlider() throws IOException {
    String page = report("examples/roomba.toml examples/sidestep.toml");
    assertThat(titles(page))
        .containsExactly(
            "Path", "Position error", "Heading error", "Inputs", "Cost over the horizon");
    int last = Integer.parseInt(page.replaceAll("(?s).*min='0' max='(\\d+)'.*", "$1"));
    assertThat(
            Pattern.compile("data-frames='([^']*)'")
                .matcher(page)
                .results()
                .map(found -> found.group(1).split(";").length))
        .hasSize(5)
        .containsOnly(last + 1);
  }

  @Test
  void theScansOfAnHourAreShownInUnderAMegabyte() {
    Scenario scenario =
        Scenario.load(
            List.of(Path.of("examples/roomba.toml")),
            List.of("goal.x=1", "lidar={type='ld06', port='lidar'}"));
    Trace trace = new Trace(4);
    double[] row = new double[Row.of(scenario.model()).width()];
    trace.append(row);
    row[Row.TIME] = 3600;
    trace.append(row);
    Random random = new Random(1);
    float[] bearings = new float[450];
    float[] ranges = new float[bearings.length];
    for (int i = 0; i < bearings.length; i++) {
      bearings[i] = (float) (2 * Math.PI * i / bearings.length - Math.PI);
      ranges[i] = random.nextFloat(1, 3);
    }
    Scan scan = new Scan(bearings, ranges, List.of(Transform.IDENTITY));
    ScanTrace scans = new ScanTrace();
    for (int number = 1; number <= 36_000; number++) {
      scans.add(
          new PlacedScan(number, number / 10.0, scan, new Transform(0, 0, number)), List.of());
    }
    String page = RunReport.addTo(new Page("An hour"), scenario, trace, scans).html();
    List<String> outlines =
        List.of(page.replaceAll("(?s).*data-outlines='([^']*)'.*", "$1").split(";", -1));
    assertThat(outlines).hasSize(600);
    assertThat(Set.copyOf(outlines)).hasSizeGreaterThan(200);
    assertThat(page).contains(">seen<", ">scan<").hasSizeLessThan(1_000_000);
  }

  @Test
  void aRunInSpaceHasThreeViews() throws IOException {
    assertThat(titles(report("examples/paper/body.toml")))
        .startsWith("Path, from above", "Path, from the side", "Path, from ahead");
  }

  @Test
  void trialsHaveArrivalsEveryPathAndAHeatMap() throws IOException {
    String page = report("examples/paper/cart.toml --trials 30");
    assertThat(titles(page)).containsExactly("Arrivals", "All paths", "Time by start");
    assertThat(page.split("stroke-width='0.7'")).hasSize(31);
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"arrival.when=t>=0", "robot.dynamics.y=y^3", "robot.position=[]"})
  void aRunThatEndsAtOnceOrBlowsUpIsStillDrawn(String setting) throws IOException {
    assertThat(titles(report("examples/paper/cart.toml --set " + setting)))
        .contains("Path", "Inputs");
  }

  @Test
  void aFileNameStaysText() throws IOException {
    assertThat(
            report("examples/paper/cart.toml", Files.writeString(folder.resolve("<b>&.toml"), "")))
        .contains("&lt;b&gt;&amp;.toml")
        .doesNotContain("<b>");
  }

  @Test
  void aLongTraceIsThinnedEvenlyAndKeepsItsEnds() {
    Trace trace = new Trace(4);
    IntStream.rangeClosed(0, 10).forEach(t -> trace.append(new double[] {t}));
    assertThat(trace.column(0)).containsExactly(0, 4, 8, 10);
  }
}
