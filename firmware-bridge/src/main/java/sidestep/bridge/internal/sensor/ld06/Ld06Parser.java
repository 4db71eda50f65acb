package sidestep.bridge.internal.sensor.ld06;

import sidestep.bridge.internal.sensor.lidar.PacketParser;
import sidestep.bridge.internal.sensor.lidar.PacketSpacing;
import sidestep.bridge.internal.sensor.lidar.TurnAssembler;

/**
 * An LD06's packet: 0x54 0x2C, the speed, the first angle, 12 times a distance in mm and a
 * strength, the last angle, a clock in ms and a CRC-8. Angles are in hundredths of a degree.
 */
final class Ld06Parser extends PacketParser {
  private static final int SIZE = 47;
  private static final int HEADER = 0x2C54;
  private static final int POINTS = 12;
  private static final int FIRST_ANGLE = 4;
  private static final int FIRST_POINT = 6;
  private static final int LAST_ANGLE = 42;
  private static final int CLOCK = 44;
  private static final int CLOCK_WRAP_MILLIS = 30_000;
  private static final int TURN = 36_000;

  /** Over a longer gap, the angles could hide whole turns that were lost. */
  private static final int LONGEST_GAP_MILLIS = 60;

  private static final int[] CRC = crcTable();

  private final PacketSpacing spacing = new PacketSpacing();
  private int lastMillis;
  private double lastFirst;
  private long turnCount;

  Ld06Parser() {
    super(SIZE, SIZE);
  }

  private static int[] crcTable() {
    int[] table = new int[256];
    for (int value = 0; value < table.length; value++) {
      int crc = value;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc << 1 ^ (crc >= 0x80 ? 0x4D : 0)) & 0xFF;
      }
      table[value] = crc;
    }
    return table;
  }

  @Override
  protected boolean isPacket() {
    if (wordAt(0) != HEADER) {
      return false;
    }
    int crc = 0;
    for (int i = 0; i < SIZE - 1; i++) {
      crc = CRC[crc ^ byteAt(i)];
    }
    // One damaged packet in 256 passes the CRC.
    return crc == byteAt(SIZE - 1) && wordAt(FIRST_ANGLE) <= TURN && span() < TURN / 12;
  }

  /** How many times the packets' angles have started again. */
  long turns() {
    return turnCount;
  }

  private int span() {
    return Math.floorMod(wordAt(LAST_ANGLE) - wordAt(FIRST_ANGLE), TURN);
  }

  @Override
  protected void unpack(TurnAssembler turns, int skippedBytes, long sentNanos) {
    double first = wordAt(FIRST_ANGLE) / 100.0;
    int packets = spacing.next(first, skippedBytes > 0);
    turnCount += first < lastFirst ? 1 : 0;
    lastFirst = first;
    int millis = Math.floorMod(wordAt(CLOCK) - lastMillis, CLOCK_WRAP_MILLIS);
    lastMillis = wordAt(CLOCK);
    if (packets == 0 || millis > LONGEST_GAP_MILLIS) {
      turns.restart();
    } else {
      turns.skip((packets - 1) * POINTS);
    }
    double step = span() / 100.0 / (POINTS - 1);
    for (int i = 0; i < POINTS; i++) {
      turns.beam(first + i * step, wordAt(FIRST_POINT + 3 * i) / 1000.0);
    }
    turns.measuredBy(sentNanos, 0);
  }
}
