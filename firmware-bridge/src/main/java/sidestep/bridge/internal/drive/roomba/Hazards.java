package sidestep.bridge.internal.drive.roomba;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sidestep.bridge.internal.device.Arming;
import sidestep.bridge.internal.device.Contact;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.drive.roomba.SensorStream.Packet;

/**
 * A Roomba's bumpers, cliff sensors and wheel-drop switches. A hazard is believed when two frames
 * in a row show one. The bumpers and cliff sensors are at the front, so a robot that has been
 * re-armed on one may back off or turn, and is disarmed again if it is told to go ahead. One that
 * backs off by itself is only kept from going ahead.
 */
final class Hazards {
  private static final int BUMP_BITS = 0b0011;
  private static final int WHEEL_DROP_BITS = 0b1100;

  /** The share of the wheels' speeds that may carry a turn on the spot forward. */
  private static final double CREEP = 0.1;

  /** A robot that is still told to go ahead after this long has not been able to back off. */
  private static final long BACK_OFF_MILLIS = 1000;

  /** The bumper's switches by their bits. One alone is pressed from about 20° to 90°. */
  private static final List<Contact> BUMPS =
      DoubleStream.of(-45, 45, 0)
          .mapToObj(degrees -> new Contact(false, Math.toRadians(degrees)))
          .toList();

  private static final List<Packet> CLIFF_SENSORS =
      List.of(
          Packet.CLIFF_LEFT, Packet.CLIFF_FRONT_LEFT, Packet.CLIFF_FRONT_RIGHT, Packet.CLIFF_RIGHT);
  private static final double[] CLIFF_DEGREES = {65, 15, -15, -65};

  private enum Hazard {
    WHEEL_DROP(" has a wheel off the floor; put it down", "a wheel is off the floor"),
    BUMP(" bumped into something; clear its way", "the bumper is pressed; back away from it"),
    CLIFF(" sees a cliff; move it from the edge", "it is at a cliff; back away from it");

    final String complaint;
    final String notice;

    Hazard(String complaint, String notice) {
      this.complaint = complaint;
      this.notice = notice;
    }
  }

  private final String robot;
  private final Exchange exchange;
  private @Nullable Hazard seen;
  private @Nullable Hazard believed;
  private final Stopwatch sinceReported = new Stopwatch();
  private @Nullable Hazard reported;
  private boolean leftSafeMode;

  Hazards(String robot, Exchange exchange) {
    this.robot = robot;
    this.exchange = exchange;
  }

  /** Takes a frame and the wheels' commands, and says whether it is sure of what it sees. */
  boolean observe(SensorStream frame, double left, double right, long now) {
    Hazard shown = shownBy(frame);
    Hazard before = believed;
    believed = seen == null ? null : shown;
    seen = shown;
    Arming arming = exchange.arming();
    exchange.notice(believed == null ? null : believed.notice);
    if (believed == Hazard.WHEEL_DROP) {
      if (before != believed) {
        arming.bar(reason(believed));
      }
    } else if (arming.backsOff()) {
      arming.clear();
      report(frame, isAhead(left, right), now);
    } else {
      arming.clear();
      // A bumper may bounce as the robot backs off it.
      boolean isNew = before != believed && !(arming.waits() && left + right < 0);
      if (believed != null && (isNew || isAhead(left, right)) && !arming.isDisarmed()) {
        arming.disarm(reason(believed));
      }
    }
    leftSafeMode |= shown == Hazard.WHEEL_DROP || shown == Hazard.CLIFF;
    return believed == shown;
  }

  /**
   * A cliff counts however it was found. What runs into a robot is not in its way, unless it pushes
   * back.
   */
  private void report(SensorStream frame, boolean ahead, long now) {
    reported = believed == null ? null : reported;
    if (believed == null || (believed == Hazard.BUMP && !ahead)) {
      return;
    }
    if (reported != believed) {
      reported = believed;
      sinceReported.mark(now);
      exchange
          .arming()
          .report(
              believed == Hazard.BUMP
                  ? BUMPS.get((frame.value(Packet.BUMPS_AND_DROPS) & BUMP_BITS) - 1)
                  : cliff(frame));
    } else if (ahead && sinceReported.hasRun(now, BACK_OFF_MILLIS)) {
      exchange.arming().disarm(reason(believed));
    }
  }

  private static Contact cliff(SensorStream frame) {
    double degrees =
        IntStream.range(0, CLIFF_DEGREES.length)
            .filter(i -> frame.value(CLIFF_SENSORS.get(i)) != 0)
            .mapToDouble(i -> CLIFF_DEGREES[i])
            .average()
            .orElse(0);
    return new Contact(true, Math.toRadians(degrees));
  }

  /** Whether these commands would push on against a hazard. */
  boolean forbids(double left, double right) {
    return believed != null && isAhead(left, right);
  }

  /**
   * Says once, when it stands on the floor and is not driven ahead, that the robot may have left
   * safe mode. It does so by itself at a cliff or a wheel drop.
   */
  boolean needsSafeMode(double left, double right) {
    boolean due = leftSafeMode && seen != Hazard.WHEEL_DROP && !isAhead(left, right);
    leftSafeMode &= !due;
    return due;
  }

  static boolean isAhead(double left, double right) {
    return left + right > CREEP * (Math.abs(left) + Math.abs(right));
  }

  private String reason(Hazard hazard) {
    return exchange.arming().thenAgain(robot + hazard.complaint);
  }

  /** The gravest, if it shows several. */
  private static @Nullable Hazard shownBy(SensorStream frame) {
    int switches = frame.value(Packet.BUMPS_AND_DROPS);
    if ((switches & WHEEL_DROP_BITS) != 0) {
      return Hazard.WHEEL_DROP;
    }

    int cliffs =
        frame.value(Packet.CLIFF_LEFT)
            | frame.value(Packet.CLIFF_FRONT_LEFT)
            | frame.value(Packet.CLIFF_FRONT_RIGHT)
            | frame.value(Packet.CLIFF_RIGHT);
    return cliffs != 0 ? Hazard.CLIFF : (switches & BUMP_BITS) != 0 ? Hazard.BUMP : null;
  }
}
