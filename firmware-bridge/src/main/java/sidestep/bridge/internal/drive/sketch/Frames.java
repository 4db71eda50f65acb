package sidestep.bridge.internal.drive.sketch;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import sidestep.bridge.internal.io.link.Link;

/**
 * The sketch's frames on a link: 0xA5, a letter, a length, that many bytes, and the CRC-32 of all
 * those. Port thread only; allocates nothing.
 */
final class Frames {
  private static final byte SYNC = (byte) 0xA5;
  private static final int HEAD = 3;
  private static final int CRC = 4;
  private static final int LONGEST = 32;

  /** Hears of a good frame, whose body is between the buffer's position and its limit. */
  interface Listener {
    void onFrame(int letter, ByteBuffer body);
  }

  private final Link link;
  private final CRC32 crc = new CRC32();
  private final byte[] chunk = new byte[512];
  private final ByteBuffer in =
      ByteBuffer.allocate(2 * chunk.length).order(ByteOrder.LITTLE_ENDIAN);
  private final ByteBuffer out =
      ByteBuffer.allocate(HEAD + LONGEST + CRC).order(ByteOrder.LITTLE_ENDIAN);
  private int held;

  Frames(Link link) {
    this.link = link;
  }

  /** Hands on each frame that has come, and returns how many bytes belonged to none. */
  int read(Listener listener) {
    int count = link.read(chunk);
    byte[] bytes = in.array();
    System.arraycopy(chunk, 0, bytes, held, count);
    held += count;
    int strays = 0;
    int at = 0;
    while (at < held) {
      int length = at + HEAD <= held ? bytes[at + 2] & 0xFF : 0;
      int end = at + HEAD + length;
      boolean likely = bytes[at] == SYNC && length <= LONGEST;
      if (likely && end + CRC > held) {
        break;
      } else if (likely && in.clear().getInt(end) == crcOf(bytes, at, end)) {
        listener.onFrame(bytes[at + 1], in.limit(end).position(at + HEAD));
        at = end + CRC;
      } else {
        strays++;
        at++;
      }
    }
    held -= at;
    System.arraycopy(bytes, at, bytes, 0, held);
    return strays;
  }

  /** Begins a frame, and returns the buffer to put its body in. */
  ByteBuffer begin(char letter) {
    return out.clear().put(SYNC).put((byte) letter).put((byte) 0);
  }

  /** Sends the frame that was begun, and returns its CRC. */
  int send() {
    out.put(2, (byte) (out.position() - HEAD));
    int sum = crcOf(out.array(), 0, out.position());
    link.write(out.array(), out.putInt(sum).position());
    return sum;
  }

  private int crcOf(byte[] bytes, int from, int to) {
    crc.reset();
    crc.update(bytes, from, to - from);
    return (int) crc.getValue();
  }
}
