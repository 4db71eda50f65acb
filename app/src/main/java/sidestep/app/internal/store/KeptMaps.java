package sidestep.app.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import sidestep.app.internal.store.disk.DurableFile;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.controller.internal.perception.mapping.MapState;
import sidestep.controller.internal.perception.mapping.Mapper;

/** The maps that a robot has built for itself, one file each. One thread at a time. */
final class KeptMaps {
  private static final String ENDING = ".map";

  /** Ends the name of a map that was begun from a {@code [start]}. */
  private static final String STARTED = "-start";

  /** It looks for itself on so many, those that were last used. */
  private static final int MOST_SEARCHED = 8;

  /**
   * Each run with a start makes a map. Of those, the largest is kept, and so many of the newest.
   * The places of the others are only copies.
   */
  private static final int MOST_STARTED = 2;

  private static final long SAVE_NANOS = 30_000_000_000L;

  /** Fewer surfels than this come and go by noise, and are not worth the wear on an SD card. */
  private static final int SOME_SURFELS = 10;

  private final Path folder;
  private final Trash trash;
  private final Map<Mapper, String> names = new LinkedHashMap<>();
  private long savedNanos;
  private List<Integer> saved = List.of();

  KeptMaps(Path folder, Trash trash) {
    this.trash = trash;
    this.folder = folder;
  }

  /**
   * Reads them, and gives them with the largest first. {@code news} hears of those that it cannot.
   */
  List<Mapper> load(Consumer<String> news) {
    for (Path file : newestFirst().limit(MOST_SEARCHED).toList()) {
      try {
        names.put(Mapper.restored(KeptMapFile.read(file)), nameOf(file));
      } catch (StoreException e) {
        news.accept(e.getMessage() + ".");
      }
    }
    return names.keySet().stream()
        .sorted(Comparator.comparingInt(Mapper::surfels).reversed())
        .toList();
  }

  /** Whether no map has ever been kept here. */
  boolean isNew() {
    return Files.notExists(folder);
  }

  /** One that was begun from a start has only copies of that start's zones. */
  boolean haveZones() {
    return newestFirst()
        .map(KeptMaps::nameOf)
        .anyMatch(
            name ->
                !name.endsWith(STARTED)
                    && !new Annexes(trash, placesOf(name))
                        .shelf(Trash.Kind.ZONE)
                        .names()
                        .isEmpty());
  }

  Path placesOf(String name) {
    return folder.resolveSibling("places").resolve("kept-" + name + ".toml");
  }

  /** A map that was begun from a start is kept for good once it is taken up. Gives its name. */
  String adopt(String name) {
    String lasting = name.replace(STARTED, "");
    if (!lasting.equals(name)) {
      if (Files.exists(placesOf(name))) {
        DurableFile.copy(placesOf(name), placesOf(lasting));
      }
      new Annexes(trash, placesOf(name)).copyTo(placesOf(lasting));
      DurableFile.move(folder.resolve(name + ENDING), folder.resolve(lasting + ENDING));
      dropPlaces(name);
    }
    return lasting;
  }

  /** The name that a map was loaded under, if it was. */
  Optional<String> nameOf(Mapper map) {
    return Optional.ofNullable(names.get(map));
  }

  /** Lets go of the maps that the robot is not on. */
  void unload() {
    names.clear();
  }

  static String freshName(boolean started) {
    return DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss-SSS")
            .format(LocalDateTime.now(ZoneOffset.UTC))
        + (started ? STARTED : "");
  }

  /** Whether it is time to save a map, and it has changed since it last was. */
  boolean isDue(Mapper map) {
    return saved.isEmpty()
        || (System.nanoTime() - savedNanos > SAVE_NANOS
            && (map.nodes() != saved.get(0)
                || map.closures() != saved.get(1)
                || map.turnover() - saved.get(2) > SOME_SURFELS));
  }

  /** Copies a map to be saved, while no scan is being worked into it. */
  MapState take(Mapper map) {
    savedNanos = System.nanoTime();
    saved = List.of(map.nodes(), map.closures(), map.turnover());
    return map.state();
  }

  void save(String name, MapState map) {
    try {
      DurableFile.write(folder.resolve(name + ENDING), KeptMapFile.bytes(map));
    } catch (StoreException e) {
      saved = List.of(-1, -1, 0);
      throw e;
    }
    List<Path> started = newestFirst().filter(file -> nameOf(file).endsWith(STARTED)).toList();
    Optional<Path> largest =
        started.stream().max(Comparator.comparingLong(file -> file.toFile().length()));
    started.stream()
        .skip(MOST_STARTED)
        .filter(file -> !largest.equals(Optional.of(file)) && !nameOf(file).equals(name))
        .forEach(
            file -> {
              DurableFile.delete(file);
              dropPlaces(nameOf(file));
            });
  }

  private void dropPlaces(String name) {
    DurableFile.delete(placesOf(name));
    new Annexes(trash, placesOf(name)).drop();
  }

  private Stream<Path> newestFirst() {
    return DurableFile.list(folder).stream()
        .filter(name -> name.endsWith(ENDING))
        .map(folder::resolve)
        .sorted(Comparator.comparingLong(file -> -file.toFile().lastModified()));
  }

  private static String nameOf(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.substring(0, name.length() - ENDING.length());
  }
}
