package sidestep.bridge.internal.drive.wheels;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sidestep.bridge.internal.device.Arming;
import sidestep.bridge.internal.device.Contact;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.device.Stopwatch;

/**
 * What a robot does about its bumper, cliff sensors and wheel-drop switches. A hazard is believed
 * when two frames in a row show one. The bumper and cliff sensors are at the front, so a robot that
 * has been re-armed on one may back off or turn, and is disarmed again if it is told to go ahead.
 * One that backs off by itself is only kept from going ahead.
 */
public final class Hazards {
  /** The share of the wheels' speeds that may carry a turn on the spot forward. */
  private static final double CREEP = 0.1;

  /** A robot that is still told to go ahead after this long has not been able to back off. */
  private static final long BACK_OFF_MILLIS = 1000;

  /** The gravest comes first. */
  public enum Hazard {
    WHEEL_DROP(" has a wheel off the floor; put it down", "a wheel is off the floor"),
    CLIFF(" sees a cliff; move it from the edge", "it is at a cliff; back away from it"),
    BUMP(" bumped into something; clear its way", "the bumper is pressed; back away from it");

    final String complaint;
    final String notice;

    Hazard(String complaint, String notice) {
      this.complaint = complaint;
      this.notice = notice;
    }
  }

  private final String robot;
  private final Exchange exchange;
  private final Function<Hazard, Contact> locate;
  private final Stopwatch sinceReported = new Stopwatch();
  private @Nullable Hazard seen;
  private @Nullable Hazard believed;
  private @Nullable Hazard reported;

  /** {@code locate} says where the bump or the cliff of the last frame is. */
  public Hazards(String robot, Exchange exchange, Function<Hazard, Contact> locate) {
    this.robot = robot;
    this.exchange = exchange;
    this.locate = locate;
  }

  /** Takes what a frame shows and the wheels' commands, and says whether it is sure of that. */
  public boolean observe(@Nullable Hazard shown, double left, double right, long now) {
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
      report(isAhead(left, right), now);
    } else {
      arming.clear();
      // A bumper may bounce as the robot backs off it.
      boolean isNew = before != believed && !(arming.waits() && left + right < 0);
      if (believed != null && (isNew || isAhead(left, right)) && !arming.isDisarmed()) {
        arming.disarm(reason(believed));
      }
    }
    return believed == shown;
  }

  /**
   * A cliff counts however it was found. What runs into a robot is not in its way, unless it pushes
   * back.
   */
  private void report(boolean ahead, long now) {
    reported = believed == null ? null : reported;
    if (believed == null || (believed == Hazard.BUMP && !ahead)) {
      return;
    }
    if (reported != believed) {
      reported = believed;
      sinceReported.mark(now);
      exchange.arming().report(locate.apply(believed));
    } else if (ahead && sinceReported.hasRun(now, BACK_OFF_MILLIS)) {
      exchange.arming().disarm(reason(believed));
    }
  }

  /** Whether these commands would push on against a hazard. */
  public boolean forbids(double left, double right) {
    return believed != null && isAhead(left, right);
  }

  public static boolean isAhead(double left, double right) {
    return left + right > CREEP * (Math.abs(left) + Math.abs(right));
  }

  private String reason(Hazard hazard) {
    return exchange.arming().thenAgain(robot + hazard.complaint);
  }
}
