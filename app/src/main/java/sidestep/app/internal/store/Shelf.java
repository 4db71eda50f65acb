package sidestep.app.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import sidestep.app.internal.output.OutputFile;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.store.disk.DurableFile;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.app.internal.store.disk.StoreException.Kind;

/**
 * The recorded paths, the saved maps, or the zones or rounds of one map: a folder of named files,
 * none of which is ever lost.
 */
public final class Shelf {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,39}");
  private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss");

  /** So that no client can fill the disk. */
  private static final int MOST_FILES = 100;

  /** How one kind of thing is held in files. The default is one file that stands alone. */
  interface Format {
    /** The files that a copy needs, and those that writing to this one would overwrite. */
    default List<Path> files(Path file) {
      return List.of(file);
    }

    default void copy(Path from, Path to) {
      DurableFile.copy(from, to);
    }

    default void move(Path from, Path to) {
      DurableFile.move(from, to);
    }

    default void delete(Path file) {
      DurableFile.delete(file);
    }
  }

  private final Trash.Kind kind;
  private final Path folder;
  private final String ending;
  private final Format format;
  private final Trash trash;

  /** The files that the scenario names, without which the robot would not start again. */
  private final List<Path> needed;

  Shelf(
      Trash.Kind kind, Path folder, String ending, Format format, Trash trash, List<Path> needed) {
    this.kind = kind;
    this.folder = folder;
    this.ending = ending;
    this.format = format;
    this.trash = trash;
    this.needed = needed;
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

  public Trash.Kind kind() {
    return kind;
  }

  /** In alphabetical order. */
  public List<String> names() {
    return DurableFile.list(folder).stream()
        .filter(each -> each.endsWith(ending))
        .map(each -> each.substring(0, each.length() - ending.length()))
        .filter(NAME.asMatchPredicate())
        .sorted()
        .toList();
  }

  /** The file of one that has been saved. */
  public Path file(String name) {
    return fileFor(stored(name));
  }

  /** A name that is not in use, from the date and time. */
  public String freshName() {
    String stamp = STAMP.format(LocalDateTime.now(ZoneId.systemDefault()));
    List<String> names = names();
    String name = stamp;
    for (int count = 2; names.contains(name); count++) {
      name = stamp + "-" + count;
    }
    return name;
  }

  public Change delete(String name) {
    String stored = stored(name);
    Path file = unneeded(stored);
    return change(stored, file, () -> format.delete(file));
  }

  public Change rename(String name, String to, boolean replace) {
    String old = stored(name);
    Path from = unneeded(old);
    Optional<Trash.Entry> trashed =
        Names.claimFor(kind, old, to, names(), replace).flatMap(each -> delete(each).trashed());
    format.move(from, fileFor(to));
    return new Change(to, fileFor(to), trashed);
  }

  /** One that is replaced keeps its spelling, by which scenario files may name it. */
  Change save(String name, boolean replace, Consumer<Path> writer) {
    List<String> names = names();
    Optional<String> taken = Names.claim(kind, name, names, replace);
    if (taken.isEmpty() && names.size() >= MOST_FILES) {
      throw new StoreException(
          Kind.CONFLICT, "there are " + MOST_FILES + " " + kind.word() + "s; delete one first");
    }
    Path file = fileFor(taken.orElse(name));
    return change(taken.orElse(name), file, () -> writer.accept(file));
  }

  /** Saves a file of text. */
  public Change write(String name, boolean replace, String text) {
    return save(name, replace, file -> DurableFile.write(file, text));
  }

  /** With no name it goes back to where it was, which may be outside this folder. */
  Change restore(Trash.Entry entry, Optional<String> name, boolean replace) {
    if (name.isPresent() || entry.home().equals(fileFor(entry.name()))) {
      return save(name.orElse(entry.name()), replace, file -> format.copy(entry.copy(), file));
    }
    if (Files.exists(entry.home()) && !replace) {
      throw StoreException.taken(kind.word(), entry.name());
    }
    return change(entry.name(), entry.home(), () -> format.copy(entry.copy(), entry.home()));
  }

  /** Changes a file, which may be anywhere, once what is there has been put in the trash. */
  Change change(String name, Path file, Runnable change) {
    List<Path> old = format.files(file).stream().filter(Files::isRegularFile).toList();
    if (old.isEmpty()) {
      change.run();
      return new Change(name, file, Optional.empty());
    }
    return new Change(name, file, Optional.of(trash.keepFiles(kind, name, file, old, change)));
  }

  Path folder() {
    return folder;
  }

  Path fileFor(String name) {
    return folder.resolve(name + ending);
  }

  String stored(String name) {
    return Names.find(name, names())
        .orElseThrow(
            () ->
                new StoreException(
                    Kind.MISSING,
                    "there is no " + kind.word() + " called \"" + name + "\"; save one first"));
  }

  private Path unneeded(String name) {
    Path file = fileFor(name);
    if (needed.stream().anyMatch(each -> OutputFile.isSame(each, file))) {
      throw new StoreException(
          Kind.CONFLICT,
          "the robot's files name the %s \"%s\", and it would not start without it; change them first"
              .formatted(kind.word(), name));
    }
    return file;
  }
}
