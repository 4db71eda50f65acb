package sidestep.bridge.internal.emulation;

/** A CRC as long division, bit by bit: on purpose not the way that the drivers work theirs out. */
public final class Checksums {
  private Checksums() {}

  /** The remainder of the message, followed by {@code width} zero bits, by x^width + polynomial. */
  public static int remainder(byte[] message, int length, int width, int polynomial) {
    int remainder = 0;
    for (int i = 0; i < 8 * length + width; i++) {
      remainder = (remainder << 1) | (i < 8 * length ? (message[i / 8] >> (7 - i % 8)) & 1 : 0);
      remainder ^= (remainder >> width) * ((1 << width) | polynomial);
    }
    return remainder;
  }
}
