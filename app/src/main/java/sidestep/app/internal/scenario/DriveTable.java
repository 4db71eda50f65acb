package sidestep.app.internal.scenario;

import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.bridge.internal.roomba.RoombaDriver;
import sidestep.controller.internal.model.Differential;

/** Reads {@code [drive]}. It opens nothing. */
final class DriveTable {
  private DriveTable() {}

  static Optional<DriveSetup> read(Table root, Robot robot) {
    if (root.find("drive").isEmpty()) {
      return Optional.empty();
    }
    Table table = root.table("drive").allowing("type", "port", "baud");
    Value type = table.require("type", "\"roomba\"");
    type.choice(List.of("roomba"));
    if (!(robot.vehicle() instanceof Differential wheels)) {
      throw type.error("drives two wheels; set model = \"differential\" in [robot]");
    }
    if (wheels.maxSpeed() > RoombaDriver.TOP_SPEED) {
      throw root.table("robot")
          .require("max_speed", "")
          .error(
              "is more than a Roomba can do; give at most \"" + RoombaDriver.TOP_SPEED + " m/s\"");
    }
    String port = port(table.require("port", "\"/dev/ttyUSB0\""));
    int baud = table.find("baud").map(v -> v.whole(300, 4_000_000)).orElse(RoombaDriver.BAUD);
    return Optional.of(new DriveSetup(wheels, port, baud));
  }

  /** A path, unless it is a bare name that the system knows, such as COM3 or ttyUSB0. */
  private static String port(Value value) {
    if (value.text().isBlank()) {
      throw value.error("is empty; give the serial port, such as \"/dev/ttyUSB0\"");
    }
    return value.text().contains("/") || Files.exists(value.path())
        ? value.path().toAbsolutePath().toString()
        : value.text();
  }
}
