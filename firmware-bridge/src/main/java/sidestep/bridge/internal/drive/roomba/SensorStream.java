package sidestep.bridge.internal.drive.roomba;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Finds frames in a Roomba's sensor stream. A frame is 19, a length, each packet's id and its
 * big-endian value, and a byte that brings the sum of them all to 0.
 */
final class SensorStream {
  /** The packets that are asked for, in order. */
  enum Packet {
    BUMPS_AND_DROPS(7, 1),
    CLIFF_LEFT(9, 1),
    CLIFF_FRONT_LEFT(10, 1),
    CLIFF_FRONT_RIGHT(11, 1),
    CLIFF_RIGHT(12, 1),
    MILLIVOLTS(22, 2),
    MODE(35, 1),
    LEFT_COUNT(43, 2),
    RIGHT_COUNT(44, 2),
    CHARGING_SOURCES(34, 1),
    CHARGE(25, 2),
    CAPACITY(26, 2);

    final int id;
    final int bytes;

    Packet(int id, int bytes) {
      this.id = id;
      this.bytes = bytes;
    }
  }

  static final double FRAME_SECONDS = 0.015;

  private static final int STREAM = 148;
  private static final int HEADER = 19;

  /** The bytes of a frame beside its packets. */
  private static final int FRAMING = 3;

  private final Packet[] packets;
  private final int[] window;
  private final int[] values = new int[256];
  private int filled;
  private long bytes;
  private boolean inStep;
  private final Runnable onDrop;

  /**
   * {@code onDrop} runs each time that a good frame is followed by something else. At a low baud
   * rate the battery's charge does not fit into a frame's time, and is left out.
   */
  SensorStream(Runnable onDrop, int baud) {
    Packet[] all = Packet.values();
    packets = length(all) * 10 <= baud * FRAME_SECONDS ? all : Arrays.copyOf(all, all.length - 2);
    window = new int[length(packets)];
    this.onDrop = onDrop;
  }

  private static int length(Packet[] packets) {
    return FRAMING + Arrays.stream(packets).mapToInt(packet -> 1 + packet.bytes).sum();
  }

  /** The command that starts this stream. */
  byte[] request() {
    ByteBuffer command = ByteBuffer.allocate(2 + packets.length);
    command.put((byte) STREAM).put((byte) packets.length);
    Arrays.stream(packets).forEach(packet -> command.put((byte) packet.id));
    return command.array();
  }

  /** Takes the next byte, and says whether it ends a good frame. */
  boolean accept(byte next) {
    bytes++;
    window[filled++] = next & 0xFF;
    if (filled < window.length) {
      return false;
    }
    if (decode()) {
      filled = 0;
      inStep = true;
      return true;
    }
    // Slide by one byte only: the next good frame may start anywhere inside this bad one.
    if (inStep) {
      onDrop.run();
    }
    inStep = false;
    System.arraycopy(window, 1, window, 0, --filled);
    return false;
  }

  /**
   * How many frames the robot has sent, damaged ones included, since this was last called. It goes
   * by the bytes, because frames are often read late and in bursts.
   */
  int takeFrameCount() {
    int frames = (int) Math.max(1, (bytes + window.length / 2) / window.length);
    bytes = 0;
    return frames;
  }

  /** The packet's unsigned value, just after {@link #accept} has returned true. */
  int value(Packet packet) {
    return values[packet.id];
  }

  private boolean decode() {
    if (window[0] != HEADER || window[1] != window.length - FRAMING) {
      return false;
    }
    int at = 2;
    for (int i = 0; i < packets.length; i++) {
      if (window[at] != packets[i].id) {
        return false;
      }
      values[window[at]] =
          packets[i].bytes == 1 ? window[at + 1] : window[at + 1] << 8 | window[at + 2];
      at += 1 + packets[i].bytes;
    }
    int sum = 0;
    for (int value : window) {
      sum += value;
    }
    return (sum & 0xFF) == 0;
  }
}
