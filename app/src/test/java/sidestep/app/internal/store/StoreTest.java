package sidestep.app.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.controller.internal.perception.world.OccupancyMap;

class StoreTest {
  private static final Map<String, Double> PLACE = Map.of("x", 1.0, "y", 2.0);
  private static final Path STREET = Path.of("examples/maps/street.yaml");

  @TempDir Path folder;

  private Store store(String... more) {
    List<String> overrides = new ArrayList<>(List.of(more));
    overrides.add("serve.folder='" + folder + "'");
    overrides.add("robot.radius=5 cm");
    return new Store(
        Scenario.load(List.of(Path.of("examples/roomba.toml")), overrides), "roomba", true);
  }

  private Places placesIn(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("mine.toml"), text);
    return store("serve.places='" + file + "'").places();
  }

  @Test
  void aPersonsCommentsAndUnitsOutliveChangesToOtherPlaces() throws IOException {
    String mine =
        """
        # Downstairs
        hall = { x = 0, y = 0 }
        door.x = 3
        door.y = 4

        [sofa]  # the soft one
        x = "120 cm"
        y = 2
        heading = "90 deg"
        """;
    Places places = placesIn(mine.replace("\n", "\r\n"));
    assertThat(places.get("sofa").get("x")).isCloseTo(1.2, within(1e-9));
    places.put("dock", PLACE, true);
    places.delete("dock");
    assertThat(places.file()).hasContent(mine);

    places.put("hall", PLACE, true);
    places.delete("door");
    assertThat(places.all()).containsOnlyKeys("sofa", "hall").containsEntry("hall", PLACE);
    assertThat(places.file()).content().contains("# Downstairs", "[sofa]  # the soft one");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.b", "Küche 🛋", "\"]\\n[x", "it's \\'", "<img src=x>", "../up", "#"})
  void anyPrintableNameReadsBack(String name) {
    Places places = store().places();
    places.put("first", PLACE, true);
    places.put(name, Map.of("x", 0.0, "y", 0.0), true);
    places.put(name, PLACE, true);
    assertThat(store().places().all()).isEqualTo(Map.of("first", PLACE, name, PLACE));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[dock\nx = 1",
        "[dock]\nx = 1\nz = 2",
        "[dock]\nx = '1 s'\ny = 0",
        "x = 1",
        "\0\0\0"
      })
  void aFileThatCannotBeReadIsNamedAndLeftAlone(String text) throws IOException {
    Places places = placesIn(text);
    assertThatThrownBy(() -> places.put("sofa", PLACE, true))
        .isInstanceOf(StoreException.class)
        .hasMessageContaining("mine.toml");
    assertThatThrownBy(() -> places.delete("dock")).isInstanceOf(StoreException.class);
    assertThat(Files.readString(places.file())).isEqualTo(text);
  }

  @Test
  void aWriteThatFailsOrWasCutShortLeavesTheOldPlaces() throws IOException {
    Places places = placesIn("[dock]\nx = 1\ny = 2\n");
    Path draft = folder.resolve(".mine.toml.part");
    Files.createDirectories(draft.resolve("in the way"));
    assertThatThrownBy(() -> places.put("sofa", PLACE, true))
        .hasMessageContaining("cannot be written");
    assertThat(places.all()).containsOnlyKeys("dock");
    Files.delete(draft.resolve("in the way"));
    Files.delete(draft);
    Files.writeString(draft, "[do");
    places.put("sofa", PLACE, true);
    assertThat(places.all()).containsOnlyKeys("dock", "sofa");
  }

  @Test
  void placesBelongToTheMapThatIsSavedWhereverItIsCopied() throws IOException {
    Store mapping = store();
    mapping.places().put("before", PLACE, true);
    Path saved = mapping.saveMap(new RosMap(STREET).cells(1), "street", false).file();
    mapping.places().put("after", PLACE, true);
    Path release = Files.createDirectory(folder.resolve("release"));
    Files.copy(saved.resolveSibling("street.pgm"), release.resolve("street.pgm"));
    Path copy = Files.copy(saved, release.resolve("street.yaml"));
    assertThat(store("map.file='" + copy + "'").places().all()).containsOnlyKeys("before", "after");

    Files.writeString(
        copy, Files.readString(copy).replaceFirst("origin: .*", "origin: [-2, -0.4, 0]"));
    assertThat(store("map.file='" + copy + "'").places().all()).isEmpty();
    assertThatThrownBy(() -> mapping.saveMap(new RosMap(STREET).cells(1), "street", false))
        .hasMessageContaining("replace");
  }

  @Test
  void mapsThatDifferOnlyInSizeHaveTheirOwnPlaces() {
    Path up = folder.resolve("up/map.yaml");
    Path down = folder.resolve("down/map.yaml");
    store().saveMap(OccupancyMap.of(-2, -2, 0.1, 50, 50, (x, y) -> x == 0), up);
    store().saveMap(OccupancyMap.of(-2, -2, 0.1, 50, 60, (x, y) -> x == 0), down);
    store("map.file='" + up + "'").places().put("bed", PLACE, false);
    assertThat(store("map.file='" + up + "'").places().all()).containsOnlyKeys("bed");
    assertThat(store("map.file='" + down + "'").places().all()).isEmpty();
  }
}
