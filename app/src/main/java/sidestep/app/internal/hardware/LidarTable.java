package sidestep.app.internal.hardware;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.emulation.Scenery;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.bridge.internal.io.board.Board;
import sidestep.bridge.internal.sensor.ld06.Ld06Driver;
import sidestep.bridge.internal.sensor.ld06.Ld06Emulator;
import sidestep.bridge.internal.sensor.lidar.LidarDriver;
import sidestep.bridge.internal.sensor.lidar.Mounting;
import sidestep.bridge.internal.sensor.lidar.emulated.LidarEmulator;
import sidestep.bridge.internal.sensor.lidar.emulated.LidarHead;
import sidestep.bridge.internal.sensor.lidar.emulated.LidarModel;
import sidestep.bridge.internal.sensor.lidar.emulated.SimulatedLidar;
import sidestep.bridge.internal.sensor.rplidar.RplidarDriver;
import sidestep.bridge.internal.sensor.rplidar.RplidarEmulator;
import sidestep.controller.internal.navigation.vehicle.Vehicle;

/** The {@code [lidar]} table. */
public final class LidarTable {
  public static final List<String> TYPES = List.of("ld06", "ld19", "rplidar");

  /** The key of {@code [sim.wiring]} that says how the emulated lidar truly sits. */
  static final String TRUE_MOUNTING = "lidar_mounting";

  private static final double MOST_TILT = Math.toRadians(1);

  private final boolean rplidar;
  private final Addresses.Serial serial;
  private final boolean baudGiven;
  private final LidarModel model;
  private final LidarMount mount;
  private final Rotation mounting;
  private final Rotation trueMounting;
  private final long seed;

  private LidarTable(Table table, Optional<Value> truth, long simSeed, Addresses addresses) {
    table.allowing("type", "port", "baud", "position", "mounting", "field_of_view");
    rplidar = table.require("type", "\"ld06\"").choice(TYPES).equals("rplidar");
    serial = addresses.serial(table, rplidar ? RplidarDriver.A1_BAUD : Ld06Driver.BAUD);
    baudGiven = table.find("baud").isPresent();
    LidarModel slamtec = isC1() ? LidarModel.RPLIDAR_C1 : LidarModel.RPLIDAR_A1;
    model = rplidar ? slamtec : LidarModel.LD06;
    List<Double> position =
        table.find("position").map(LidarTable::position).orElse(List.of(0.0, 0.0));
    // A little over a turn is allowed, as "6.2832" is.
    double view = table.number("field_of_view", Dimension.ANGLE, 0.5, 6.2832, 2 * Math.PI);
    mount = new LidarMount(position.get(0), position.get(1), view, model.furthest());
    mounting = table.find("mounting").map(LidarTable::level).orElse(Rotation.NONE);
    trueMounting = truth.map(LidarTable::level).orElse(mounting);
    seed = new SplittableRandom(4 * simSeed).nextLong();
  }

  static Optional<LidarTable> read(
      Table root, RobotTerms terms, Emulation emulation, Addresses addresses) {
    Optional<Value> truth = emulation.table().table("wiring").find(TRUE_MOUNTING);
    if (root.find("lidar").isEmpty()) {
      if (truth.isPresent()) {
        throw truth.get().error("has no lidar to turn; add a [lidar] table, or remove it");
      }
      return Optional.empty();
    }
    Table table = root.table("lidar");
    if (!drivesOnAFloor(terms.vehicle())) {
      throw table.error(
          "is for a robot that drives on a floor, with model = \"differential\", \"mecanum\" or"
              + " \"car\"; remove it");
    }
    return Optional.of(new LidarTable(table, truth, emulation.seed(), addresses));
  }

  public static boolean drivesOnAFloor(Vehicle vehicle) {
    return vehicle.handling(vehicle.tolerance()).isPresent() && vehicle.current().isEmpty();
  }

  private static List<Double> position(Value value) {
    return value.list(2, "[x, y], ahead of the robot's position and to its left").stream()
        .map(each -> each.plausible(Dimension.LENGTH, -2, 2))
        .toList();
  }

  private static Rotation level(Value value) {
    Rotation rotation = SensorTables.rotation(value.table());
    if (Math.abs(rotation.apply(Vec.UP).z()) < Math.cos(MOST_TILT)) {
      throw value.error(
          "tilts the lidar, which must scan level; give a heading, and roll = \"180 deg\" if it is"
              + " upside down");
    }
    return rotation;
  }

  public LidarMount mount() {
    return mount;
  }

  /** How the file says that it sits. */
  public Mounting mounting() {
    return new Mounting(mounting.heading(), mounting.apply(Vec.UP).z() < 0);
  }

  /** A lidar for {@code sim}, which sits as the file says. */
  public SimulatedLidar simulated(Scenery scenery) {
    return new SimulatedLidar(head(scenery, mounting));
  }

  DeviceSpec spec() {
    return new DeviceSpec(
        "lidar",
        List.of(),
        0,
        LidarDriver.SILENCE_NANOS,
        this::open,
        (board, body) -> board.plug(serial.port(), emulator(board, body)));
  }

  private Driver open(Board board) {
    if (!rplidar) {
      return new Ld06Driver(serial.open(board), serial.baud(), mounting());
    }
    List<Integer> bauds =
        baudGiven ? List.of(serial.baud()) : List.of(RplidarDriver.A1_BAUD, RplidarDriver.C1_BAUD);
    return new RplidarDriver(serial.open(board), bauds, mounting());
  }

  private LidarEmulator emulator(EmulatedBoard board, Body body) {
    Scenery scenery = (x, y, direction, nanos) -> board.scenery().range(x, y, direction, nanos);
    LidarHead head = head(scenery, trueMounting);
    RplidarEmulator.Kind kind = isC1() ? RplidarEmulator.Kind.C1 : RplidarEmulator.Kind.A1;
    return rplidar ? new RplidarEmulator(kind, head, body) : new Ld06Emulator(head, body);
  }

  /** Only the speed tells which RPLIDAR to emulate. */
  private boolean isC1() {
    return serial.baud() == RplidarDriver.C1_BAUD;
  }

  private LidarHead head(Scenery scenery, Rotation sitting) {
    return new LidarHead(model, scenery, new Vec(mount.x(), mount.y(), 0), sitting, seed);
  }
}
