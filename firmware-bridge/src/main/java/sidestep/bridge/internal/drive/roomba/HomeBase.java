package sidestep.bridge.internal.drive.roomba;

import org.jspecify.annotations.Nullable;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.drive.wheels.Hazards;

/**
 * Says which mode a Roomba needs on and off its dock. It charges only in passive mode, and a
 * charger takes it out of safe mode, so it leaves in full mode. Owners report that changing modes
 * on the dock can hang its serial port (robotics.stackexchange.com, question 15433), so each change
 * is asked for only when it is needed. Port thread only.
 */
final class HomeBase {
  private static final int HOME_BASE_BIT = 0b10;

  /** What is left of the last approach must not take it off again. */
  private static final long SETTLE_MILLIS = 2000;

  private static final long CHANGE_MILLIS = 1000;
  private static final long REPEAT_MILLIS = 500;

  // The specification's advice is a second in every minute, and some robots sleep after one.
  private static final long PULSE_MILLIS = 1000;
  private static final long PULSE_PERIOD_MILLIS = 30_000;

  /** An opcode of the Open Interface. */
  enum Change {
    PASSIVE(128),
    SAFE(131),
    FULL(132);

    final byte opcode;

    Change(int opcode) {
      this.opcode = (byte) opcode;
    }
  }

  private final Stopwatch sinceChanged = new Stopwatch();
  private final Stopwatch sinceLeaving = new Stopwatch();
  private final Stopwatch sinceNotAhead = new Stopwatch();
  private final Stopwatch sinceAsked = new Stopwatch();
  private final Stopwatch sincePulse = new Stopwatch();
  private boolean shown;
  private boolean docked;
  private boolean leaving;
  private boolean brushed;
  private Change asked = Change.SAFE;

  /** Takes a frame's charging sources. A change is believed when two frames in a row show it. */
  void observe(int sources, long now) {
    boolean shows = (sources & HOME_BASE_BIT) != 0;
    if (shows == shown && shows != docked) {
      docked = shows;
      sinceChanged.mark(now);
      sinceLeaving.mark(now);
      sinceNotAhead.mark(now);
      sincePulse.mark(now);
    }
    shown = shows;
    brushed |= shows;
  }

  /** Whether it has contact, or has just shown it for the first time. */
  boolean holds() {
    return docked || shown;
  }

  boolean isDocked() {
    return docked;
  }

  /** Takes the wheels' commands, and says whether they are to be obeyed. */
  boolean allows(double left, double right, long now) {
    boolean ahead = Hazards.isAhead(left, right);
    leaving =
        docked
            && !ahead
            && (left != 0 || right != 0)
            && (asked == Change.FULL || sinceChanged.hasRun(now, SETTLE_MILLIS));
    if (leaving) {
      sinceLeaving.mark(now);
    }
    if (!ahead) {
      sinceNotAhead.mark(now);
    }
    return leaving || !holds();
  }

  /** Whether it has been told for a while to drive on into its dock. */
  boolean isPushed(long now) {
    return docked && sinceNotAhead.hasRun(now, SETTLE_MILLIS);
  }

  /** The mode to ask for now, if any. */
  @Nullable Change due(long now) {
    Change wanted;
    if (docked) {
      wanted =
          leaving ? Change.FULL : sinceLeaving.hasRun(now, CHANGE_MILLIS) ? Change.PASSIVE : asked;
    } else {
      wanted =
          asked == Change.FULL && !sinceChanged.hasRun(now, CHANGE_MILLIS) ? asked : Change.SAFE;
    }
    // A contact that came and went may have made it passive unasked.
    boolean again = leaving || (!holds() && wanted == Change.SAFE && brushed);
    if (wanted == asked && !(again && sinceAsked.hasRun(now, REPEAT_MILLIS))) {
      return null;
    }
    asked = wanted;
    brushed &= wanted != Change.SAFE;
    sinceAsked.mark(now);
    return wanted;
  }

  /** Whether its BRC pin is to be low, which should keep it awake. */
  boolean pulses(long now) {
    if (sincePulse.hasRun(now, PULSE_PERIOD_MILLIS)) {
      sincePulse.mark(now);
    }
    return docked && sincePulse.hasRun(now, PULSE_PERIOD_MILLIS - PULSE_MILLIS);
  }
}
