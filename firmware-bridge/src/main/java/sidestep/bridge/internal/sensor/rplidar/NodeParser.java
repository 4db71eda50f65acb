package sidestep.bridge.internal.sensor.rplidar;

import sidestep.bridge.internal.sensor.lidar.PacketParser;
import sidestep.bridge.internal.sensor.lidar.TurnAssembler;

/**
 * The 5-byte nodes of a legacy scan: flags, an angle in 64ths of a degree, and a distance in
 * quarters of a mm. A node has two check bits and no checksum, so they are judged eight at a time,
 * and their angles must follow on.
 */
final class NodeParser extends PacketParser {
  private static final int NODE = 5;
  private static final int NODES = 8;

  /** An A1 corrects each angle by up to 8°, by its range. */
  private static final double MOST_STEP_DEGREES = 12;

  private double lastDegrees;

  NodeParser() {
    super(NODE * NODES, NODE);
  }

  @Override
  protected boolean isPacket() {
    for (int i = 0; i < NODES; i++) {
      int flags = byteAt(NODE * i);
      if ((flags & 1) == (flags >> 1 & 1)
          || (byteAt(NODE * i + 1) & 1) == 0
          || degrees(i) > 360
          || (i > 0 && apart(degrees(i), degrees(i - 1)) > MOST_STEP_DEGREES)) {
        return false;
      }
    }
    return true;
  }

  @Override
  protected void unpack(TurnAssembler turns, int skippedBytes, long sentNanos) {
    int lost = (skippedBytes + NODE / 2) / NODE;
    // No model turns 2° between two beams.
    if (lost > 4 * NODES || apart(degrees(0), lastDegrees) > MOST_STEP_DEGREES + 2 * lost) {
      turns.restart();
    } else {
      turns.skip(lost);
    }
    for (int i = 0; i < NODES; i++) {
      turns.beam(degrees(i), wordAt(NODE * i + 3) / 4000.0);
    }
    lastDegrees = degrees(NODES - 1);
    turns.measuredBy(sentNanos, 0);
  }

  private double degrees(int node) {
    return (wordAt(NODE * node + 1) >> 1) / 64.0;
  }

  private static double apart(double one, double other) {
    double difference = Math.abs(one - other);
    return Math.min(difference, 360 - difference);
  }
}
