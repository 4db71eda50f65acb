package sidestep.app.internal.store.disk;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/**
 * Says that a live run is using a file. It is a lock, which ends with its process, on a second
 * file, since each write replaces the first.
 */
public final class Claim {
  private final Path lock;
  private final FileChannel channel;

  private Claim(Path lock, FileChannel channel) {
    this.lock = lock;
    this.channel = channel;
  }

  /** Empty if another run has it. */
  public static Optional<Claim> on(Path file) {
    Path lock = file.resolveSibling(file.getFileName() + ".lock");
    try {
      DurableFile.createFolder(DurableFile.folderOf(lock));
      FileChannel channel =
          FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (takes(channel)) {
        return Optional.of(new Claim(lock, channel));
      }
      channel.close();
      return Optional.empty();
    } catch (IOException e) {
      throw DurableFile.unwritable(lock, e);
    }
  }

  private static boolean takes(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException inThisProcess) {
      return false;
    } catch (IOException diskHasNoLocks) {
      return true;
    }
  }

  public void release() {
    try (channel) {
      DurableFile.delete(lock);
    } catch (IOException e) {
      throw DurableFile.unwritable(lock, e);
    }
  }
}
