package sidestep.app.internal.store;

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

  /** Gives them to another map too. Those that it has under other names stay. */
  void copyTo(Path otherPlaces) {
    for (Trash.Kind kind : KINDS) {
      Shelf own = shelf(kind);
      Shelf other = new Annexes(trash, otherPlaces).shelf(kind);
      own.names().forEach(name -> DurableFile.copy(own.fileFor(name), other.fileFor(name)));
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
