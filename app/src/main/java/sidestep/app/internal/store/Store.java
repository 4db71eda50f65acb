package sidestep.app.internal.store;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.maps.RosMapWriter;
import sidestep.app.internal.scenario.Logging;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.store.StoreException.Kind;
import sidestep.controller.internal.perception.world.OccupancyMap;

/**
 * The folder where a served robot keeps its places, recorded paths and maps. It is not beside the
 * scenario's files, which the service cannot write and {@code deploy} replaces. Its methods may
 * wait for the disk.
 */
public final class Store {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,39}");

  /** Of paths, and of maps, so that no client can fill the disk. */
  private static final int MOST_FILES = 100;

  private final Path folder;
  private final Places places;

  /** The title tells apart the places of robots that have no map. */
  public Store(Scenario scenario, String title) {
    Table table = scenario.settings().table("serve");
    folder = table.find("folder").map(Value::path).orElseGet(Logging::stateFolder).toAbsolutePath();
    Optional<Path> map = scenario.settings().table("map").find("file").map(Value::path);
    Path file =
        table
            .find("places")
            .map(Value::path)
            .or(() -> map.map(this::placesOf))
            .orElseGet(() -> placesFile(stem(title.replaceFirst(" \\+ .*", "")) + "-no-map"));
    places = new Places(file.toAbsolutePath(), scenario.terms());
  }

  public Places places() {
    return places;
  }

  /** Reads the name of a path or a map from a request. It can lead to no other folder. */
  public static String name(Value value) {
    if (!NAME.matcher(value.text()).matches()) {
      throw value.error(
          "is no name for a file; use up to 40 letters, digits, - and _, and begin with a letter or"
              + " a digit");
    }
    return value.text();
  }

  /** The names of the recorded paths. */
  public List<String> paths() {
    return names("paths", ".csv");
  }

  /** The file of a path that was recorded. */
  public Path path(String name) {
    if (!paths().contains(name)) {
      throw new StoreException(
          Kind.MISSING, "there is no path called \"" + name + "\"; record one first");
    }
    return folder.resolve("paths").resolve(name + ".csv");
  }

  public Path savePath(Track track, String name, boolean replace) {
    Path file = vacancy("paths", name, ".csv", replace);
    DurableFile.write(file, track.csv());
    return file;
  }

  /** From now on the places belong to this map too. */
  public Path saveMap(OccupancyMap map, String name, boolean replace) {
    Path file = vacancy("maps", name, ".yaml", replace);
    places.all();
    try {
      DurableFile.createFolder(folder.resolve("maps"));
      RosMapWriter.write(map, file);
      DurableFile.sync(folder.resolve("maps"));
    } catch (IOException e) {
      throw DurableFile.unwritable(file, e);
    } catch (BadInput e) {
      throw new StoreException(Kind.UNWRITABLE, String.valueOf(e.getMessage()));
    }
    places.copyTo(placesOf(file));
    return file;
  }

  /**
   * A map is known by its name and the extent of its grid. So it keeps its places when it is copied
   * or retouched, and another that is also called map.yaml has its own.
   */
  private Path placesOf(Path map) {
    String stem = stem(String.valueOf(map.getFileName()));
    if (!RosMap.isOne(map)) {
      return placesFile(stem);
    }
    CRC32 extent = new CRC32();
    extent.update(new RosMap(map).extent().getBytes(StandardCharsets.UTF_8));
    return placesFile(String.format("%s-%08x", stem, extent.getValue()));
  }

  private Path placesFile(String name) {
    return folder.resolve("places").resolve(name + ".toml");
  }

  private static String stem(String name) {
    String plain = name.replaceAll("\\.\\w+\\b", "").replaceAll("[^\\w-]+", "-");
    return plain.substring(0, Math.min(plain.length(), 80));
  }

  private Path vacancy(String kind, String name, String ending, boolean replace) {
    List<String> taken = names(kind, ending);
    if (taken.contains(name) && !replace) {
      throw new StoreException(
          Kind.CONFLICT,
          "the name \"" + name + "\" is taken; choose another, or add \"replace\": true");
    }
    if (!taken.contains(name) && taken.size() >= MOST_FILES) {
      throw new StoreException(
          Kind.CONFLICT,
          folder.resolve(kind) + " holds " + MOST_FILES + " " + kind + "; delete some of them");
    }
    return folder.resolve(kind).resolve(name + ending);
  }

  private List<String> names(String kind, String ending) {
    Path inside = folder.resolve(kind);
    if (!Files.isDirectory(inside)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(inside)) {
      return files
          .map(each -> String.valueOf(each.getFileName()))
          .filter(each -> each.endsWith(ending))
          .map(each -> each.substring(0, each.length() - ending.length()))
          .filter(NAME.asMatchPredicate())
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new StoreException(
          Kind.CONFLICT, inside + " cannot be listed; check its owner and mode");
    }
  }
}
