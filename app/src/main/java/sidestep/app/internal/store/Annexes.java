package sidestep.app.internal.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import sidestep.app.internal.store.disk.DurableFile;

/**
 * The zones and the rounds that go with one file of places, and so with one map. Each is a scenario
 * file of its own, in a folder that is named for that file.
 */
record Annexes(Trash trash, Path places) {
  static final List<Trash.Kind> KINDS = List.of(Trash.Kind.ZONE, Trash.Kind.ROUND);

  Path folder(Trash.Kind kind) {
    return trash
        .store()
        .resolve(kind.word() + "s")
        .resolve(String.valueOf(places.getFileName()).replaceFirst("\\.toml$", ""));
  }

  Shelf shelf(Trash.Kind kind) {
    return new Shelf(kind, folder(kind), ".toml", new Shelf.Format() {}, trash, List.of());
  }

  /**
   * Gives them to another map too. Those that it has under other names stay, and those that are
   * replaced go to the trash.
   */
  void copyTo(Path otherPlaces) {
    copyTo(otherPlaces, (other, name, writer) -> other.change(name, other.fileFor(name), writer));
  }

  /** Brings up to date what {@link #copyTo} has made. */
  void mirrorTo(Path otherPlaces) {
    copyTo(otherPlaces, (other, name, writer) -> writer.run());
  }

  private interface Replacing {
    void replace(Shelf other, String name, Runnable writer);
  }

  private void copyTo(Path otherPlaces, Replacing how) {
    for (Trash.Kind kind : KINDS) {
      Shelf own = shelf(kind);
      Shelf other = new Annexes(trash, otherPlaces).shelf(kind);
      for (String name : own.names()) {
        Path from = own.fileFor(name);
        Path to = other.fileFor(name);
        if (differ(from, to)) {
          how.replace(other, name, () -> DurableFile.copy(from, to));
        }
      }
    }
  }

  private static boolean differ(Path one, Path other) {
    try {
      return Files.mismatch(one, other) >= 0;
    } catch (IOException missing) {
      return true;
    }
  }

  /** Deletes one that is only a copy. */
  void drop(Trash.Kind kind, String name) {
    DurableFile.delete(shelf(kind).fileFor(name));
  }

  /** Deletes them all, where they are only copies. */
  void drop() {
    for (Trash.Kind kind : KINDS) {
      shelf(kind).names().forEach(name -> drop(kind, name));
      if (DurableFile.list(folder(kind)).isEmpty()) {
        DurableFile.delete(folder(kind));
      }
    }
  }
}
