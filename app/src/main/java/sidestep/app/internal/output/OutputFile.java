package sidestep.app.internal.output;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.TextFile;

/**
 * A file to write. It is checked before anything moves, and left as it was until there is output.
 */
public final class OutputFile implements AutoCloseable {
  private final Path path;
  private @Nullable Writer writer;

  private OutputFile(Path path) {
    this.path = path;
  }

  /** {@code others} are the files that the command reads or also writes. */
  public static OutputFile reserve(Path path, List<Path> others) {
    try {
      for (Path other : others) {
        if (isSame(path, other)) {
          throw new BadInput(
              path
                  + ": is also another file of this command, and would be overwritten; choose"
                  + " another name");
        }
      }
      if (!Files.exists(path)) {
        Files.delete(Files.createFile(path));
      } else if (Files.isDirectory(path) || !Files.isWritable(path)) {
        throw new AccessDeniedException(path.toString());
      }
      return new OutputFile(path);
    } catch (IOException e) {
      throw TextFile.unwritable(path, e);
    }
  }

  /** Whether two paths lead to one file, which need not exist. */
  public static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException oneIsMissing) {
      return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }
  }

  public void write(CharSequence text) {
    try {
      if (writer == null) {
        writer = Files.newBufferedWriter(path);
      }
      writer.append(text);
    } catch (IOException e) {
      throw TextFile.unwritable(path, e);
    }
  }

  @Override
  public void close() {
    try {
      if (writer != null) {
        writer.close();
      }
    } catch (IOException e) {
      throw TextFile.unwritable(path, e);
    }
  }
}
