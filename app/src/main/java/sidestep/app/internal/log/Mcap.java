package sidestep.app.internal.log;

/** The constants of the MCAP container, from its specification. Numbers are little-endian. */
final class Mcap {
  static final byte[] MAGIC = {(byte) 0x89, 'M', 'C', 'A', 'P', '0', '\r', '\n'};

  /** A record starts with its opcode and the length of the rest. */
  static final int RECORD_HEAD = 9;

  /** A message starts with its channel, its sequence number and two times. */
  static final int MESSAGE_HEAD = 22;

  static final int HEADER = 0x01;
  static final int FOOTER = 0x02;
  static final int SCHEMA = 0x03;
  static final int CHANNEL = 0x04;
  static final int MESSAGE = 0x05;
  static final int ATTACHMENT = 0x09;
  static final int ATTACHMENT_INDEX = 0x0a;
  static final int STATISTICS = 0x0b;
  static final int METADATA = 0x0c;
  static final int METADATA_INDEX = 0x0d;
  static final int DATA_END = 0x0f;

  private Mcap() {}
}
