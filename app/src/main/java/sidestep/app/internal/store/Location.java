package sidestep.app.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import sidestep.app.internal.scenario.Logging;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.TextFile;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.store.disk.DurableFile;

/**
 * Where a run saves. A simulated robot never writes where a real one does, though the two are given
 * the same files: it works on copies, in a folder of its own.
 */
final class Location {
  /** Lists what has been copied, so that a copy which was deleted does not come back. */
  private static final String COPIED = ".copied";

  private final boolean realRobot;
  private final Path given;
  private final Optional<Path> givenPlaces;
  private final Path folder;
  private final Optional<Path> places;

  Location(Table serve, boolean realRobot) {
    this.realRobot = realRobot;
    given = absolute(serve.find("folder").map(Value::path).orElseGet(Logging::stateFolder));
    givenPlaces = serve.find("places").map(Value::path).map(Location::absolute);
    folder = realRobot ? given : given.resolve("simulated");
    places = givenPlaces.map(file -> realRobot ? file : copyOf(file));
  }

  /** Files of one name in different folders each have their own copy. */
  private Path copyOf(Path file) {
    String name = Names.withChecksum("copy", file.toString()) + "-" + file.getFileName();
    return folder.resolve("places").resolve(name);
  }

  Path folder() {
    return folder;
  }

  /** The one file for the places, if {@code [serve]} names one. */
  Optional<Path> places() {
    return places;
  }

  /** Copies those of the real robot's files that a simulated one has not yet had. */
  void prepare() {
    if (realRobot) {
      return;
    }
    Map<Path, Path> originals = new LinkedHashMap<>();
    Stream<String> ofMaps =
        Stream.of("zones", "rounds")
            .flatMap(
                kind ->
                    DurableFile.list(given.resolve(kind)).stream().map(map -> kind + "/" + map));
    for (String kind : Stream.concat(Stream.of("places", "paths"), ofMaps).toList()) {
      DurableFile.list(given.resolve(kind)).stream()
          .filter(name -> !name.startsWith("."))
          .forEach(name -> originals.put(Path.of(kind, name), given.resolve(kind).resolve(name)));
    }
    givenPlaces.ifPresent(file -> originals.put(folder.relativize(copyOf(file)), file));
    Set<String> copied = copied();
    int before = copied.size();
    originals.forEach(
        (copy, original) -> {
          if (Files.isRegularFile(original)
              && copied.add(copy.toString())
              && !Files.exists(folder.resolve(copy))) {
            DurableFile.copy(original, folder.resolve(copy));
          }
        });
    if (copied.size() > before) {
      DurableFile.write(folder.resolve(COPIED), String.join("\n", copied) + "\n");
    }
  }

  private Set<String> copied() {
    try {
      return new LinkedHashSet<>(TextFile.read(folder.resolve(COPIED), 1).lines().toList());
    } catch (BadInput noneYet) {
      return new LinkedHashSet<>();
    }
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }
}
