package sidestep.app.internal.mcap;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;
import sidestep.app.internal.settings.TextFile;

/**
 * A file or a pipe, read once, whose next bytes can be looked at before they are passed. It grows
 * only as bytes arrive, so a damaged length cannot make it large.
 */
final class Lookahead implements AutoCloseable {
  private final Path file;
  private final InputStream in;
  private final CRC32 passed = new CRC32();
  private byte[] bytes = new byte[1 << 16];
  private int first;
  private int end;
  private long position;
  private boolean over;

  Lookahead(Path file) {
    this.file = file;
    try {
      in = Files.newInputStream(file);
    } catch (IOException e) {
      throw TextFile.unreadable(file, e);
    }
  }

  /** The next bytes, or as many as the file has left. Nobody writes to the view. */
  ByteBuffer peek(int count) {
    while (end - first < count && !over) {
      if (end == bytes.length) {
        bytes = Arrays.copyOfRange(bytes, first, first + Math.max(bytes.length, 2 * (end - first)));
        end -= first;
        first = 0;
      }
      try {
        int read = in.read(bytes, end, bytes.length - end);
        over = read < 0;
        end += Math.max(0, read);
      } catch (IOException e) {
        throw TextFile.unreadable(file, e);
      }
    }
    return ByteBuffer.wrap(bytes, first, Math.min(count, end - first))
        .slice()
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The next byte, from 0 to 255, or -1 at the end. */
  int peekByte() {
    return first < end || peek(1).hasRemaining() ? Byte.toUnsignedInt(bytes[first]) : -1;
  }

  /** Passes bytes that have been looked at. */
  void skip(int count) {
    passed.update(bytes, first, count);
    first += count;
    position += count;
  }

  long position() {
    return position;
  }

  /** Of all that has been passed. */
  int crc() {
    return (int) passed.getValue();
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw TextFile.unreadable(file, e);
    }
  }
}
