package sidestep.bridge.internal.drive.roomba;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sidestep.bridge.internal.device.Contact;
import sidestep.bridge.internal.drive.roomba.SensorStream.Packet;
import sidestep.bridge.internal.drive.wheels.Hazards;
import sidestep.bridge.internal.drive.wheels.Hazards.Hazard;

/** Reads a Roomba's bumpers, cliff sensors and wheel-drop switches from its newest frame. */
final class Switches {
  private static final int BUMP_BITS = 0b0011;
  private static final int WHEEL_DROP_BITS = 0b1100;

  /** The bumper's switches by their bits. One alone is pressed from about 20° to 90°. */
  private static final List<Contact> BUMPS =
      DoubleStream.of(-45, 45, 0)
          .mapToObj(degrees -> new Contact(false, Math.toRadians(degrees)))
          .toList();

  private static final List<Packet> CLIFF_SENSORS =
      List.of(
          Packet.CLIFF_LEFT, Packet.CLIFF_FRONT_LEFT, Packet.CLIFF_FRONT_RIGHT, Packet.CLIFF_RIGHT);
  private static final double[] CLIFF_DEGREES = {65, 15, -15, -65};

  private final SensorStream frame;
  private @Nullable Hazard shown;
  private boolean leftSafeMode;

  Switches(SensorStream frame) {
    this.frame = frame;
  }

  /** The gravest hazard, if there is any. */
  @Nullable Hazard read() {
    int switches = frame.value(Packet.BUMPS_AND_DROPS);
    int cliffs =
        frame.value(Packet.CLIFF_LEFT)
            | frame.value(Packet.CLIFF_FRONT_LEFT)
            | frame.value(Packet.CLIFF_FRONT_RIGHT)
            | frame.value(Packet.CLIFF_RIGHT);
    shown =
        (switches & WHEEL_DROP_BITS) != 0
            ? Hazard.WHEEL_DROP
            : cliffs != 0 ? Hazard.CLIFF : (switches & BUMP_BITS) != 0 ? Hazard.BUMP : null;
    leftSafeMode |= shown == Hazard.WHEEL_DROP || shown == Hazard.CLIFF;
    return shown;
  }

  Contact locate(Hazard hazard) {
    if (hazard == Hazard.BUMP) {
      return BUMPS.get((frame.value(Packet.BUMPS_AND_DROPS) & BUMP_BITS) - 1);
    }
    double degrees =
        IntStream.range(0, CLIFF_DEGREES.length)
            .filter(i -> frame.value(CLIFF_SENSORS.get(i)) != 0)
            .mapToDouble(i -> CLIFF_DEGREES[i])
            .average()
            .orElse(0);
    return new Contact(true, Math.toRadians(degrees));
  }

  /**
   * Says once, when it stands on the floor and is not driven ahead, that the robot may have left
   * safe mode. It does so by itself at a cliff or a wheel drop.
   */
  boolean needsSafeMode(double left, double right) {
    boolean due = leftSafeMode && shown != Hazard.WHEEL_DROP && !Hazards.isAhead(left, right);
    leftSafeMode &= !due;
    return due;
  }
}
