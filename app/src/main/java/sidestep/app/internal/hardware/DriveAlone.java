package sidestep.app.internal.hardware;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.LenientReader;
import sidestep.app.internal.settings.Spelling;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotKeys;
import sidestep.controller.internal.navigation.vehicle.differential.Differential;

/**
 * A drive that is good only for stopping. It is read from {@code [drive]} alone, so that a mistake
 * elsewhere cannot keep a motor running.
 */
public final class DriveAlone {
  /** Zero is zero on wheels of any size, so these stand in for the robot's own figures. */
  private static final Differential ANY_WHEELS = new Differential(0.05, 0.3, 0, 0.1, 1, 0.1, 0);

  private static final Map<String, Object> ANY_MOTORS =
      Map.of("counts_per_turn", 1000, "free_speed", 20);

  /** The sketch knows its own pins, so a stop needs only its port. */
  private static final Map<String, Object> ANY_PINS =
      Map.of(
          "left", Map.of("in1", 0, "in2", 1, "encoder_a", 2, "encoder_b", 3),
          "right", Map.of("in1", 4, "in2", 5, "encoder_a", 6, "encoder_b", 7));

  private DriveAlone() {}

  /**
   * Returns each board of the drive that can be found, and reports the mistakes that it passes
   * over.
   *
   * @param missed hears of a board that cannot be found, of a drive that has several
   * @throws BadInput if what is left does not say where the drive is
   */
  public static List<DeviceSpec> read(
      Table settings, Consumer<BadInput> passedOver, Consumer<BadInput> missed) {
    if (settings.find("drive").isEmpty()) {
      throw settings.error("has no [drive] table to stop; name the robot's file");
    }
    Table drive =
        settings.without(
            settings.entries().keySet().stream().filter(key -> !key.equals("drive")).toList());
    LenientReader reader =
        new LenientReader(
            "drive",
            mistake -> {
              if (!isStoodInFor(mistake)) {
                passedOver.accept(mistake);
              }
            });
    String type =
        type(reader.read(drive, root -> root.table("drive").require("type", "\"roomba\"")));
    Table typed = drive.with(Map.of("drive", Map.of("type", type)));
    if (!WheelDrives.TYPES.containsKey(type)) {
      return List.of(reader.<DeviceSpec>read(typed, root -> EscDrives.atRest(root.table("drive"))));
    }
    Table wheeled =
        (type.equals("arduino") ? withAnyPins(typed) : typed).with(Map.of("drive", ANY_MOTORS));
    List<String> boards = WheelDrives.boards(wheeled.table("drive"));
    if (boards.isEmpty()) {
      return List.of(reader.<DeviceSpec>read(wheeled, root -> wheels(root.table("drive"))));
    }
    List<DeviceSpec> specs = new ArrayList<>();
    for (String board : boards) {
      try {
        specs.add(
            reader.read(wheeled, root -> wheels(WheelDrives.board(root.table("drive"), board))));
      } catch (BadInput e) {
        missed.accept(e);
      }
    }
    return specs;
  }

  private static Table withAnyPins(Table root) {
    Table bare =
        root.table("drive").without(List.of("left", "right", "standby", "bumper", "battery"));
    return root.with("drive", bare.with(ANY_PINS));
  }

  private static boolean isStoodInFor(BadInput mistake) {
    return Stream.concat(RobotKeys.WHEELS.stream(), Stream.of("counts_per_turn", "free_speed"))
        .anyMatch(key -> LenientReader.concerns(mistake, "drive." + key));
  }

  private static String type(Value type) {
    List<String> types = DeviceTables.DRIVE_TYPES;
    return Spelling.meant(type.text().strip(), types).orElseGet(() -> type.choice(types));
  }

  private static DeviceSpec wheels(Table drive) {
    return new WheelDrives(drive, drive, ANY_WHEELS, new Addresses(), Optional.empty(), false)
        .read();
  }
}
