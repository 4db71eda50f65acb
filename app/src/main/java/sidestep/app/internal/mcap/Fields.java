package sidestep.app.internal.mcap;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Takes MCAP's fields from a buffer. A length that does not fit makes the buffer underflow. */
final class Fields {
  private Fields() {}

  static ByteBuffer bytes(ByteBuffer in, long count) {
    if (count < 0 || count > in.remaining()) {
      throw new BufferUnderflowException();
    }
    ByteBuffer part = in.slice(in.position(), (int) count).order(ByteOrder.LITTLE_ENDIAN);
    in.position(in.position() + (int) count);
    return part;
  }

  static String text(ByteBuffer in) {
    return StandardCharsets.UTF_8.decode(bytes(in, in.getInt())).toString();
  }

  /** The body of the record whose opcode has just been taken. */
  static ByteBuffer body(ByteBuffer in) {
    return bytes(in, in.getLong());
  }

  static Entry.Attachment attachment(ByteBuffer body) {
    bytes(body, 2L * Long.BYTES);
    String name = text(body);
    text(body);
    return new Entry.Attachment(name, bytes(body, body.getLong()));
  }

  static Entry.Message message(ByteBuffer body) {
    int channel = Short.toUnsignedInt(bytes(body, Mcap.MESSAGE_HEAD).getShort());
    return new Entry.Message(channel, bytes(body, body.remaining()));
  }
}
