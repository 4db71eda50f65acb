package sidestep.bridge.internal.sensor.rplidar;

import sidestep.bridge.internal.sensor.lidar.PacketParser;
import sidestep.bridge.internal.sensor.lidar.PacketSpacing;
import sidestep.bridge.internal.sensor.lidar.TurnAssembler;

/**
 * The 84-byte capsules of an express scan. Each gives only the angle at which it starts, so its
 * beams are placed when the next one comes. A dense capsule holds 40 distances. The older kind
 * holds 32, each with an angle to take off, since that lidar's laser does not point along its
 * camera's axis.
 */
final class CapsuleParser extends PacketParser {
  private static final int SIZE = 84;
  private static final int ANGLE = 2;
  private static final int DATA = 4;
  private static final int NEW_SCAN = 0x8000;

  private final boolean dense;
  private final double[] ranges;
  private final double[] corrections;
  private final PacketSpacing spacing = new PacketSpacing();
  private double startDegrees;

  CapsuleParser(boolean dense) {
    super(SIZE, SIZE);
    this.dense = dense;
    ranges = new double[dense ? 40 : 32];
    corrections = new double[ranges.length];
  }

  @Override
  protected boolean isPacket() {
    if (byteAt(0) >> 4 != 0xA || byteAt(1) >> 4 != 0x5) {
      return false;
    }
    int sum = 0;
    for (int i = ANGLE; i < SIZE; i++) {
      sum ^= byteAt(i);
    }
    return sum == ((byteAt(0) & 0xF) | (byteAt(1) & 0xF) << 4) && degrees() <= 360;
  }

  private double degrees() {
    return (wordAt(ANGLE) & ~NEW_SCAN) / 64.0;
  }

  @Override
  protected void unpack(TurnAssembler turns, int skippedBytes, long sentNanos) {
    int capsules = spacing.next(degrees(), skippedBytes > 0);
    if (capsules == 0 || (wordAt(ANGLE) & NEW_SCAN) != 0) {
      turns.restart();
    } else {
      // A capsule that has lost a byte passes its weak checksum one time in 256. Only then does the
      // next come out of step.
      boolean sound = skippedBytes % SIZE == 0;
      double step = spacing.advance() / (capsules * ranges.length);
      for (int i = 0; i < ranges.length; i++) {
        turns.beam(startDegrees + i * step - corrections[i], sound ? ranges[i] : 0);
      }
      turns.skip((capsules - 1) * ranges.length);
      turns.measuredBy(sentNanos, capsules * ranges.length);
    }
    startDegrees = degrees();
    for (int i = 0; i < ranges.length; i++) {
      if (dense) {
        ranges[i] = wordAt(DATA + 2 * i) / 1000.0;
      } else {
        // Five bytes hold two beams: a word for each, and then a nibble for each.
        int pair = DATA + 5 * (i / 2);
        int word = wordAt(pair + 2 * (i % 2));
        int nibble = (byteAt(pair + 4) >> (4 * (i % 2))) & 0xF;
        ranges[i] = (word >> 2) / 1000.0;
        corrections[i] = ((word & 3) << 4 | nibble) / 8.0;
      }
    }
  }
}
