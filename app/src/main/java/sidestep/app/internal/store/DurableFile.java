package sidestep.app.internal.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import sidestep.app.internal.settings.TextFile;

/** Writes files so that a power cut leaves either the old text or the new. */
final class DurableFile {
  private DurableFile() {}

  /** A link is followed, and stays a link. */
  static void write(Path file, String text) {
    try {
      Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
      Path folder = folderOf(target);
      createFolder(folder);
      Path draft = folder.resolve("." + target.getFileName() + ".part");
      try {
        Files.writeString(draft, text);
        sync(draft);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
      sync(folder);
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  /** A folder's own name is on the disk only once the folder above it has been synced. */
  static void createFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      createFolder(folderOf(folder));
      Files.createDirectories(folder);
      sync(folderOf(folder));
    }
  }

  static void sync(Path fileOrFolder) throws IOException {
    try (FileChannel channel = FileChannel.open(fileOrFolder, StandardOpenOption.READ)) {
      channel.force(true);
    }
  }

  static StoreException unwritable(Path file, IOException failure) {
    String why = Objects.toString(TextFile.explain(file, failure));
    return new StoreException(
        StoreException.Kind.UNWRITABLE,
        file + " cannot be written: " + (why.equals("null") ? "a file is in the way" : why));
  }

  private static Path folderOf(Path path) {
    return Objects.requireNonNull(path.toAbsolutePath().getParent());
  }
}
