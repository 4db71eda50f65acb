package sidestep.app.internal.mcap;

import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/** The constants of the MCAP container, from its specification. Numbers are little-endian. */
final class Mcap {
  static final byte[] MAGIC = {(byte) 0x89, 'M', 'C', 'A', 'P', '0', '\r', '\n'};

  /** The library in the header, and the name of the metadata that follows it. */
  static final String WRITER = "sidestep";

  /** MCAP has no checksum of its own for the start of a file, so the metadata ends with one. */
  static final String SEAL = "crc32";

  static final int SEAL_DIGITS = 8;

  /** A record starts with its opcode and the length of the rest. */
  static final int RECORD_HEAD = 9;

  /** A message starts with its channel, its sequence number and two times. */
  static final int MESSAGE_HEAD = 22;

  /** Before the records of a chunk that is not compressed, with its own record's head. */
  static final int CHUNK_HEAD = RECORD_HEAD + 40;

  static final int HEADER = 0x01;
  static final int FOOTER = 0x02;
  static final int SCHEMA = 0x03;
  static final int CHANNEL = 0x04;
  static final int MESSAGE = 0x05;
  static final int CHUNK = 0x06;
  static final int ATTACHMENT = 0x09;
  static final int ATTACHMENT_INDEX = 0x0a;
  static final int STATISTICS = 0x0b;
  static final int METADATA = 0x0c;
  static final int METADATA_INDEX = 0x0d;
  static final int DATA_END = 0x0f;

  private Mcap() {}

  /** The CRC-32 of a stretch of a buffer. */
  static int crc(ByteBuffer bytes, int from, int to) {
    CRC32 crc = new CRC32();
    crc.update(bytes.slice(from, to - from));
    return (int) crc.getValue();
  }

  static String seal(ByteBuffer start, int bytes) {
    return String.format("%08x", crc(start, 0, bytes));
  }
}
