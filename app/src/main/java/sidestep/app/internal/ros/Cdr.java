package sidestep.app.internal.ros;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Builds ROS 2 messages in little-endian CDR, one at a time. It grows to the largest, and then
 * allocates nothing.
 */
public final class Cdr {
  /** The four bytes before the first field, which say that it is little-endian CDR. */
  private static final int ENCAPSULATION = 0x0100;

  private static final long SECOND = 1_000_000_000;

  private ByteBuffer bytes = ByteBuffer.allocate(1 << 12).order(ByteOrder.LITTLE_ENDIAN);

  /** Forgets the last message. */
  public Cdr begin() {
    bytes.clear().putInt(ENCAPSULATION);
    return this;
  }

  public Cdr int8(int value) {
    room(Byte.BYTES).put((byte) value);
    return this;
  }

  Cdr int16(int value) {
    room(Short.BYTES).putShort((short) value);
    return this;
  }

  public Cdr int32(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  public Cdr float64(double value) {
    room(Double.BYTES).putDouble(value);
    return this;
  }

  Cdr float32(double value) {
    room(Float.BYTES).putFloat((float) value);
    return this;
  }

  /** It must be ASCII. */
  Cdr text(String text) {
    int32(text.length() + 1);
    for (int i = 0; i < text.length(); i++) {
      int8(text.charAt(i));
    }
    return int8(0);
  }

  /** A builtin_interfaces/Time, from the nanoseconds since 1970. */
  Cdr time(long nanos) {
    return int32((int) (nanos / SECOND)).int32((int) (nanos % SECOND));
  }

  /** A std_msgs/Header. */
  Cdr header(long nanos, String frame) {
    return time(nanos).text(frame);
  }

  /** Changes the time of a message that begins with a header. */
  Cdr restamp(long nanos) {
    int end = size();
    begin().time(nanos).bytes.position(end);
    return this;
  }

  /** A level geometry_msgs/Pose, which is laid out as a Transform is. */
  Cdr pose(double x, double y, double z, double heading) {
    float64(x).float64(y).float64(z).float64(0).float64(0);
    return float64(Math.sin(heading / 2)).float64(Math.cos(heading / 2));
  }

  public int size() {
    return bytes.position();
  }

  /** Fills in a length that was not known when its place was passed. */
  public void setInt32(int at, int value) {
    bytes.putInt(at, value);
  }

  /** The message, until the next is begun. */
  public ByteBuffer end() {
    return bytes.flip();
  }

  /** Makes room for many bytes at once, where doubling would leave garbage. */
  void reserve(int count) {
    if (bytes.remaining() < count + 2 * Double.BYTES) {
      bytes =
          ByteBuffer.allocate(2 * Math.max(bytes.position(), 1 << 12) + count)
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(bytes.flip());
    }
  }

  /** A field is aligned to its own size, counted from the first. */
  private ByteBuffer room(int size) {
    reserve(0);
    while ((bytes.position() - Integer.BYTES) % size != 0) {
      bytes.put((byte) 0);
    }
    return bytes;
  }
}
