package sidestep.app.internal.mcap;

import java.nio.ByteBuffer;

/** What a reader finds in a file, in the file's order. */
public sealed interface Entry {
  /** A file inside the file. */
  record Attachment(String name, ByteBuffer data) implements Entry {}

  /** One message of a channel. */
  record Message(int channel, ByteBuffer data) implements Entry {}

  /** Bytes that fail their checks, and that were passed over. The last is included. */
  record Damaged(long firstByte, long lastByte) implements Entry {}
}
