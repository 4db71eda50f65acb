package sidestep.bridge.internal.sensor.lidar;

/**
 * Finds packets of one size in a stream of bytes. After a bad one it tries again a byte further on,
 * so a good packet that began inside it is not lost.
 */
public abstract class PacketParser {
  private final byte[] window;
  private final int sentTogether;
  private int filled;
  private int skipped;
  private long packets;
  private long faults;

  /** The device sends the last {@code sentTogether} bytes as soon as their beams are measured. */
  protected PacketParser(int size, int sentTogether) {
    this.sentTogether = sentTogether;
    window = new byte[size];
  }

  /** Whether the bytes in hand are a sound packet. */
  protected abstract boolean isPacket();

  /**
   * Gives the packet's beams to the assembler.
   *
   * @param skippedBytes since the last packet
   * @param sentNanos the latest that its last beam can have been measured
   */
  protected abstract void unpack(TurnAssembler turns, int skippedBytes, long sentNanos);

  /** Takes one byte, which came off the wire no later than {@code nanos}. */
  final void accept(byte value, TurnAssembler turns, long nanos, long byteNanos) {
    window[filled++] = value;
    if (filled < window.length) {
      return;
    }
    if (isPacket()) {
      packets++;
      unpack(turns, skipped, nanos - sentTogether * byteNanos);
      filled = 0;
      skipped = 0;
    } else {
      // A stream may be joined in the middle of a packet, which is no fault.
      faults += skipped == 0 && packets > 0 ? 1 : 0;
      skipped = Math.min(skipped + 1, Short.MAX_VALUE);
      System.arraycopy(window, 1, window, 0, --filled);
    }
  }

  public final long packets() {
    return packets;
  }

  /** How many times bytes had to be skipped. */
  final long faults() {
    return faults;
  }

  protected final int byteAt(int index) {
    return window[index] & 0xFF;
  }

  /** Two bytes, the low one first. */
  protected final int wordAt(int index) {
    return byteAt(index) | byteAt(index + 1) << 8;
  }
}
