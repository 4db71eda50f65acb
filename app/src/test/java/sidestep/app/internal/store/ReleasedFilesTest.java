package sidestep.app.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.scenario.PathTable;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.store.disk.DurableFile;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;

/** The places, the drive and the map that a release saved. */
class ReleasedFilesTest {
  private static final Path RELEASED = Path.of("app/src/test/resources/released/saved-505a6ba");

  @TempDir Path folder;

  @BeforeEach
  void copy() throws IOException {
    try (Stream<Path> files = Files.walk(RELEASED)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        DurableFile.copy(file, folder.resolve(RELEASED.relativize(file)));
      }
    }
  }

  private Scenario scenario(String... more) {
    return Scenario.load(
        List.of(Path.of("examples/roomba.toml")),
        Stream.concat(
                Stream.of("serve.folder='" + folder + "'", "start={x=1.2, y=1}"), Stream.of(more))
            .toList());
  }

  @Test
  void eachMapHasItsPlacesOnTheRobotAndInASimulation() {
    for (boolean real : new boolean[] {true, false}) {
      for (Path map :
          List.of(folder.resolve("maps/home.yaml"), Path.of("examples/maps/flat.yaml"))) {
        Store store = new Store(scenario("map.file='" + map + "'"), "roomba", real);
        assertThat(store.open()).isEmpty();
        Places places = store.places();
        assertThat(places.all().keySet()).containsExactly("by the sofa", "Schlafzimmer ü");
        assertThat(places.get("by the sofa").values()).containsExactly(1.2, 1.0, 0.0);
        assertThat(places.get("Schlafzimmer ü"))
            .containsEntry("x", 5.0974)
            .containsEntry("y", 3.9002);
        assertThat(places.get("Schlafzimmer ü").get("heading"))
            .isCloseTo(Math.toRadians(90.12), within(1e-12));
        assertThat(store.paths().names()).containsExactly("to-bed");
      }
    }
  }

  @Test
  void theDriveHasEveryPoint() throws IOException {
    Path file = new Store(scenario(), "roomba", true).paths().file("to-bed");
    List<List<Double>> written =
        Files.readAllLines(file).stream()
            .skip(1)
            .map(line -> Arrays.stream(line.split(",")).map(Double::valueOf).toList())
            .toList();
    Scenario following = scenario("path.file='" + file + "'");
    PathTable path =
        new PathTable(
            following.settings().table("path"),
            following.terms(),
            following.task().tolerance(),
            note -> {});
    assertThat(path.points().stream().map(Waypoint::position))
        .hasSize(100)
        .containsExactlyElementsOf(written);
  }

  @Test
  void theMapHasEveryCell() throws IOException {
    Path file = new Store(scenario(), "roomba", true).maps().file("home");
    OccupancyMap map = scenario("map.file='" + file + "'").mapCells().orElseThrow();
    byte[] image = Files.readAllBytes(folder.resolve("maps/home.pgm"));
    int cells = (map.corners().columns() - 1) * (map.corners().rows() - 1);
    int header = "P5\n000 000\n255\n".length();
    assertThat(cells).isEqualTo(image.length - header);
    assertThat(map.occupied().cardinality())
        .isEqualTo(IntStream.range(header, image.length).filter(i -> image[i] == 0).count());
    assertThat(map.unknown().cardinality())
        .isEqualTo(
            IntStream.range(header, image.length).filter(i -> image[i] == (byte) 205).count());
  }

  private Store open(Path map) {
    Store store = new Store(scenario("map.file='" + map + "'"), "roomba", true);
    assertThat(store.open()).isEmpty();
    return store;
  }

  @Test
  void aMapThatIsRenamedBeforeItIsUsedKeepsItsPlaces() {
    Path renamed = new Store(scenario(), "roomba", true).maps().rename("home", "up", false).file();
    assertThat(open(renamed).places().all()).hasSize(2);
  }

  @Test
  void aMapThatGrowsKeepsItsPlacesAndGetsNoDeletedOneBack() {
    Path home = folder.resolve("maps/home.yaml");
    Grid grid = new RosMap(home).cells(1).corners();
    int size = Math.max(grid.columns(), grid.rows());
    for (String name : List.of("by the sofa", "Schlafzimmer ü")) {
      Store store = open(home);
      store.places().delete(name);
      size += 10;
      OccupancyMap grown =
          OccupancyMap.of(grid.x(), grid.y(), grid.spacing(), size, size, (x, y) -> x == 0);
      store.saveMap(grown, "home", true);
      assertThat(open(home).places().file()).isNotEqualTo(store.places().file());
      assertThat(open(home).places().all()).isEqualTo(store.places().all());
    }
  }

  @Test
  void aSimulationLeavesThePlacesAsTheyAre() {
    String released = "places/flat-9f7ac686.toml";
    for (String setting :
        List.of("map.file=examples/maps/flat.yaml", "serve.places=" + folder.resolve(released))) {
      Store store = new Store(scenario(setting), "roomba", false);
      store.open();
      store.places().delete("by the sofa");
      assertThat(store.places().file()).startsWith(folder.resolve("simulated"));
      assertThat(folder.resolve(released)).hasSameBinaryContentAs(RELEASED.resolve(released));
    }
  }
}
