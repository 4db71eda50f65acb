package sidestep.deploy;

import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/** An Arduino's chip and pins, from its schematic and the chip's datasheet. */
enum Avr {
  UNO("atmega328p", "standard"),
  NANO("atmega328p", "eightanaloginputs"),
  MEGA("atmega2560", "mega");

  static final Path SKETCH =
      Path.of(
          "firmware-bridge/src/main/resources/sidestep/bridge/internal/drive/sketch/sidestep.ino");

  /**
   * A pin's port and bit. For PWM, its timer's control register, the bit that connects it, and its
   * compare register.
   */
  record Pin(char port, int bit, int control, int connected, int compare) {
    /** The address of its direction register. Its output register is the next. */
    int direction() {
      return port < 'H' ? 0x21 + 3 * (port - 'A') : 0x101;
    }
  }

  private static final Map<String, Path> BUILT = new ConcurrentHashMap<>();

  final String chip;
  private final String variant;

  Avr(String chip, String variant) {
    this.chip = chip;
    this.variant = variant;
  }

  /** Pins 2 to 12, and A1 as 13. */
  Pin pin(int number) {
    String[] parts =
        (this == MEGA
                ? "E4 E5 G5 E3.90.7.98 H3.A0.7.A8 H4 H5 H6.B0.5.B4 B4.B0.7.B3 B5 B6 F1"
                : "D2 D3 D4 D5.44.5.48 D6.44.7.47 D7 B0 B1.80.7.88 B2.80.5.8A B3 B4 C1")
            .split(" ")[number - 2].split("\\.");
    IntUnaryOperator hex = i -> parts.length > 1 ? Integer.parseInt(parts[i], 16) : 0;
    return new Pin(
        parts[0].charAt(0),
        parts[0].charAt(1) - '0',
        hex.applyAsInt(1),
        hex.applyAsInt(2),
        hex.applyAsInt(3));
  }

  Path build(Path sketch) {
    Shell.assumeInstalled("/usr/share/arduino/hardware/arduino/avr");
    return BUILT.computeIfAbsent(
        this + " " + sketch,
        key ->
            Coprocess.built(
                out -> Stream.of("deploy/src/test/avr/build", sketch, chip, variant, out)));
  }
}
