package sidestep.app.internal.hardware;

import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.emulation.I2cEmulator;
import sidestep.bridge.internal.io.board.Board;
import sidestep.bridge.internal.io.board.I2cDevice;
import sidestep.bridge.internal.io.link.Link;

/** Reads where devices are connected, and sees that no two claim the same place. */
final class Addresses {
  /** A serial port and its speed. */
  record Serial(String port, int baud) {
    Link open(Board board) {
      return board.serial(port, baud);
    }
  }

  /** A chip on an I²C bus. */
  record Chip(int bus, int address) {
    I2cDevice open(Board board, String kind) {
      return board.pins().i2c(kind, bus, address);
    }

    void emulate(EmulatedBoard board, I2cEmulator emulator) {
      board.chips(bus).put(address, emulator);
    }
  }

  private static final int HIGHEST_PIN = 53;

  private final Map<String, String> owners = new HashMap<>();

  /** The groups that own what has been claimed, on Raspberry Pi OS. */
  final Set<String> groups = new TreeSet<>();

  Serial serial(Table table, int usualBaud) {
    groups.add("dialout");
    Value port = table.require("port", "\"/dev/ttyUSB0\"");
    if (port.text().isBlank()) {
      throw port.error("is empty; give the serial port, such as \"/dev/ttyUSB0\"");
    }
    // A path, unless it is a bare name that the system knows, such as COM3 or ttyUSB0.
    String name =
        port.text().contains("/") || Files.exists(port.path())
            ? port.path().toAbsolutePath().toString()
            : port.text();
    claim("the port " + name, port);
    return new Serial(name, table.whole("baud", 300, 4_000_000, usualBaud));
  }

  Chip chip(Table table, int usualAddress) {
    groups.add("i2c");
    Chip chip =
        new Chip(table.whole("bus", 0, 255, 1), table.whole("address", 0x03, 0x77, usualAddress));
    claim(
        String.format("address 0x%02X on bus %d", chip.address(), chip.bus()),
        table.find("address").orElseGet(() -> table.require("type", "")));
    return chip;
  }

  int pin(Value value) {
    groups.add("gpio");
    return numbered("GPIO", value, HIGHEST_PIN);
  }

  int numbered(String kind, Value value, int highest) {
    int number = value.whole(0, highest);
    claim(kind + " " + number, value);
    return number;
  }

  void claim(String place, Value value) {
    String owner = owners.putIfAbsent(place, value.key());
    if (owner != null) {
      throw value.error("takes " + place + ", and so does " + owner + "; give each its own");
    }
  }
}
