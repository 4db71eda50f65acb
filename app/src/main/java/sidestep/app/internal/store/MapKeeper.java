package sidestep.app.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.Touch;

/**
 * Keeps what a served robot learns of where it lives: its cliffs and, if it was given no map, the
 * one that it builds. The places are those of whichever map it finds itself on.
 */
final class MapKeeper {
  private final Path folder;
  private final ScanResults scans;
  private final Function<Path, Places> open;
  private final Optional<KeptMaps> maps;
  private final boolean started;

  /** Whether the user has named the file of places. It then serves the first map. */
  private final boolean pinned;

  private volatile Places places;
  private final AtomicInteger changes = new AtomicInteger();
  private @Nullable Places cliffs;
  private List<TiedPlaces> tied = List.of();
  private Optional<TiedZones> tiedZones = Optional.empty();
  private String name = "";
  private boolean resumed;
  private int cliffsKept;

  /**
   * Reads nothing yet.
   *
   * @param usual the places that the robot has if it keeps no map
   * @param open gives the places of a file
   */
  MapKeeper(
      Scenario scenario,
      Location location,
      Places usual,
      Function<Path, Places> open,
      ScanResults scans) {
    folder = location.folder();
    pinned = location.places().isPresent();
    places = usual;
    this.open = open;
    this.scans = scans;
    started = !scenario.starts().isAnywhere(scenario.starts().nominal());
    maps =
        Optional.of(new KeptMaps(folder.resolve("kept"), usual.annexes().trash()))
            .filter(unused -> scenario.lidarMap().isEmpty());
  }

  /** Offers the robot its maps, unless it has a start. */
  synchronized void resume(Consumer<String> news) {
    if (maps.isPresent() && !started) {
      scans.resume(maps.get().load(news));
    }
  }

  /** Those of the map that the robot is on, once it knows which that is. */
  Places places() {
    settle();
    return places;
  }

  /** Whether the places are known before the robot has found itself. */
  boolean knowsItsMap() {
    return maps.isEmpty() || started;
  }

  /** How often the places have changed by themselves. */
  int changes() {
    return changes.get();
  }

  private synchronized void settle() {
    if (cliffs != null || scans.latest().isEmpty()) {
      return;
    }
    boolean fresh = maps.isPresent() && takeUp(maps.get());
    Places drops = open.apply(folder.resolve("cliffs").resolve(places.file().getFileName()));
    tied =
        maps.isEmpty()
            ? List.of()
            : List.of(new TiedPlaces(places, fresh), new TiedPlaces(drops, fresh));
    tiedZones = maps.map(unused -> new TiedZones(places.zones(), fresh));
    cliffs = drops;
    changes.incrementAndGet();
  }

  /** Says whether the map is a new one. */
  private boolean takeUp(KeptMaps kept) {
    Optional<String> known = scans.withMap(kept::nameOf).orElseThrow();
    name =
        name.isEmpty() ? known.map(kept::adopt).orElseGet(() -> KeptMaps.freshName(started)) : name;
    Path own = kept.placesOf(name);
    // The usual places were saved from a start. With none given, that was the first map's origin.
    boolean usual = started || (known.isEmpty() && kept.isNew());
    if (usual && !pinned) {
      places.mirrorIn(own);
    } else if (pinned && !usual && known.isEmpty()) {
      open.apply(own).create();
    }
    if (!started && (!pinned || Files.exists(own))) {
      places = open.apply(own);
    }
    resumed = known.isPresent();
    kept.unload();
    return known.isEmpty();
  }

  /**
   * Brings the files up to date. The map is saved only now and then, unless it must be {@code now}.
   */
  synchronized void tend(boolean now) {
    settle();
    Places drops = cliffs;
    if (drops == null) {
      return;
    }
    boolean moved = false;
    try {
      moved = tendPlaces(drops);
    } finally {
      saveMap(now || moved);
    }
  }

  /** Says whether any place has moved. */
  private boolean tendPlaces(Places drops) {
    boolean moved = false;
    for (Touch felt : scans.touches().cliffsAfter(cliffsKept)) {
      Circle disc = felt.place();
      drops.put(Touch.where(disc.x(), disc.y()), Map.of("x", disc.x(), "y", disc.y()), true);
      cliffsKept = felt.number();
    }
    for (TiedPlaces each : tied) {
      moved |= each.follow(scans);
    }
    if (tiedZones.filter(each -> each.follow(scans)).isPresent()) {
      places.mirrorAnnexes(Trash.Kind.ZONE, Optional.empty());
      moved = true;
    }
    changes.addAndGet(moved ? 1 : 0);
    scans
        .touches()
        .recall(drops.all().values().stream().map(TiedPlaces::pose).toList(), cliffsKept);
    return moved;
  }

  /**
   * A map of one spot with no place on it is made again in a second, and would only crowd others
   * out.
   */
  private void saveMap(boolean urgent) {
    if (maps.isPresent()) {
      KeptMaps kept = maps.get();
      boolean wanted =
          resumed
              || Files.exists(kept.placesOf(name))
              || cliffsKept > 0
              || !places.zones().shelf().names().isEmpty()
              || (pinned && Files.exists(places.file()));
      scans
          .withMap(
              map ->
                  Optional.of(map)
                      .filter(each -> (wanted || each.nodes() > 1) && (urgent || kept.isDue(each)))
                      .map(kept::take))
          .flatMap(state -> state)
          .ifPresent(state -> kept.save(name, state));
    }
  }
}
