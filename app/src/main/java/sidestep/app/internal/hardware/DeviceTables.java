package sidestep.app.internal.hardware;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotKeys;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.bridge.internal.drive.wheels.Wiring;
import sidestep.bridge.internal.io.board.StopPin;

/** A scenario's tables of devices. A platform takes its drives from here. */
public final class DeviceTables {
  /** The tables that it reads. */
  public static final List<String> NAMES =
      Stream.of(
              List.of("drive"), SensorTables.READERS.keySet(), List.of("lidar", "gnss", "connect"))
          .flatMap(Collection::stream)
          .toList();

  static final List<String> DRIVE_TYPES =
      Stream.concat(WheelDrives.TYPES.keySet().stream(), EscDrives.TYPES.stream()).toList();

  private static final Map<String, String> STOP_PINS =
      new TreeMap<>(
          Map.of("stop_pin", "the emergency stop is pressed", "leak_pin", "there is a leak"));

  final Addresses addresses = new Addresses();
  final boolean supervised;
  private final Table root;
  private final RobotTerms terms;
  private final RobotTerms truth;
  private final Emulation emulation;
  private final List<DeviceSpec> sensors;
  private final Optional<LidarTable> lidar;
  private final Optional<GnssTable> gnss;

  /**
   * Reads the sensors' tables.
   *
   * @param truth the robot with {@code [sim.parameters]}
   * @param supervised false for a wiring check, whose wheels may fail to follow their commands
   *     without a fault
   */
  public DeviceTables(
      Table root, RobotTerms terms, RobotTerms truth, Emulation emulation, boolean supervised) {
    this.truth = truth;
    this.root = root;
    this.terms = terms;
    this.emulation = emulation;
    this.supervised = supervised;
    sensors = new SensorTables(addresses, emulation.seed(), surface(root, terms)).read(root);
    lidar = LidarTable.read(root, terms, emulation, addresses);
    gnss = GnssTable.read(root, terms, emulation);
  }

  public Optional<GnssTable> gnss() {
    return gnss;
  }

  /** The z of the water's surface. A run starts at it or under it. */
  public static double surface(Table root, RobotTerms terms) {
    return Math.max(0, root.table("start").find("z").map(z -> terms.constant("z", z)).orElse(0.0));
  }

  /** Present if there is a {@code [lidar]}, with or without a {@code [drive]}. */
  public Optional<LidarTable> lidar() {
    return lidar;
  }

  public Table root() {
    return root;
  }

  public RobotTerms terms() {
    return terms;
  }

  /** Only emulators may look. */
  public RobotTerms truth() {
    return truth;
  }

  public boolean isForCheck() {
    return !supervised;
  }

  /** How the emulated "motor" or "encoder" wires truly are. */
  public Wiring emulatedWiring(String part) {
    return WheelDrives.wiring(emulation.wiring().allowing(WheelDrives.WIRING), part);
  }

  public Emulation emulation() {
    return emulation;
  }

  /** The type of the {@code [drive]}, once it is known to suit {@code [safety]}. */
  public String driveType() {
    String type = type().choice(DRIVE_TYPES);
    Optional<Value> minBattery = minBattery();
    if (minBattery.isPresent() && !WheelDrives.reportsBattery(type, root.table("drive"))) {
      throw minBattery
          .get()
          .error(
              "cannot be watched, since only a Roomba, a RoboClaw or an Arduino with a battery pin"
                  + " reports its battery; remove it");
    }
    return type;
  }

  /** Whether the drive is of wheels with encoders, and not of ESCs. */
  public boolean hasWheels() {
    return WheelDrives.TYPES.containsKey(driveType());
  }

  /** The complaint that the drive does not suit the robot. */
  public BadInput wrongDrive() {
    return type()
        .error(
            hasWheels()
                ? "drives two wheels; set model = \"differential\" in [robot]"
                : "drives ESCs and servos; set model = \"thrusters\" or \"car\" in [robot]");
  }

  /** The drive as a pair of wheels, whose sizes are in a table. */
  public Axle axle(Table sizes) {
    if (!hasWheels()) {
      throw wrongDrive();
    }
    return new Axle(
        this,
        sizes.name().equals("drive") ? sizes : root.table("drive"),
        sizes,
        emulation.wiring());
  }

  /** What a wheel's rim covers in one count; 0 unless the drive says how many a turn has. */
  public double metersPerCount() {
    Table drive = root.table("drive");
    return drive
        .find("counts_per_turn")
        .map(
            counts ->
                2 * Math.PI * WheelRadii.read(drive).nominal() / counts.positive(Dimension.NUMBER))
        .orElse(0.0);
  }

  /** The drive as two motors that take duties. */
  public DeviceSpec duties() {
    Table sizes = dutySizes();
    return new WheelDrives(
            sizes,
            sizes,
            RobotKeys.wheels(sizes, wheelRadius(sizes)),
            addresses,
            minBattery(),
            false)
        .readForDuties();
  }

  /**
   * A drive that takes duties needs only its wheels' radius. The other sizes serve a wiring check.
   */
  public Table dutySizes() {
    if (!WheelDrives.TAKE_DUTIES.contains(driveType())) {
      throw type()
          .error(
              "takes speeds, and no duties; use [connect.wheels], or type = \"arduino\" or"
                  + " \"h-bridge\"");
    }
    Table drive = root.table("drive");
    double freeSpeed = HBridgeTable.freeSpeed(drive, wheelRadius(drive));
    return drive.inheriting(
        Settings.overridden(
                root,
                List.of(
                    "drive.track_width=0.2",
                    "drive.max_acceleration=1",
                    "drive.max_speed=" + Math.min(20, freeSpeed)))
            .table("drive"));
  }

  private static double wheelRadius(Table drive) {
    return drive.require("wheel_radius", "\"45 mm\"").plausible(Dimension.LENGTH, 0.005, 1);
  }

  /** The drive as an ESC or a servo for each input. */
  public DeviceSpec escs(EscDrives.Outputs outputs) {
    if (hasWheels()) {
      throw wrongDrive();
    }
    return new EscDrives(
            root.table("drive"), emulation.wiring(), terms.model().inputNames(), outputs)
        .read(addresses);
  }

  /** Some drives, then the sensors, and then the pins that stop the robot. */
  public List<DeviceSpec> all(List<DeviceSpec> drives) {
    List<DeviceSpec> specs = new ArrayList<>(drives);
    specs.addAll(sensors);
    lidar.ifPresent(each -> specs.add(each.spec()));
    gnss.ifPresent(each -> specs.add(each.spec()));
    STOP_PINS.forEach(
        (key, meaning) ->
            root.table("safety")
                .find(key)
                .map(addresses::pin)
                .ifPresent(pin -> specs.add(stopPin(key, pin, meaning))));
    return specs;
  }

  /** The groups that a user must be in to open the devices. */
  public Set<String> groups() {
    return Collections.unmodifiableSet(addresses.groups);
  }

  Optional<Value> minBattery() {
    return root.table("safety").find("min_battery");
  }

  private Value type() {
    return root.table("drive").require("type", "\"roomba\"");
  }

  private static DeviceSpec stopPin(String key, int pin, String meaning) {
    return DeviceSpec.sensor(
        key,
        List.of(),
        board -> new StopPin(board.pins(), pin, meaning, key.equals("stop_pin")),
        (board, body) -> {});
  }
}
