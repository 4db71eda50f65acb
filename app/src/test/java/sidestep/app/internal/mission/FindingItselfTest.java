package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.command.Cli;
import sidestep.app.internal.maps.RosMapWriter;
import sidestep.controller.internal.perception.world.OccupancyMap;

/** A Roomba on its real drivers, which is not where its files say, or whose map is out of date. */
class FindingItselfTest {
  @TempDir Path folder;

  private interface Solid {
    boolean at(double x, double y);
  }

  private static boolean in(double x, double y, double... box) {
    return x > box[0] && y > box[1] && x < box[2] && y < box[3];
  }

  private Path map(String name, double wide, double high, Solid solid) {
    Path file = folder.resolve(name + ".yaml");
    RosMapWriter.write(
        OccupancyMap.of(
            -0.2,
            -0.2,
            0.05,
            (int) (20 * wide) + 8,
            (int) (20 * high) + 8,
            (column, row) -> {
              double x = column * 0.05 - 0.175;
              double y = row * 0.05 - 0.175;
              return !in(x, y, 0, 0, wide, high) || solid.at(x, y);
            }),
        file);
    return file;
  }

  /** Two offices of 3 m square off a hall, with a cupboard in the first. */
  private Path offices() {
    return map(
        "offices",
        6.1,
        4.2,
        (x, y) ->
            in(x, y, 3, 1.1, 3.1, 5)
                || in(x, y, 2, 3.7, 3, 5)
                || (in(x, y, 0, 1.1, 7, 1.2) && !in(x % 3.1, y, 0.3, 0, 1.1, 5)));
  }

  private static Cli sim(String line, String... settings) {
    return Cli.run(
        "sim examples/roomba.toml --emulate --json --set lidar={type='ld06',port='/dev/ttyUSB1'}"
            + line,
        Stream.of(settings).flatMap(each -> Stream.of("--set", each)).toArray());
  }

  private static void assertTrulyThere(Cli run) {
    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(run.number("true_state.x")).isCloseTo(run.number("state.x"), within(0.01));
    assertThat(run.number("true_state.y")).isCloseTo(run.number("state.y"), within(0.01));
    assertThat(run.number("contacts")).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"start={x=4.1,y=2.5}", "arrival.timeout=60"})
  void aCupboardTellsOneOfficeFromTheNextWithAWrongStartOrNone(String start) {
    Cli run = sim("", "map.file=" + offices(), start, "sim.start={x=1,y=2.5}", "goal={x=1.6,y=3}");
    assertTrulyThere(run);
    assertThat(run.number("doubt")).isBetween(0.001, 0.02);
  }

  @Test
  void inABareRoomItTrustsItsStartAndSaysThatAnotherPoseFits() {
    Cli run =
        sim(
            "",
            "map.file=" + map("room", 4, 3, (x, y) -> false),
            "start={x=1,y=1}",
            "goal={x=1.5,y=1}");
    assertTrulyThere(run);
    assertThat(run.json().get("twin").getAsString()).contains("x = 3.0", "y = 2.0");
  }

  @Test
  @Tag("slow")
  void inABareRoomWithNoStartItLooksAroundAndDoesNotGuess() {
    Path log = folder.resolve("run.mcap");
    Cli run =
        sim(
            " --log " + log,
            "map.file=" + map("room", 4, 3, (x, y) -> false),
            "sim.start={x=2,y=1.5}",
            "goal={x=2,y=1.5}");
    assertThat(run.json().get("outcome").getAsString()).isEqualTo("stalled");
    assertThat(run.json().get("reason").getAsString()).contains("more than one place");
    assertThat(run.number("contacts")).isZero();
    assertThat(Cli.run("replay " + log).out()).contains("identical");
  }

  @Test
  @Tag("slow")
  void itCreepsOutOfOneOfTwoLikeNooksUntilItCanTellWhich() {
    Path nooks =
        map(
            "nooks",
            8,
            4.5,
            (x, y) ->
                (y > 1.5 && !in(x % 3, y, 1, 0, 2, 5))
                    || (y > 1.5 && x > 6)
                    || in(x, y, 2.6, 0, 3.6, 0.6));
    for (double x : new double[] {1.5, 4.5}) {
      assertTrulyThere(
          sim(
              "",
              "map.file=" + nooks,
              "sim.start={x=%s,y=4,heading=1}".formatted(x),
              "goal={x=7,y=0.8}"));
    }
  }

  @Test
  @Tag("slow")
  void aDoorThatIsShutOnTheMapIsTriedIfWallsMayChangeThoughItIsOutOfSight() throws IOException {
    Solid wall = (x, y) -> in(x, y, 3, 0, 3.1, 9) || in(x, y, 1, 2, 3, 2.1);
    Path shut = map("shut", 6, 5, wall);
    String world =
        "sim.world=" + map("open", 6, 5, (x, y) -> wall.at(x, y) && !in(x, y, 2.9, 3.6, 3.2, 4.5));
    String[] task = {"map.file=" + shut, world, "start={x=2,y=1}", "goal={x=4,y=1}"};
    assertThat(sim("", task).err()).contains("cannot be reached");
    Path log = folder.resolve("run.mcap");
    Path saved = folder.resolve("saved.yaml");
    assertTrulyThere(
        sim(" --set map.walls=may-change --log %s --save-map %s".formatted(log, saved), task));
    assertThat(Cli.run("replay " + log).out()).contains("identical");
    task[0] = "map.file=" + saved;
    assertTrulyThere(sim("", task));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          flat.toml --set map.walls=soft                                 | may-change
          flat.toml --set map.walls=may-change --set map.unknown=blocked | cannot hold where walls may change
          dock.toml --set map={file='examples/maps/flat.yaml',walls='may-change'} | needs a lidar
          dock.toml --explore                                            | --explore needs a lidar
          flat.toml --explore --trials 2                                 | for one run
          """)
  void badInputIsRefused(String line, String message) {
    Cli run = Cli.run("sim examples/roomba.toml examples/" + line);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @Test
  @Tag("slow")
  void exploringMapsEveryRoomAndComesBackAndReplays() {
    Path log = folder.resolve("run.mcap");
    Cli run = sim(" --explore --log " + log, "sim.world=" + offices(), "start={x=1,y=2.5}");
    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(run.number("contacts")).isZero();
    assertThat(run.number("true_state.x")).isCloseTo(1, within(0.02));
    // The two offices and the hall. An emulated beam ends in the middle of a wall's first cell.
    assertThat(run.number("floor_area")).isBetween(18 - 0.5 + 6.1 * 1.1, 6.15 * 4.25);
    assertThat(Cli.run("replay " + log).out()).contains("identical");
  }
}
