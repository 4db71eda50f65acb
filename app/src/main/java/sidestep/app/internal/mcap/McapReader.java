package sidestep.app.internal.mcap;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;

/** Reads an MCAP file of Sidestep's from its start, up to its end or to where it was cut off. */
public final class McapReader implements AutoCloseable {
  /** What the header and the metadata say of a file. */
  public enum Kind {
    NOT_MCAP,
    /** Another program wrote it. */
    FOREIGN,
    /** Its header is damaged or cut off. */
    BROKEN,
    /** It has no checksums. */
    UNCHECKED,
    CHECKED
  }

  /**
   * The start of a file.
   *
   * @param metadata as far as it could be read
   * @param bytes of the header and the metadata, or about as many if they are broken
   */
  public record Start(Kind kind, Map<String, String> metadata, int bytes) {}

  private static final int LARGEST_START = 512;
  private static final int LARGEST_RECORD = 1 << 29;

  /** The writer is named twice in these first bytes, so damage seldom hides both. */
  private static final int NAMING_BYTES = 64;

  private final Lookahead in;
  private final CheckedRecords records;
  private final Queue<Entry> entries = new ArrayDeque<>();
  private boolean checked;
  private boolean over;

  public McapReader(Path file) {
    in = new Lookahead(file);
    records = new CheckedRecords(in);
  }

  /** Call it first. */
  public Start start() {
    ByteBuffer start = in.peek(LARGEST_START);
    Map<String, String> metadata = new HashMap<>();
    int errors = errorsInMagic(start, 0);
    boolean ours =
        StandardCharsets.ISO_8859_1.decode(in.peek(NAMING_BYTES)).toString().contains(Mcap.WRITER);
    if (!ours || errors > 1) {
      return new Start(errors == 0 ? Kind.FOREIGN : Kind.NOT_MCAP, metadata, 0);
    }
    if (!readMetadata(start, metadata)) {
      return new Start(Kind.BROKEN, metadata, start.limit());
    }
    int bytes = start.position();
    String seal = metadata.get(Mcap.SEAL);
    checked = Mcap.seal(start, bytes - Mcap.SEAL_DIGITS).equals(seal);
    in.skip(bytes);
    Kind otherwise = seal == null && errors == 0 ? Kind.UNCHECKED : Kind.BROKEN;
    return new Start(checked ? Kind.CHECKED : otherwise, metadata, bytes);
  }

  /** How many bytes of the magic are not at a place. */
  static int errorsInMagic(ByteBuffer bytes, int at) {
    int errors = 0;
    for (int i = 0; i < Mcap.MAGIC.length; i++) {
      errors += at + i >= 0 && at + i < bytes.limit() && bytes.get(at + i) == Mcap.MAGIC[i] ? 0 : 1;
    }
    return errors;
  }

  private static boolean readMetadata(ByteBuffer start, Map<String, String> metadata) {
    try {
      Fields.bytes(start, Mcap.MAGIC.length + 1L);
      Fields.body(start);
      start.get();
      ByteBuffer body = Fields.body(start);
      Fields.text(body);
      body.getInt();
      while (body.hasRemaining()) {
        metadata.put(Fields.text(body), Fields.text(body));
      }
      return true;
    } catch (BufferUnderflowException e) {
      return false;
    }
  }

  /** The next entry, which stays the next until it is passed. */
  public Optional<Entry> peek() {
    while (entries.isEmpty() && !over) {
      Optional<List<Entry>> more = checked ? records.next() : unchecked();
      over = more.isEmpty();
      more.ifPresent(entries::addAll);
    }
    return Optional.ofNullable(entries.peek());
  }

  public Optional<Entry> next() {
    return peek().map(first -> entries.remove());
  }

  /** A file without checksums has no chunks either. */
  private Optional<List<Entry>> unchecked() {
    ByteBuffer head = in.peek(Mcap.RECORD_HEAD);
    int opcode = head.remaining() < Mcap.RECORD_HEAD ? 0 : Byte.toUnsignedInt(head.get());
    // A power cut can leave zeros where the last blocks should be.
    long length = opcode == 0 || opcode == Mcap.DATA_END ? -1 : head.getLong();
    if (length < 0 || length > LARGEST_RECORD) {
      return Optional.empty();
    }
    long at = in.position();
    ByteBuffer record = in.peek(Mcap.RECORD_HEAD + (int) length);
    in.skip(record.remaining());
    // If a zero follows, the zeros may have begun inside this record.
    if (record.remaining() < Mcap.RECORD_HEAD + length
        || (opcode == Mcap.MESSAGE && in.peekByte() == 0)) {
      return Optional.empty();
    }
    record.position(Mcap.RECORD_HEAD);
    try {
      return Optional.of(
          switch (opcode) {
            case Mcap.MESSAGE -> List.of(Fields.message(record));
            case Mcap.ATTACHMENT -> List.of(Fields.attachment(record));
            default -> List.of();
          });
    } catch (BufferUnderflowException e) {
      return Optional.of(List.of(new Entry.Damaged(at, in.position() - 1)));
    }
  }

  @Override
  public void close() {
    in.close();
  }
}
