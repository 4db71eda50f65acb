package sidestep.app.internal.log;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import sidestep.app.internal.ros.Cdr;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.scan.WallChanges;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.Touch;
import sidestep.controller.internal.perception.world.Transform;

/**
 * A scan as a ROS 2 message that keeps every bit of it. Each beam is stored as its difference from
 * what the beams before it predict, which takes about half the room of two floats.
 */
final class ScanCodec {
  static final String TYPE = "sidestep/msg/PackedScan";
  static final String DEFINITION =
      """
      uint32 number
      uint32 beams
      float64 seconds
      float64[3] pose
      float64[] lidar_poses
      float64[] touches
      float64[] lookout
      uint8[] walls
      uint8[] packed
      """;

  /**
   * A touch is its number, its kind's, and its disc's x, y and radius. Earlier formats have no
   * touches, lookout or walls.
   */
  private static final int TOUCH_SIZE = 5;

  private static final int FIRST_FORMAT_WITH_TOUCHES = 3;
  private static final List<Touch.Kind> KINDS = List.of(Touch.Kind.values());

  private static final double STEPS_PER_METER = 1000;

  private ScanCodec() {}

  static void write(PlacedScan placed, Cdr out) {
    Scan scan = placed.scan();
    out.int32((int) placed.number()).int32(scan.ranges().length).float64(placed.seconds());
    write(placed.pose(), out);
    out.int32(3 * scan.lidarPoses().size());
    for (Transform pose : scan.lidarPoses()) {
      write(pose, out);
    }
    out.int32(TOUCH_SIZE * placed.touches().size());
    for (Touch touch : placed.touches()) {
      out.float64(touch.number()).float64(KINDS.indexOf(touch.kind()));
      out.float64(touch.place().x()).float64(touch.place().y()).float64(touch.place().radius());
    }
    out.int32(placed.lookout().isPresent() ? 3 : 0);
    placed.lookout().ifPresent(pose -> write(pose, out));
    write(placed.walls(), out);
    int start = out.int32(0).size();
    int steps = 0;
    for (int i = 0; i < scan.ranges().length; i++) {
      writeVarint(bits(scan.bearings()[i]) - predictedBits(scan.bearings(), i), out);
      // Most lidars measure whole millimetres. The lowest bit says that a remainder follows.
      int next = (int) Math.round(scan.ranges()[i] * STEPS_PER_METER);
      long remainder = bits(scan.ranges()[i]) - bitsOfSteps(next);
      writeVarint(2 * ((long) next - steps) + (remainder == 0 ? 0 : 1), out);
      if (remainder != 0) {
        writeVarint(remainder, out);
      }
      steps = next;
    }
    out.setInt32(start - Integer.BYTES, out.size() - start);
  }

  /** The flag, and then each list as its length and its steps from node to node. */
  private static void write(WallChanges walls, Cdr out) {
    int start = out.int32(0).size();
    out.int8(walls.anew() ? 1 : 0);
    for (int[] nodes : List.of(walls.added(), walls.removed())) {
      writeVarint(nodes.length, out);
      for (int i = 0; i < nodes.length; i++) {
        writeVarint((long) nodes[i] - (i == 0 ? 0 : nodes[i - 1]), out);
      }
    }
    while (out.size() % Integer.BYTES != 0) {
      out.int8(0);
    }
    out.setInt32(start - Integer.BYTES, out.size() - start);
  }

  private static WallChanges readWalls(ByteBuffer in) {
    int end = count(in) + in.position();
    WallChanges walls = new WallChanges(in.get() != 0, readNodes(in), readNodes(in));
    in.position(end);
    return walls;
  }

  private static int[] readNodes(ByteBuffer in) {
    long count = readVarint(in);
    if (count < 0 || count > in.remaining()) {
      throw new BufferUnderflowException();
    }
    int[] nodes = new int[(int) count];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = (int) readVarint(in) + (i == 0 ? 0 : nodes[i - 1]);
    }
    return nodes;
  }

  private static void write(Transform pose, Cdr out) {
    out.float64(pose.x()).float64(pose.y()).float64(pose.heading());
  }

  /** Reads what follows the encapsulation. Bytes that are no scan make the buffer underflow. */
  static PlacedScan read(ByteBuffer in, int format) {
    long number = Integer.toUnsignedLong(in.getInt());
    float[] bearings = new float[count(in)];
    float[] ranges = new float[bearings.length];
    double seconds = in.getDouble();
    Transform pose = readPose(in);
    int poses = count(in) / 3;
    if (poses == 0) {
      throw new BufferUnderflowException();
    }
    aligned(in);
    List<Transform> lidarPoses = new ArrayList<>();
    for (int i = 0; i < poses; i++) {
      lidarPoses.add(readPose(in));
    }
    boolean bare = format < FIRST_FORMAT_WITH_TOUCHES;
    List<Touch> touches = bare ? List.of() : readTouches(in);
    Optional<Transform> lookout =
        bare || count(in) == 0 ? Optional.empty() : Optional.of(readPose(aligned(in)));
    WallChanges walls = bare ? WallChanges.NONE : readWalls(in);
    count(in);
    int steps = 0;
    for (int i = 0; i < ranges.length; i++) {
      bearings[i] = Float.intBitsToFloat((int) (predictedBits(bearings, i) + readVarint(in)));
      long change = readVarint(in);
      steps += (int) (change >> 1);
      long remainder = (change & 1) == 0 ? 0 : readVarint(in);
      ranges[i] = Float.intBitsToFloat((int) (bitsOfSteps(steps) + remainder));
    }
    return new PlacedScan(
        number,
        seconds,
        new Scan(bearings, ranges, List.copyOf(lidarPoses)),
        pose,
        touches,
        lookout,
        walls);
  }

  private static List<Touch> readTouches(ByteBuffer in) {
    int count = count(in) / TOUCH_SIZE;
    List<Touch> touches = new ArrayList<>();
    if (count > 0) {
      aligned(in);
    }
    for (int i = 0; i < count; i++) {
      int number = (int) in.getDouble();
      Touch.Kind kind = KINDS.get(Math.floorMod((int) in.getDouble(), KINDS.size()));
      touches.add(
          new Touch(number, kind, new Circle(in.getDouble(), in.getDouble(), in.getDouble())));
    }
    return List.copyOf(touches);
  }

  /** Skips the padding before a double. Offsets count from the end of the encapsulation. */
  private static ByteBuffer aligned(ByteBuffer in) {
    if (in.position() % Double.BYTES != Integer.BYTES) {
      in.getInt();
    }
    return in;
  }

  private static int count(ByteBuffer in) {
    int count = in.getInt();
    if (count < 0 || count > in.remaining()) {
      throw new BufferUnderflowException();
    }
    return count;
  }

  private static Transform readPose(ByteBuffer in) {
    return new Transform(in.getDouble(), in.getDouble(), in.getDouble());
  }

  /** A lidar turns evenly. Any NaN has the same bits here, so every processor agrees. */
  private static long predictedBits(float[] bearings, int beam) {
    return beam < 2 ? 0 : Float.floatToIntBits(2 * bearings[beam - 1] - bearings[beam - 2]);
  }

  private static long bitsOfSteps(int steps) {
    return bits((float) (steps / STEPS_PER_METER));
  }

  private static long bits(float value) {
    return Float.floatToRawIntBits(value);
  }

  /** Zigzag, then seven bits a byte, as in Protocol Buffers. */
  private static void writeVarint(long value, Cdr out) {
    long rest = (value << 1) ^ (value >> (Long.SIZE - 1));
    for (; rest >= 0x80; rest >>>= 7) {
      out.int8((int) rest | 0x80);
    }
    out.int8((int) rest);
  }

  private static long readVarint(ByteBuffer in) {
    long value = 0;
    byte part = -1;
    for (int shift = 0; part < 0; shift += 7) {
      part = in.get();
      value |= (part & 0x7fL) << shift;
    }
    return (value >>> 1) ^ -(value & 1);
  }
}
