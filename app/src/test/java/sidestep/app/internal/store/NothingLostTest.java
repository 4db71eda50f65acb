package sidestep.app.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.scenario.Logging;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.store.disk.DurableFile;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.controller.internal.perception.world.OccupancyMap;

/** Names that are in use, the trash, and a simulation's own folder. */
class NothingLostTest {
  private static final Map<String, Double> HERE = Map.of("x", 1.0, "y", 2.0);
  private static final Map<String, Double> THERE = Map.of("x", 3.0, "y", 4.0);
  private static final OccupancyMap LARGE = OccupancyMap.of(-2, -2, 0.1, 50, 50, (x, y) -> x == 0);
  private static final OccupancyMap SMALL = OccupancyMap.of(-1, -1, 0.1, 20, 20, (x, y) -> y == 0);

  @TempDir Path folder;

  private Scenario scenario(String... more) {
    return Scenario.load(
        List.of(Path.of("examples/roomba.toml")),
        Stream.concat(Stream.of("serve.folder='" + folder + "'"), Stream.of(more)).toList());
  }

  private Store open(boolean real, String... more) {
    Store store = new Store(scenario(more), "roomba", real);
    store.open();
    return store;
  }

  private Recording driving(Store store, double meters) {
    Track track = new Track(scenario(), new double[3]);
    store.recording().start(track);
    double[] row = new double[Row.FIRST_STATE + 3];
    row[Row.FIRST_STATE] = meters;
    track.take(row);
    return store.recording();
  }

  private static Change undo(Store store, Change change) {
    return store.restore(change.trashed().orElseThrow().id(), Optional.empty(), true);
  }

  private static void assertTaken(Runnable save, String by) {
    assertThatThrownBy(save::run)
        .isInstanceOfSatisfying(StoreException.class, e -> assertThat(e.taken()).hasValue(by));
  }

  @Test
  void aPlaceIsReplacedOnlyOnRequestAndComesBackInALaterRun() {
    Places places = open(true).places();
    places.put("Küche", HERE, false);
    assertTaken(() -> places.put("KU\u0308CHE", THERE, false), "Küche");
    Change replaced = places.put("küche", THERE, true);
    assertThat(places.all()).isEqualTo(Map.of("Küche", THERE));

    Store later = open(true);
    assertTaken(() -> later.restore(later.trash().get(0).id(), Optional.empty(), false), "Küche");
    Change undone = undo(later, replaced);
    assertThat(places.get("küche")).isEqualTo(HERE);
    undo(later, undone);
    assertThat(places.get("küche")).isEqualTo(THERE);
    undo(later, places.delete("Küche"));
    assertThat(places.all()).isEqualTo(Map.of("Küche", THERE));
  }

  @Test
  void aRenamedPlaceKeepsItsTurnAndTakesNoOthersNameUnasked() {
    Store store = open(true);
    Places places = store.places();
    places.put("dock", HERE, false);
    places.put("sofa", THERE, false);
    assertTaken(() -> places.rename("dock", "Sofa", false), "sofa");
    places.rename("dock", "Dock", false);
    assertThat(places.all().keySet()).containsExactly("Dock", "sofa");
    Change renamed = places.rename("Dock", "Sofa", true);
    assertThat(places.all()).isEqualTo(Map.of("Sofa", HERE));
    assertThat(renamed.trashed().orElseThrow().place()).isEqualTo(THERE);
  }

  @Test
  void storedNamesThatDifferOnlyInCaseAreAllKept() {
    Store store = open(true);
    Places places = store.places();
    DurableFile.write(places.file(), "[dock]\nx = 1\ny = 2\n[Dock]\nx = 3\ny = 4\n");
    assertThat(List.of(places.get("dock"), places.get("Dock"))).containsExactly(HERE, THERE);
    assertTaken(() -> places.put("DOCK", HERE, false), "dock");
    Path map = store.saveMap(LARGE, "home", false).file();
    assertThat(open(true, "map.file='" + map + "'").places().all()).isEqualTo(places.all());
    places.rename("Dock", "sofa", false);
    assertThat(places.all()).isEqualTo(Map.of("dock", HERE, "sofa", THERE));
  }

  @Test
  void aDriveThatIsReplacedDeletedOrDiscardedComesBack() {
    Store store = open(true);
    Path file = driving(store, 1).save("hall", false).file();
    assertTaken(() -> driving(store, 2).save("Hall", false), "hall");
    Change replaced = store.recording().save("Hall", true);
    assertThat(file).content().endsWith("2,0\n");
    undo(store, replaced);
    undo(store, store.paths().delete("hall"));
    assertThat(store.paths().rename("hall", "Hall", false).file()).content().endsWith("1,0\n");
    assertThat(store.paths().names()).containsExactly("Hall");

    driving(store, 3);
    driving(store, 4).discard();
    assertThat(store.trash().stream().limit(2).map(Trash.Entry::id).toList())
        .extracting(id -> Files.readString(store.restore(id, Optional.empty(), true).file()))
        .containsExactly("x,y\n0,0\n4,0\n", "x,y\n0,0\n3,0\n");
  }

  @Test
  void aLiveRunKeepsItsRecording() {
    Recording live = driving(open(false), 1.5);
    live.draft();
    assertThat(new Store(scenario(), "roomba", false).open()).isEmpty();
    live.save("whole", false);
    assertThat(folder.resolve("simulated/paths").toFile().list()).containsOnly("whole.csv");
  }

  @Test
  void aRecordingOutlivesAPowerCut() {
    driving(open(true), 1.5).draft();
    // Each file is written afresh, since a power cut leaves the files and none of their locks.
    for (String name : DurableFile.list(folder.resolve("paths"))) {
      Path file = folder.resolve("paths").resolve(name);
      DurableFile.copy(file, file);
    }
    Store next = new Store(scenario(), "roomba", true);
    assertThat(next.open()).singleElement().asString().contains("recording");
    assertThat(next.paths().file(next.paths().names().get(0))).content().endsWith("1.5,0\n");

    driving(next, 2).draft();
    next.recording().save("whole", false);
    assertThat(open(true).paths().names()).hasSize(2);
    assertThat(folder.resolve("paths").toFile().list()).hasSize(2);
  }

  @Test
  void aMapComesBackWithItsPlacesAndKeepsThemUnderAnotherName() {
    Store first = open(true);
    first.places().put("dock", HERE, false);
    Path home = first.saveMap(LARGE, "home", false).file();

    Store second = open(true, "serve.places='" + folder.resolve("other.toml") + "'");
    assertTaken(() -> second.saveMap(SMALL, "HOME", false), "home");
    Change replaced = second.saveMap(SMALL, "HOME", true);
    assertThat(new RosMap(home).cells(1)).isEqualTo(SMALL);
    undo(second, replaced);
    undo(second, second.maps().delete("home"));
    Path renamed = second.maps().rename("home", "flat", false).file();

    assertThat(folder.resolve("maps").toFile().list()).containsOnly("flat.yaml", "flat.pgm");
    assertThat(new RosMap(renamed).cells(1)).isEqualTo(LARGE);
    Store third = open(true, "map.file='" + renamed + "'");
    assertThat(third.places().all()).isEqualTo(Map.of("dock", HERE));
    assertThatThrownBy(() -> third.maps().delete("flat")).hasMessageContaining("would not start");
  }

  @Test
  void aSimulationWorksOnCopiesOfWhatARealRobotHasSaved() throws IOException {
    String named = "serve.places='" + folder.resolve("mine.toml") + "'";
    for (String[] settings : new String[][] {{}, {named}}) {
      Store real = open(true, settings);
      real.places().put("dock", HERE, false);
      driving(real, 1).save("hall" + settings.length, false);
      Map<Path, String> before = robotsFiles();

      Store simulated = open(false, settings);
      assertThat(simulated.places().get("dock")).isEqualTo(HERE);
      simulated.places().put("dock", THERE, true);
      simulated.paths().delete("hall" + settings.length);
      simulated.saveMap(SMALL, "home" + settings.length, false);
      assertThat(robotsFiles()).isEqualTo(before);
      assertThat(open(false, settings).places().get("dock")).isEqualTo(THERE);
      assertThat(open(false, settings).paths().names()).isEmpty();
    }
  }

  @Test
  void theUsualFolderIsTheRealRobots() {
    Scenario usual = Scenario.load(List.of(Path.of("examples/roomba.toml")), List.of());
    assertThat(new Store(usual, "roomba", true).places().file())
        .isEqualTo(Logging.stateFolder().resolve("places/roomba-no-map.toml"));
    assertThat(new Store(usual, "roomba", false).places().file())
        .isEqualTo(Logging.stateFolder().resolve("simulated/places/roomba-no-map.toml"));
  }

  private Map<Path, String> robotsFiles() throws IOException {
    Map<Path, String> texts = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!file.startsWith(folder.resolve("simulated"))) {
          texts.put(file, Files.readString(file));
        }
      }
    }
    return texts;
  }
}
