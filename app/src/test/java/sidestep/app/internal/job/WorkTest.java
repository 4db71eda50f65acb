package sidestep.app.internal.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.command.Cli;

/** Zones and jobs from files, judged by the rows of the true pose. */
class WorkTest {
  private static final String LIDAR = "lidar={type='ld06',port='/dev/ttyUSB1'}\n";
  private static final int TIME = 1;
  private static final int X = 2;
  private static final int Y = 3;
  private static final double RADIUS = 0.17;

  @TempDir Path folder;

  private Cli sim(String robot, String toml, String options) throws IOException {
    Path task = Files.writeString(folder.resolve("task.toml"), toml);
    return Cli.run(
        "sim examples/"
            + robot
            + ".toml "
            + task
            + " --json --csv "
            + folder.resolve("run.csv")
            + " --set serve.folder="
            + folder
            + " --set serve.places="
            + folder.resolve("places.toml")
            + options);
  }

  private List<double[]> rows(Cli run) throws IOException {
    assertThat(run.status()).as(run.toString()).isZero();
    return Cli.rows(folder.resolve("run.csv"));
  }

  private static double fromBox(
      double[] row, double left, double bottom, double right, double top) {
    return Math.hypot(
        Math.max(0, Math.max(left - row[X], row[X] - right)),
        Math.max(0, Math.max(bottom - row[Y], row[Y] - top)));
  }

  private static double topSpeedNear(List<double[]> rows, double left, double right) {
    return IntStream.range(1, rows.size())
        .filter(i -> rows.get(i)[X] > left - RADIUS && rows.get(i)[X] < right + RADIUS)
        .mapToDouble(
            i ->
                Math.hypot(rows.get(i)[X] - rows.get(i - 1)[X], rows.get(i)[Y] - rows.get(i - 1)[Y])
                    / (rows.get(i)[TIME] - rows.get(i - 1)[TIME]))
        .max()
        .orElseThrow();
  }

  /** A mask of 4 by 2 m about the x axis, with a shade from x = 1 to 1.5 and y = −0.5 to 0.5. */
  private void mask(String name, int shade) throws IOException {
    Files.writeString(
        folder.resolve(name + ".pgm"),
        IntStream.range(0, 32)
            .mapToObj(cell -> cell % 8 == 3 && cell > 8 && cell < 24 ? "" + shade : "255")
            .collect(Collectors.joining(" ", "P2\n8 4\n255\n", "\n")));
    Files.writeString(
        folder.resolve(name + ".yaml"),
        "image: "
            + name
            + ".pgm\n"
            + "mode: scale\n"
            + "resolution: 0.5\n"
            + "origin: [-0.5, -1, 0]\n"
            + "negate: 0\n"
            + "occupied_thresh: 1.0\n"
            + "free_thresh: 0.0\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "zone=[{kind='keep-out',polygon=[[1,-0.5],[1.5,-0.5],[1.5,0.5],[1,0.5]]}]",
        "mask.keep_out.file='black.yaml'"
      })
  void theWholeBodyGoesRoundAKeepOutZone(String zone) throws IOException {
    mask("black", 0);
    assertThat(rows(sim("roomba", "goal={x=2.5,y=0}\n" + zone, "")))
        .allMatch(row -> fromBox(row, 1, -0.5, 1.5, 0.5) > RADIUS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "zone=[{kind='slow',speed='10 cm/s',polygon=[[1,-0.5],[1.5,-0.5],[1.5,0.5],[1,0.5]]}]",
        "mask.speed={file='grey.yaml',speed=0.25}"
      })
  void itIsSlowInASlowZoneAndOnlyThere(String zone) throws IOException {
    mask("grey", 102); // A value of 60, which leaves 40%.
    List<double[]> rows = rows(sim("roomba", "goal={x=3,y=0}\n" + zone, ""));
    assertThat(topSpeedNear(rows, 1, 1.5)).isBetween(0.07, 0.1);
    assertThat(topSpeedNear(rows, 2, 3)).isGreaterThan(0.25);
  }

  @Test
  void aRoundWaitsAtItsPlacesPassesOverABlockedOneAndReplays() throws IOException {
    Files.writeString(
        folder.resolve("places.toml"), "hall={x=1,y=0}\nshut={x=1,y=1}\nhome={x=0,y=0}");
    Path log = folder.resolve("run.mcap");
    Cli run =
        sim(
            "roomba",
"""
path.repeat = 2
waypoint = [{place='Hall', wait='4 s'}, {place='shut'}, {place='home'}]
zone = [{kind='keep-out', name='nursery', polygon=[[0.8,0.8],[1.3,0.8],[1,1.4]]}]
""",
            " --log " + log);
    assertThat(
            rows(run).stream().filter(row -> Math.hypot(row[X] - 1, row[Y]) < 0.01).count() * 0.05)
        .isBetween(8.0, 14.0);
    assertThat(run.number("job.visits")).isEqualTo(4);
    assertThat(run.err()).contains("passed over \"shut\" in lap 2", "nursery");
    assertThat(Cli.run("replay --json", log).json().get("identical").getAsBoolean()).isTrue();
  }

  @Test
  void coveringGoesRoundWhatItMeetsAndLeavesLittle() throws IOException {
    Cli run =
        sim(
            "roomba",
            LIDAR
                +
"""
cover = {width=0.4, polygon=[[0,-0.8],[1.8,-0.8],[1.8,0.8],[0,0.8]]}
sim.obstacle = [{x=1, y=0.1, radius=0.1}]
""",
            "");
    List<double[]> rows = rows(run);
    Random random = new Random(1);
    List<double[]> floor =
        Stream.generate(() -> new double[] {random.nextDouble(1.8), random.nextDouble(-0.8, 0.8)})
            .filter(at -> Math.hypot(at[0] - 1, at[1] - 0.1) > 0.13)
            .limit(500)
            .toList();
    assertThat(floor)
        .filteredOn(
            at -> rows.stream().noneMatch(row -> Math.hypot(row[X] - at[0], row[Y] - at[1]) < 0.2))
        .hasSizeLessThan(20);
    assertThat(rows).allMatch(row -> Math.hypot(row[X] - 1, row[Y] - 0.1) > RADIUS + 0.1);
  }

  /**
   * The true charger is 2 cm to the side of its place, so the first tries fail. Only the Roomba has
   * a lidar.
   */
  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"roomba, 30%, 60%", "roboclaw, 22 V, 24 V"})
  void itBreaksOffToChargeAndFinishesItsRound(String robot, String low, String full)
      throws IOException {
    Files.writeString(folder.resolve("places.toml"), "charger={x=0,y=0,heading=3.14159}");
    Cli run =
        sim(
            robot,
            (robot.equals("roomba") ? LIDAR : "")
                +
"""
                start = {x=0.7, y=0}
                charger = {low='%s', full='%s'}
path.repeat = 4
waypoint = [{x=1.5, y=0, wait=1}, {x=0.8, y=0.5, wait=1}]
sim.battery = {charge='33%%', run_time='10 min', charge_time='1 min'}
sim.charger = {x=0, y=0.02, heading=3.14159}
"""
                    .formatted(low, full),
            "");
    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(run.number("job.charges")).isEqualTo(1);
    assertThat(run.number("job.visits")).isEqualTo(8);
  }

  @Test
  @Tag("slow")
  void aRoombaThatFallsAsleepOnItsDockIsWokenForItsNextGoal() throws IOException {
    Files.writeString(folder.resolve("places.toml"), "charger={x=0,y=0,heading=0}");
    Cli run =
        sim(
            "roomba",
"""
charger = {}
goal = {x=-1, y=0}
sim.battery = {charge='10%', charge_time='15 min'}
sim.charger = {x=0, y=0, heading=0}
""",
            "");
    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(run.number("time")).isGreaterThan(700);
    assertThat(run.number("true_state.x")).isCloseTo(-1, within(0.02));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
"""
zone=[{kind='keep-out',name='rug',polygon=[[1,1],[2,2],[2,1],[1,2]]}] | crosses itself in the zone "rug"
zone=[{kind='keep-out',polygon=[[1,1],[2,2],[3,3]]}]                  | has no area
zone=[{kind='slow',polygon=[[1,1],[2,2],[2,1]]}]                      | speed
waypoint=[{place='attic'}]                                            | no place called "attic"
cover={width=0,polygon=[[1,1],[2,2],[2,1]]}                           | width
cover={width=0.3}                                                     | has no polygon
charger={low=20}                                                      | a percentage or a voltage
""")
  void badInputIsNamedBeforeAnythingMoves(String line, String complaint) throws IOException {
    Cli run = sim("roomba", line, "");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.json().get("error").getAsString()).contains("task.toml:1", complaint);
    assertThat(folder.resolve("run.csv")).doesNotExist();
  }
}
