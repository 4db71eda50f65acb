package sidestep.app.internal.log;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Builds ROS 2 messages in little-endian CDR, one at a time. It grows to the largest, and then
 * allocates nothing.
 */
final class Cdr {
  /** The four bytes before the first field, which say that it is little-endian CDR. */
  private static final int ENCAPSULATION = 0x0100;

  private ByteBuffer bytes = ByteBuffer.allocate(1 << 12).order(ByteOrder.LITTLE_ENDIAN);

  /** Forgets the last message. */
  Cdr begin() {
    bytes.clear().putInt(ENCAPSULATION);
    return this;
  }

  Cdr int8(int value) {
    room(Byte.BYTES).put((byte) value);
    return this;
  }

  Cdr int32(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  Cdr float64(double value) {
    room(Double.BYTES).putDouble(value);
    return this;
  }

  int size() {
    return bytes.position();
  }

  /** Fills in a length that was not known when its place was passed. */
  void setInt32(int at, int value) {
    bytes.putInt(at, value);
  }

  /** The message, until the next is begun. */
  ByteBuffer end() {
    return bytes.flip();
  }

  /** A field is aligned to its own size, counted from the first. */
  private ByteBuffer room(int size) {
    if (bytes.remaining() < 2 * size) {
      bytes =
          ByteBuffer.allocate(2 * bytes.capacity())
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(bytes.flip());
    }
    while ((bytes.position() - Integer.BYTES) % size != 0) {
      bytes.put((byte) 0);
    }
    return bytes;
  }
}
