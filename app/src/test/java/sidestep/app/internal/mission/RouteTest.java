package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.command.Cli;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.controller.internal.navigation.navigator.Outcome;

/** Waypoints and timed references. */
class RouteTest {
  @TempDir Path folder;

  private List<double[]> drive(String task) throws IOException {
    Path csv = folder.resolve("run.csv");
    Cli run = Cli.run("sim examples/roomba.toml " + task + " --csv", csv);
    assertThat(run.status()).as(run.out() + run.err()).isZero();
    return Cli.rows(csv);
  }

  private static double speed(double[] row) {
    return Math.abs(row[5] + row[6]) / 2;
  }

  @Test
  void aFigureOfEightIsTakenInOrderWithoutStopping() throws IOException {
    double[][] points = {
      {0.5, 0.4}, {1, 0}, {0.5, -0.4}, {0, 0}, {-0.5, 0.4}, {-1, 0}, {-0.5, -0.4}
    };
    int next = 0;
    for (double[] row : drive("examples/route.toml")) {
      if (next < points.length
          && Math.hypot(row[2] - points[next][0], row[3] - points[next][1]) < 0.09) {
        assertThat(speed(row)).isGreaterThan(0.05);
        next++;
      }
    }
    assertThat(next).isEqualTo(points.length);
  }

  @Test
  void aWaypointWithAHeadingIsAStop() throws IOException {
    assertThat(drive("--set waypoint=[{x=0.5,y=0,heading=1}] --set goal={x=1,y=0}"))
        .anyMatch(
            row ->
                Math.hypot(row[2] - 0.5, row[3]) < 0.01
                    && Math.abs(row[4] - 1) < 0.035
                    && speed(row) < 0.0025);
  }

  @Test
  void theEmulatedRoombaFollowsAFigureOfEightWithinTenMillimetres() throws IOException {
    Emulated run = new Emulated("roomba follow");
    assertThat(run.run().outcome()).isEqualTo(Outcome.ARRIVED);
    List<double[]> reference =
        Files.readAllLines(Path.of("examples/figure-of-eight.csv")).stream()
            .skip(1)
            .map(line -> Stream.of(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .filter(row -> row[0] * 20 < run.truePath.size())
            .toList();
    double[] errors =
        reference.stream()
            .mapToDouble(
                row ->
                    run.truePath
                        .get((int) Math.round(row[0] * 20))
                        .plus(new Vec(-row[1], -row[2], 0))
                        .length())
            .sorted()
            .toArray();
    System.out.printf(
        "median %.1f mm, worst %.1f mm%n",
        1000 * errors[errors.length / 2], 1000 * errors[errors.length - 1]);
    assertThat(errors).hasSizeGreaterThan(95);
    assertThat(errors[errors.length / 2]).isLessThan(0.01);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t,x,y/0,0,0/1,1,0/1,2,0 | path.csv:4 | not later
          t,x,y/0,0,0/1,1 s,0     | path.csv:3 | a length
          t,x,y/0,0,0             | path.csv   | two rows
          t,x,why/0,0,0/1,1,0     | path.csv:1 | why
          """)
  void aBadReferenceIsRefused(String rows, String where, String why) throws IOException {
    Path file = Files.writeString(folder.resolve("path.csv"), rows.replace('/', '\n'));
    Cli run = Cli.run("sim examples/roomba.toml --set", "reference.file=" + file);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(where, why);
  }
}
