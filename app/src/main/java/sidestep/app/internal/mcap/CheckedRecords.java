package sidestep.app.internal.mcap;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;

/**
 * Reads the attachments, chunks and summary that {@link McapWriter} writes, and checks every bit.
 * What a record's checksum leaves out must agree with what it covers. After damage, reading goes on
 * from the next record that is sound.
 */
final class CheckedRecords {
  private static final int LARGEST_RECORD = 1 << 29;
  private static final int LARGEST_SUMMARY = 1 << 22;
  private static final int LARGEST_ATTACHMENT_HEAD = 1 << 12;
  private static final int DATA_END_BYTES = Mcap.RECORD_HEAD + Integer.BYTES;

  /** From the footer's opcode to the end of the file. */
  private static final int FOOTER_BYTES = Mcap.RECORD_HEAD + 20 + Mcap.MAGIC.length;

  /** No chunk of ticks ends in this many zeros of its own. */
  private static final int UNWRITTEN_ZEROS = 256;

  private final Lookahead in;
  private boolean damaged;

  CheckedRecords(Lookahead in) {
    this.in = in;
  }

  /** What the next record holds, or the damage in its place; empty at the end or at a cut. */
  Optional<List<Entry>> next() {
    if (in.peekByte() < 0) {
      return Optional.empty();
    }
    int size = claimedSize();
    Optional<List<Entry>> sound = contents(size);
    if (sound.isEmpty()) {
      return passDamage(size).map(List::of);
    }
    long at = in.position();
    // Only this shows that whole chunks are missing, or out of their order.
    boolean altered =
        in.peekByte() == Mcap.DATA_END
            && !damaged
            && in.peek(size).getInt(Mcap.RECORD_HEAD) != in.crc();
    in.skip(size);
    return altered ? Optional.of(List.of(new Entry.Damaged(at, at + DATA_END_BYTES - 1))) : sound;
  }

  /**
   * The size of the next record if the lengths in its head agree with each other, or else 0. The
   * end of the data is taken together with all that follows it.
   */
  private int claimedSize() {
    int opcode = in.peekByte();
    if (opcode != Mcap.CHUNK && opcode != Mcap.ATTACHMENT && opcode != Mcap.DATA_END) {
      return 0;
    }
    ByteBuffer head = in.peek(LARGEST_ATTACHMENT_HEAD).position(1);
    try {
      long length = head.getLong();
      if (opcode == Mcap.DATA_END) {
        return length == Integer.BYTES ? in.peek(LARGEST_SUMMARY).remaining() : 0;
      }
      Fields.bytes(head, 2L * Long.BYTES);
      long rest = opcode == Mcap.CHUNK ? restOfChunk(head) : restOfAttachment(head);
      long size = head.position() + rest;
      return rest >= 0 && rest < LARGEST_RECORD && size == Mcap.RECORD_HEAD + length
          ? (int) size
          : 0;
    } catch (BufferUnderflowException e) {
      return 0;
    }
  }

  private static long restOfChunk(ByteBuffer head) {
    long uncompressed = head.getLong();
    head.getInt();
    return head.getInt() == 0 && head.getLong() == uncompressed ? uncompressed : -1;
  }

  private static long restOfAttachment(ByteBuffer head) {
    Fields.text(head);
    Fields.text(head);
    return head.getLong() + Integer.BYTES;
  }

  /** Empty unless the next record, of that size, is all there and sound. */
  private Optional<List<Entry>> contents(int size) {
    if (size == 0) {
      return Optional.empty();
    }
    ByteBuffer record = in.peek(size);
    if (record.remaining() < size) {
      return Optional.empty();
    }
    try {
      return switch (in.peekByte()) {
        case Mcap.CHUNK -> chunk(record);
        case Mcap.ATTACHMENT -> attachment(record);
        default -> isSummary(record) ? Optional.of(List.of()) : Optional.empty();
      };
    } catch (BufferUnderflowException e) {
      return Optional.empty();
    }
  }

  private static Optional<List<Entry>> chunk(ByteBuffer record) {
    long firstNanos = record.position(Mcap.RECORD_HEAD).getLong();
    long lastNanos = record.getLong();
    record.getLong();
    if (record.getInt() != Mcap.crc(record, Mcap.CHUNK_HEAD, record.limit())) {
      return Optional.empty();
    }
    List<Entry> messages = new ArrayList<>();
    LongSummaryStatistics times = new LongSummaryStatistics();
    for (record.position(Mcap.CHUNK_HEAD); record.hasRemaining(); ) {
      int opcode = record.get();
      ByteBuffer body = Fields.body(record);
      if (opcode == Mcap.MESSAGE) {
        messages.add(Fields.message(body));
        times.accept(body.getLong(Short.BYTES + Integer.BYTES));
      }
    }
    boolean timed =
        messages.isEmpty()
            ? firstNanos == 0 && lastNanos == 0
            : firstNanos == times.getMin() && lastNanos == times.getMax();
    return timed ? Optional.of(messages) : Optional.empty();
  }

  private static Optional<List<Entry>> attachment(ByteBuffer record) {
    int crcAt = record.limit() - Integer.BYTES;
    return record.getInt(crcAt) == Mcap.crc(record, Mcap.RECORD_HEAD, crcAt)
        ? Optional.of(List.of(Fields.attachment(record.position(Mcap.RECORD_HEAD))))
        : Optional.empty();
  }

  private static boolean isSummary(ByteBuffer rest) {
    int magicAt = rest.limit() - Mcap.MAGIC.length;
    int crcAt = magicAt - Integer.BYTES;
    return rest.limit() >= DATA_END_BYTES + FOOTER_BYTES
        && McapReader.errorsInMagic(rest, magicAt) == 0
        && rest.getInt(crcAt) == Mcap.crc(rest, DATA_END_BYTES, crcAt);
  }

  /** Moves to the next sound record. Empty if what lay between is only where the file was cut. */
  private Optional<Entry> passDamage(int claimed) {
    long first = in.position();
    boolean cutInSummary =
        claimed > 0 && in.peekByte() == Mcap.DATA_END && !endsInMagic(in.peek(claimed));
    long written = first;
    do {
      written = in.peekByte() == 0 ? written : in.position() + 1;
      in.skip(1);
    } while (in.peekByte() >= 0 && contents(claimedSize()).isEmpty());
    long end = in.position();
    if (in.peekByte() < 0 && (cutInSummary || isCut(claimed, written - first, end - first))) {
      return Optional.empty();
    }
    damaged = true;
    return Optional.of(new Entry.Damaged(first, end - 1));
  }

  private static boolean endsInMagic(ByteBuffer rest) {
    return McapReader.errorsInMagic(rest, rest.limit() - Mcap.MAGIC.length) <= 1;
  }

  /**
   * Whether the file's last record stops short. A power cut can leave zeros where the last blocks
   * should be, so only the bytes before any last zeros count as {@code written}.
   */
  private static boolean isCut(int claimed, long written, long present) {
    return claimed == 0
        ? written < Mcap.CHUNK_HEAD
        : written < claimed && (present != claimed || present - written >= UNWRITTEN_ZEROS);
  }
}
