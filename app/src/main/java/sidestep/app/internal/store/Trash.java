package sidestep.app.internal.store;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.store.disk.DurableFile;

/**
 * What has been replaced or deleted, until it is restored. Each entry is a folder, with a copy of
 * the files and a note of where they were.
 */
public final class Trash {
  private static final String NOTE = "entry.json";

  /** What an entry holds. */
  public enum Kind {
    PLACE(1000),
    PATH(200),
    MAP(100),
    ZONE(200),
    ROUND(200);

    /** The oldest beyond so many are dropped, so that no client can fill the disk. */
    private final int most;

    Kind(int most) {
      this.most = most;
    }

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One thing in the trash.
   *
   * @param id when it was put there, in milliseconds since 1970, or later if that id was in use
   * @param home the file that it was, or that it was in
   * @param folder where its files are kept
   * @param place its coordinates, if it is one
   */
  public record Entry(
      long id, Kind kind, String name, Path home, Path folder, Map<String, Double> place) {
    /** The copy of a path or a map, which can be used where it lies. */
    public Path copy() {
      return folder.resolve(String.valueOf(home.getFileName()));
    }
  }

  private final Path store;
  private final Path folder;

  Trash(Path store) {
    this.store = store;
    folder = store.resolve("trash");
  }

  /** The folder that it is in. */
  Path store() {
    return store;
  }

  /** Keeps a place, and then makes the change that loses it. */
  Entry keepPlace(String name, Path home, Map<String, Double> place, Runnable change) {
    return keep(newEntry(Kind.PLACE, name, home, place), List.of(), change);
  }

  /** Keeps a path's or a map's files, and then makes the change that loses them. */
  Entry keepFiles(Kind kind, String name, Path home, List<Path> files, Runnable change) {
    return keep(newEntry(kind, name, home, Map.of()), files, change);
  }

  private Entry newEntry(Kind kind, String name, Path home, Map<String, Double> place) {
    // A board with no clock of its own may start in the past.
    long id = Math.max(System.currentTimeMillis(), ids().stream().findFirst().orElse(0L) + 1);
    return new Entry(id, kind, name, home, folder.resolve(String.valueOf(id)), place);
  }

  /** If the change fails, what it may have half replaced stays in the trash. */
  private Entry keep(Entry entry, List<Path> files, Runnable change) {
    for (Path file : files) {
      DurableFile.copy(file, entry.folder().resolve(String.valueOf(file.getFileName())));
    }
    JsonObject note = Json.object("kind", entry.kind().word());
    note.addProperty("name", entry.name());
    // The folder may be moved, or copied to another robot.
    Path home = entry.home().startsWith(store) ? store.relativize(entry.home()) : entry.home();
    note.addProperty("file", home.toString());
    note.add("place", Json.tree(entry.place()));
    DurableFile.write(entry.folder().resolve(NOTE), note + "\n");
    change.run();
    all().stream()
        .filter(each -> each.kind() == entry.kind())
        .skip(entry.kind().most)
        .forEach(this::remove);
    return entry;
  }

  /** The newest comes first. */
  List<Entry> all() {
    List<Entry> entries = new ArrayList<>();
    ids().forEach(id -> read(id).ifPresent(entries::add));
    return entries;
  }

  void remove(Entry entry) {
    DurableFile.delete(entry.folder().resolve(NOTE));
    DurableFile.list(entry.folder())
        .forEach(name -> DurableFile.delete(entry.folder().resolve(name)));
    DurableFile.delete(entry.folder());
  }

  private List<Long> ids() {
    return DurableFile.list(folder).stream()
        .filter(name -> name.matches("[1-9]\\d{0,14}"))
        .map(Long::valueOf)
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  /** An entry that a power cut left unfinished, or that is damaged, is passed over. */
  private Optional<Entry> read(long id) {
    Path inside = folder.resolve(String.valueOf(id));
    try {
      JsonObject note = Json.parse(Files.readString(inside.resolve(NOTE))).orElseThrow();
      Map<String, Double> place = new LinkedHashMap<>();
      note.getAsJsonObject("place").asMap().forEach((key, at) -> place.put(key, at.getAsDouble()));
      return Optional.of(
          new Entry(
              id,
              Kind.valueOf(note.get("kind").getAsString().toUpperCase(Locale.ROOT)),
              note.get("name").getAsString(),
              store.resolve(note.get("file").getAsString()),
              inside,
              place));
    } catch (IOException | RuntimeException damaged) {
      return Optional.empty();
    }
  }
}
