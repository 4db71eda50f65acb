package sidestep.app.internal.store.disk;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import sidestep.app.internal.settings.TextFile;

/** Changes files so that a power cut leaves either the old content or the new. */
public final class DurableFile {
  private DurableFile() {}

  /** A link is followed, and stays a link. */
  public static void write(Path file, String text) {
    write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  public static void copy(Path from, Path to) {
    try {
      write(to, Files.readAllBytes(from));
    } catch (IOException e) {
      throw new StoreException(
          StoreException.Kind.CONFLICT, from + " cannot be read: " + TextFile.explain(from, e));
    }
  }

  public static void move(Path from, Path to) {
    try {
      Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
      sync(folderOf(to));
    } catch (IOException e) {
      throw unwritable(to, e);
    }
  }

  public static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  /** The names in a folder, in alphabetical order; none if there is no such folder. */
  public static List<String> list(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(each -> String.valueOf(each.getFileName())).sorted().toList();
    } catch (IOException e) {
      throw new StoreException(
          StoreException.Kind.CONFLICT, folder + " cannot be listed; check its owner and mode");
    }
  }

  public static void write(Path file, byte[] bytes) {
    try {
      Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
      Path folder = folderOf(target);
      createFolder(folder);
      Path draft = folder.resolve("." + target.getFileName() + ".part");
      try {
        Files.write(draft, bytes);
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
  public static void createFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      createFolder(folderOf(folder));
      Files.createDirectories(folder);
      sync(folderOf(folder));
    }
  }

  public static void sync(Path fileOrFolder) throws IOException {
    try (FileChannel channel = FileChannel.open(fileOrFolder, StandardOpenOption.READ)) {
      channel.force(true);
    }
  }

  public static StoreException unwritable(Path file, IOException failure) {
    String why = Objects.toString(TextFile.explain(file, failure));
    return new StoreException(
        StoreException.Kind.UNWRITABLE,
        file + " cannot be written: " + (why.equals("null") ? "a file is in the way" : why));
  }

  public static Path folderOf(Path path) {
    return Objects.requireNonNull(path.toAbsolutePath().getParent());
  }
}
