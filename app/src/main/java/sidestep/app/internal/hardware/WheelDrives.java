package sidestep.app.internal.hardware;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotKeys;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.drive.arduino.ArduinoDriver;
import sidestep.bridge.internal.drive.arduino.ArduinoEmulator;
import sidestep.bridge.internal.drive.hbridge.HBridge;
import sidestep.bridge.internal.drive.hbridge.HBridgeDriver;
import sidestep.bridge.internal.drive.hbridge.HBridgeEmulator;
import sidestep.bridge.internal.drive.roboclaw.RoboClawDriver;
import sidestep.bridge.internal.drive.roboclaw.RoboClawEmulator;
import sidestep.bridge.internal.drive.roomba.RoombaDriver;
import sidestep.bridge.internal.drive.roomba.RoombaEmulator;
import sidestep.bridge.internal.drive.sketch.Sketch;
import sidestep.bridge.internal.drive.sketch.SketchDriver;
import sidestep.bridge.internal.drive.sketch.SketchEmulator;
import sidestep.bridge.internal.drive.wheels.WheelSpec;
import sidestep.bridge.internal.drive.wheels.Wheels;
import sidestep.bridge.internal.drive.wheels.Wiring;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.emulation.EncodedMotors;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.bridge.internal.io.board.Board;
import sidestep.controller.internal.navigation.vehicle.differential.Differential;

/**
 * Reads a {@code [drive]} of two wheels. To add one, give it a method here and a line in {@link
 * #TYPES}.
 *
 * @param dimensions the table that {@code wheels} was read from
 */
public record WheelDrives(
    Table table,
    Table dimensions,
    Differential wheels,
    Addresses addresses,
    Optional<Value> minBattery,
    boolean supervised) {
  static final Map<String, Function<WheelDrives, DeviceSpec>> TYPES =
      new TreeMap<>(
          Map.of(
              "roomba",
              WheelDrives::roomba,
              "roboclaw",
              WheelDrives::roboClaw,
              "ros-arduino-bridge",
              WheelDrives::rosArduinoBridge,
              "arduino",
              drive -> drive.sketch(false),
              "h-bridge",
              drive -> drive.hbridge(false)));

  /** The keys that say how motors and encoders are wired. */
  static final List<String> WIRING =
      List.of(
          "swap_motors",
          "invert_left_motor",
          "invert_right_motor",
          "swap_encoders",
          "invert_left_encoder",
          "invert_right_encoder");

  static final List<String> TAKE_DUTIES = List.of("arduino", "h-bridge");
  static final List<String> BOARD_LOOPS = List.of("roboclaw", "ros-arduino-bridge");

  private static final double ARDUINO_BOOT_SECONDS = 2;

  /** A sketch's emulated battery is two lithium cells, or more if min_battery shows that. */
  private static final double USUAL_VOLTS = 8;

  private static final double VOLTS_OVER_LEAST = 1.2;

  /** The names of a serial drive's own tables, if it has one for each of several boards. */
  static List<String> boards(Table drive) {
    return drive.find("port").isPresent()
            || drive.find("left").isPresent()
            || drive.require("type", "").text().equals("h-bridge")
        ? List.of()
        : drive.entries().keySet().stream()
            .filter(key -> drive.require(key, "").raw() instanceof Table)
            .toList();
  }

  /** The settings of one of several boards: its own, and those of the drive that they share. */
  public static Table board(Table drive, String name) {
    return drive.table(name).inheriting(drive.without(boards(drive)));
  }

  DeviceSpec read() {
    return table.require("type", "").choice(TYPES).apply(this);
  }

  /** For one of those that {@link #TAKE_DUTIES}. */
  DeviceSpec readForDuties() {
    return table.require("type", "").choice(TAKE_DUTIES).equals("arduino")
        ? sketch(true)
        : hbridge(true);
  }

  static boolean reportsBattery(String type, Table drive) {
    return List.of("roomba", "roboclaw").contains(type) || drive.find("battery").isPresent();
  }

  /** {@code part} is "motor" or "encoder". */
  static Wiring wiring(Table table, String part) {

    return new Wiring(
        table.flag("swap_" + part + "s"),
        table.flag("invert_left_" + part),
        table.flag("invert_right_" + part));
  }

  private DeviceSpec roomba() {
    allow("port", "baud");
    requireTopSpeed(RoombaDriver.TOP_SPEED, "a Roomba can do");
    Addresses.Serial serial = addresses.serial(table, RoombaDriver.BAUD);
    WheelSpec spec = spec(RoombaDriver.COUNTS_PER_TURN, RoombaDriver.LEAST_VOLTS);
    // Every emulated run crosses a wrap: one count starts near 2¹⁶ and the other near 2¹⁵.
    return spec(
        board -> new RoombaDriver(serial.open(board), spec, serial.baud()),
        (board, body) ->
            board.plug(
                serial.port(),
                new RoombaEmulator(body, wheels.wheelRadius(), 65_500.3, 32_740.6)
                    .poweredBy(board.battery())));
  }

  private DeviceSpec roboClaw() {
    allow("port", "baud", "address", "counts_per_turn");
    Addresses.Serial serial = addresses.serial(table, 38_400);
    int address = table.whole("address", 0x80, 0x87, 0x80);
    WheelSpec spec = spec();
    return spec(
        board -> new RoboClawDriver(serial.open(board), address, spec),
        (board, body) ->
            board.plug(
                serial.port(),
                new RoboClawEmulator(body, address, spec.metersPerCount(), Integer.MAX_VALUE - 100)
                    .poweredBy(board.battery())));
  }

  private DeviceSpec rosArduinoBridge() {
    allow("port", "baud", "counts_per_turn", "free_speed");
    Addresses.Serial serial = addresses.serial(table, ArduinoDriver.BAUD);
    Optional<Double> given =
        table
            .find("free_speed")
            .map(v -> v.plausible(Dimension.TURN_RATE, 0.1, 1000) * wheels.wheelRadius());
    given.ifPresent(speed -> requireTopSpeed(speed, "the motors' free_speed gives"));
    double freeSpeed =
        given.orElse(ArduinoDriver.likelyFreeSpeed(wheels.wheelRadius(), wheels.maxSpeed()));
    WheelSpec spec = spec();
    return spec(
        board -> new ArduinoDriver(serial.open(board), spec, freeSpeed),
        (board, body) -> {
          given.ifPresent(body::setFreeSpeed);
          board.plug(
              serial.port(),
              new ArduinoEmulator(body, spec.metersPerCount(), ARDUINO_BOOT_SECONDS));
        });
  }

  private DeviceSpec hbridge(boolean direct) {
    allow(HBridgeTable.KEYS.toArray(String[]::new));
    HBridge bridge = HBridgeTable.read(table, addresses, wheels.wheelRadius());
    requireTopSpeed(bridge.freeSpeed(), "the motors' free_speed gives");
    WheelSpec spec = spec();
    return onMotors(
        board -> new HBridgeDriver(board.pins(), bridge, spec, direct),
        (board, body) ->
            board.clock(new HBridgeEmulator(board.gpio(), bridge, body, spec.metersPerCount())));
  }

  private DeviceSpec sketch(boolean direct) {
    allow(SketchTable.KEYS.toArray(String[]::new));
    Addresses.Serial serial = addresses.serial(table, Sketch.BAUD);
    Sketch sketch = SketchTable.read(table, addresses, wheels.wheelRadius());
    requireTopSpeed(sketch.freeSpeed(), "the motors' free_speed gives");
    WheelSpec spec = spec();
    return onMotors(
        board -> new SketchDriver(serial.open(board), sketch, spec, direct),
        (board, body) -> {
          body.setFreeSpeed(sketch.freeSpeed());
          double volts = Math.max(USUAL_VOLTS, spec.leastVolts() * VOLTS_OVER_LEAST);
          board.plug(
              serial.port(),
              new SketchEmulator(
                  body, spec.metersPerCount(), board.battery(), volts / sketch.batteryRatio()));
        });
  }

  private void allow(String... keys) {
    List<String> sizes = dimensions.equals(table) ? RobotKeys.WHEELS : List.of();
    table.allowing(
        Stream.of(List.of("type"), List.of(keys), sizes, WIRING).flatMap(List::stream).toList());
  }

  private void requireTopSpeed(double topSpeed, String why) {
    if (wheels.maxSpeed() > topSpeed) {
      throw dimensions
          .require("max_speed", "")
          .error("is more than " + why + "; give at most \"" + Value.plain(topSpeed) + " m/s\"");
    }
  }

  private WheelSpec spec() {
    return spec(table.require("counts_per_turn", "1320").plausible(Dimension.NUMBER, 4, 1e7), 0);
  }

  private WheelSpec spec(double countsPerTurn, double usualLeastVolts) {
    double leastVolts =
        minBattery.map(v -> v.plausible(Dimension.VOLTAGE, 0, 100)).orElse(usualLeastVolts);
    return new WheelSpec(
        2 * Math.PI * wheels.wheelRadius() / countsPerTurn,
        wheels.maxSpeed(),
        wiring(table, "motor"),
        wiring(table, "encoder"),
        leastVolts,
        supervised);
  }

  private DeviceSpec spec(
      Function<Board, Driver> open, BiConsumer<EmulatedBoard, WheeledBody> emulate) {
    return onMotors(open, (board, body) -> emulate.accept(board, (WheeledBody) body));
  }

  private DeviceSpec onMotors(
      Function<Board, Driver> open, BiConsumer<EmulatedBoard, EncodedMotors> emulate) {
    return new DeviceSpec(
        table.name(),
        Wheels.READINGS,
        2,
        0,
        open,
        (board, body) -> emulate.accept(board, (EncodedMotors) body));
  }
}
