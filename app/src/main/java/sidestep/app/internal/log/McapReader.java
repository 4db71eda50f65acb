package sidestep.app.internal.log;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import sidestep.app.internal.settings.TextFile;

/** Reads MCAP records in turn, up to the end of the data or to where the file was cut off. */
final class McapReader implements AutoCloseable {
  private static final int LARGEST_RECORD = 1 << 29;

  record Entry(int opcode, ByteBuffer body) {
    String text() {
      return new String(bytes(body.getInt()), StandardCharsets.UTF_8);
    }

    byte[] bytes(long count) {
      if (count < 0 || count > body.remaining()) {
        throw new BufferUnderflowException();
      }
      byte[] bytes = new byte[(int) count];
      body.get(bytes);
      return bytes;
    }
  }

  private final Path file;
  private final InputStream in;
  private boolean over;

  McapReader(Path file) {
    this.file = file;
    try {
      in = new BufferedInputStream(Files.newInputStream(file));
    } catch (IOException e) {
      throw TextFile.unreadable(file, e);
    }
  }

  /** Call it first. */
  boolean hasMagic() {
    return Arrays.equals(read(Mcap.MAGIC.length).array(), Mcap.MAGIC);
  }

  Optional<Entry> next() {
    ByteBuffer head = read(over ? 0 : Mcap.RECORD_HEAD);
    int opcode = head.remaining() < Mcap.RECORD_HEAD ? 0 : Byte.toUnsignedInt(head.get());
    // A power loss can leave zeros where the last blocks should be.
    long length = opcode == 0 || opcode == Mcap.DATA_END ? -1 : head.getLong();
    ByteBuffer body = read(length < 0 || length > LARGEST_RECORD ? 0 : (int) length);
    over = body.remaining() != length || (opcode == Mcap.MESSAGE && isZeroNext());
    return over ? Optional.empty() : Optional.of(new Entry(opcode, body));
  }

  /** If so, the zeros may have begun inside the record before. */
  private boolean isZeroNext() {
    try {
      in.mark(1);
      int next = in.read();
      in.reset();
      return next == 0;
    } catch (IOException e) {
      throw TextFile.unreadable(file, e);
    }
  }

  private ByteBuffer read(int count) {
    try {
      return ByteBuffer.wrap(in.readNBytes(count)).order(ByteOrder.LITTLE_ENDIAN);
    } catch (IOException e) {
      throw TextFile.unreadable(file, e);
    }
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
