package sidestep.app.internal.hardware;

import sidestep.app.internal.settings.Table;
import sidestep.app.internal.terms.RobotKeys;
import sidestep.bridge.internal.drive.wheels.Wiring;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.controller.internal.navigation.vehicle.differential.Differential;

/** A left and a right wheel on one drive. */
public final class Axle {
  private final Table drive;
  private final Table sizes;
  private final String type;
  private final WheelRadii radii;
  private final Differential wheels;
  private final DeviceSpec spec;
  private final Emulation emulation;
  private final Wiring emulatedMotors;
  private final Wiring emulatedEncoders;

  /** {@code emulatedWiring} says how an emulated robot is truly connected. */
  public Axle(DeviceTables tables, Table drive, Table sizes, Table emulatedWiring) {
    this.drive = drive;
    this.sizes = sizes;
    emulation = tables.emulation();
    type = tables.driveType();
    radii = WheelRadii.read(sizes, type);
    wheels = RobotKeys.wheels(sizes, radii.nominal());
    spec =
        new WheelDrives(
                drive, sizes, wheels, tables.addresses, tables.minBattery(), tables.supervised)
            .read();
    emulatedMotors = WheelDrives.wiring(emulatedWiring.allowing(WheelDrives.WIRING), "motor");
    emulatedEncoders = WheelDrives.wiring(emulatedWiring, "encoder");
  }

  /** Its emulator moves a body from {@link #newBody}. */
  public DeviceSpec spec() {
    return spec;
  }

  public Differential wheels() {
    return wheels;
  }

  public WheelRadii radii() {
    return radii;
  }

  /** The name of the table that gives the wheels' sizes. */
  public String sizesTable() {
    return sizes.name();
  }

  /**
   * Whether the wheels' speed loops run on a board that the user has wired, where each motor is
   * tied to the encoder of its channel, and the wiring keys cannot reach.
   */
  public boolean hasBoardSpeedLoops() {
    return WheelDrives.BOARD_LOOPS.contains(type);
  }

  /** What the file says of the "motor" or the "encoder" wires. */
  public Wiring wiring(String part) {
    return WheelDrives.wiring(drive, part);
  }

  /** The wheels as {@code [sim]} says that they truly are, at rest at a pose. */
  public WheeledBody newBody(double[] pose) {
    WheeledBody body = emulation.wheels().body(wheels, radii, emulation.motorLag(), pose);
    body.wire(emulatedMotors, emulatedEncoders);
    return body;
  }
}
