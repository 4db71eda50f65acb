package sidestep.controller.internal.perception.estimate;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.scan.PoseHistory;

/**
 * The one estimator of where a robot is. It corrects dead reckoning by matched scans and by poses
 * from outside, which come late, out of order, and sometimes wrong. The reckoning is left as it is,
 * and the fixes give the change from its frame to the world's. Fixes that agree with each other
 * form a {@link PoseHypothesis}. One is in force, and outliers gather in its rivals. Control thread
 * only; allocates nothing.
 */
public final class PoseEstimator {

  /** The age up to which a pose is accepted. It may then wait a little for its tick. */
  public static final double OLDEST_SECONDS = 2;

  /** Clocks differ a little, so a pose may seem to come from this far in the future. */
  public static final double SKEW_SECONDS = 0.05;

  // How well a person is taken to know where the robot is.
  private static final double PLACED_METERS = 0.1;
  private static final double PLACED_RADIANS = 0.15;

  /** Support fades fast, so the weakest of this many has next to none. */
  private static final int HYPOTHESES = 12;

  /** How long a frame that rests on too few fixes waits for the next. */
  private static final double PROVISIONAL_SECONDS = 2;

  /** The history of dead reckoning reaches at least this far back, however short the period is. */
  static final double HISTORY_SECONDS = 2.5;

  private static final int HISTORY_POSES = 640;
  private static final double HISTORY_SPACING_SECONDS = 0.004;

  private final int[] position;
  private final int[] attitude;
  private final double meter;
  private final PoseHistory history = new PoseHistory(HISTORY_POSES, HISTORY_SPACING_SECONDS);
  private final PoseHypothesis[] hypotheses = new PoseHypothesis[HYPOTHESES];
  private final FrameChange frame;
  private final FrameChange correction;
  private final PoseModel model;
  private final double[] entry = new double[PoseModel.ESTIMATE];

  /** The latest entry of the hypothesis in force. */
  private final double[] newest = new double[PoseModel.SIZE];

  private final double[] reckoned = new double[3];
  private @Nullable PoseHypothesis held;
  private double reckonedX;
  private double reckonedY;
  private double reckonedHeading;
  private double reckonedSeconds;
  private final DoubtTracker doubt;
  private double placedSeconds = Double.NEGATIVE_INFINITY;
  private boolean lost;

  /**
   * Builds the workspace.
   *
   * @param meter a metre, in the units of the position
   * @param drift the speed at which the robot may move without its sensors knowing
   */
  public PoseEstimator(WorldStates states, double meter, double drift, ReckoningErrors errors) {
    doubt = new DoubtTracker(errors);
    this.meter = meter;
    position = states.position().stream().mapToInt(Integer::intValue).toArray();
    attitude = states.attitude().stream().mapToInt(Integer::intValue).toArray();
    frame = new FrameChange(states);
    correction = new FrameChange(states);
    model = new PoseModel(states.turns(), meter, drift, errors);
    model.save(newest, 0);
    Arrays.setAll(hypotheses, i -> new PoseHypothesis(new PoseFilter(model)));
  }

  /** Takes the reckoned state, and when it was true. */
  public void remember(double[] state, double seconds) {
    if (position.length >= 2) {
      double heading = heading(state, attitude);
      if (!history.isEmpty()) {
        doubt.move(
            state[position[0]] - reckonedX,
            state[position[1]] - reckonedY,
            reckonedHeading,
            Elementary.wrap(heading - reckonedHeading),
            Math.max(0, seconds - reckonedSeconds));
      }
      reckonedX = state[position[0]];
      reckonedY = state[position[1]];
      reckonedHeading = heading;
      reckonedSeconds = seconds;
      history.add(seconds, reckonedX, reckonedY, reckonedHeading);
    }
  }

  /** Takes a fix. If it is used, {@link #correction} says what it changed. */
  public PoseVerdict fuse(double[] fix, double now) {
    lost |= fix[PoseFix.KIND] == PoseFix.LOST;
    if (history.isEmpty() || !PoseFix.isValid(fix)) {
      return PoseVerdict.INVALID;
    }
    // Closing a large loop takes a while, and the map has moved however late the news of it is.
    double age = fix[PoseFix.AGE];
    if (!isInTime(fix[PoseFix.KIND] == PoseFix.FOUND ? Math.min(age, HISTORY_SECONDS) : age, now)) {
      return PoseVerdict.OUT_OF_TIME;
    }
    System.arraycopy(fix, 0, entry, 0, PoseFix.SIZE);
    entry[PoseModel.TIME] = now - Math.max(0, fix[PoseFix.AGE]);
    entry[PoseFix.HEADING] = attitude.length == 0 ? Double.NaN : fix[PoseFix.HEADING];
    history.interpolate(entry[PoseModel.TIME], reckoned);
    System.arraycopy(reckoned, 0, entry, PoseModel.RECKONED, reckoned.length);
    PoseVerdict verdict = fix[PoseFix.KIND] == PoseFix.FOUND ? replace(now) : weigh(now);
    if (verdict.isUsed()) {
      lost &= fix[PoseFix.KIND] == PoseFix.POSTED;
      doubt.measured(model.positionError(), Math.sqrt(model.turnVariance()));
    }
    return verdict;
  }

  private PoseVerdict replace(double now) {
    restart(now);
    return isSlight(correction.shift(), correction.turn())
        ? PoseVerdict.FUSED
        : PoseVerdict.MOVED_FRAME;
  }

  /** The one rule for outliers and jumps. */
  private PoseVerdict weigh(double now) {
    PoseHypothesis before = held;
    if (before != null
        && entry[PoseFix.KIND] == PoseFix.MATCHED
        && entry[PoseFix.POSITION_ERROR] > meter) {
      // A scan with nothing to match moves the filter on in time, and bears nothing out.
      before.filter.add(entry);
      adopt(before);
      return PoseVerdict.FUSED;
    }
    PoseHypothesis home = assign(now);
    if ((before == null || !before.isConfirmed()) && agreesWithReckoning()) {
      home.confirm();
    } else if (before == null) {
      adopt(home);
      return PoseVerdict.SET_FRAME;
    } else if (!home.equals(before) && !home.replaces(before, now)) {
      return home.isConsistent() ? PoseVerdict.CONTRADICTED : PoseVerdict.OUTLIER;
    }
    adopt(home);
    return before == null || home.equals(before) ? PoseVerdict.FUSED : PoseVerdict.MOVED_FRAME;
  }

  /**
   * Takes a person's word for the present pose. Every fix from before is forgotten, and so is one
   * that is still on its way. A heading of NaN is left as it was.
   */
  void place(double x, double y, double heading, double now) {
    double facing = Double.isNaN(heading) ? reckonedHeading + frame.turn() : heading;
    Arrays.fill(entry, 0);
    entry[PoseModel.TIME] = reckonedSeconds;
    entry[PoseFix.X] = x;
    entry[PoseFix.Y] = y;
    entry[PoseFix.HEADING] = attitude.length == 0 ? Double.NaN : facing;
    entry[PoseFix.POSITION_ERROR] = PLACED_METERS * meter;
    entry[PoseFix.HEADING_ERROR] = PLACED_RADIANS;
    entry[PoseModel.RECKONED] = reckonedX;
    entry[PoseModel.RECKONED + 1] = reckonedY;
    entry[PoseModel.RECKONED + 2] = reckonedHeading;
    restart(now);
    doubt.restart(PLACED_METERS * meter, PLACED_RADIANS);
    placedSeconds = now;
  }

  /** Takes the entry in the place of every fix so far. */
  private void restart(double now) {
    for (PoseHypothesis each : hypotheses) {
      each.clear(newest, frame.turn());
    }
    hypotheses[0].add(entry, now);
    hypotheses[0].confirm();
    adopt(hypotheses[0]);
  }

  private boolean isInTime(double age, double now) {
    return age >= -SKEW_SECONDS && age <= HISTORY_SECONDS && now - age >= placedSeconds;
  }

  /**
   * Gives the entry to the hypothesis in force if they agree, or else to the strongest rival that
   * does. If none does, it starts a new one in the place of the weakest.
   */
  private PoseHypothesis assign(double now) {
    PoseHypothesis home = held != null && held.filter.agreesWith(entry) ? held : strongestRival();
    if (home == null) {
      home = weakestRival();
      home.clear(newest, frame.turn());
    }
    for (PoseHypothesis each : hypotheses) {
      each.fade();
    }
    home.add(entry, now);
    return home;
  }

  private @Nullable PoseHypothesis strongestRival() {
    PoseHypothesis best = null;
    for (PoseHypothesis each : hypotheses) {
      if ((best == null || each.support() > best.support()) && each.filter.agreesWith(entry)) {
        best = each;
      }
    }
    return best;
  }

  private PoseHypothesis weakestRival() {
    PoseHypothesis weakest = hypotheses[hypotheses[0].equals(held) ? 1 : 0];
    for (PoseHypothesis each : hypotheses) {
      weakest = !each.equals(held) && each.support() < weakest.support() ? each : weakest;
    }
    return weakest;
  }

  /** Whether the entry bears out the start that the files give, and so needs no other fix. */
  private boolean agreesWithReckoning() {
    double dx = entry[PoseFix.X] - reckoned[0];
    double dy = entry[PoseFix.Y] - reckoned[1];
    return isSlight(
        Math.sqrt(dx * dx + dy * dy), Elementary.wrap(entry[PoseFix.HEADING] - reckoned[2]));
  }

  /** A turn of NaN is none. */
  private boolean isSlight(double shift, double turn) {
    return shift <= PoseModel.GATE * PoseFix.USUAL_METERS * meter
        && !(Math.abs(turn) > PoseModel.GATE * PoseFix.USUAL_RADIANS);
  }

  private void adopt(PoseHypothesis hypothesis) {
    held = hypothesis;
    double x = frame.newX(reckonedX, reckonedY);
    double y = frame.newY(reckonedX, reckonedY);
    double turn = frame.turn();
    hypothesis.filter.newest(newest);
    model.load(newest, 0);
    frame.set(
        newest[PoseModel.RECKONED],
        newest[PoseModel.RECKONED + 1],
        model.x(),
        model.y(),
        turn + Elementary.wrap(model.turn() - turn));

    correction.set(
        x,
        y,
        frame.newX(reckonedX, reckonedY),
        frame.newY(reckonedX, reckonedY),
        frame.turn() - turn);
  }

  /** A live view of the estimate after the latest fix, for a {@link #newModel} to predict from. */
  public double[] newest() {
    return newest;
  }

  /** A workspace for another thread. */
  public PoseModel newModel() {
    return model.twin();
  }

  /** Whether the last word of the scans is that they do not bear the estimate out. */
  public boolean isLost() {
    return lost;
  }

  DoubtTracker doubt() {
    return doubt;
  }

  /** What the last fix that was used did to the estimate, about the robot's position. */
  public FrameChange correction() {
    return correction;
  }

  /** Whether the frame rests on one or two fixes, which may yet prove to be outliers. */
  public boolean isProvisional() {
    return held != null && !held.isConfirmed();
  }

  /** Whether the frame is provisional, and so new that more fixes are likely to follow. */
  public boolean awaitsConfirmation(double now) {
    return held != null && !held.isConfirmed() && held.silence(now) < PROVISIONAL_SECONDS;
  }

  /** Moves a reckoned state to where the fixes say that it is. */
  public void correct(double[] state) {
    if (held != null) {
      frame.apply(state);
    }
  }

  /** Of the values at these indices: one angle, a quaternion, or none for 0. */
  public static double heading(double[] values, int[] attitude) {
    if (attitude.length < 4) {
      return attitude.length == 0 ? 0 : values[attitude[0]];
    }
    double w = values[attitude[0]];
    double x = values[attitude[1]];
    double y = values[attitude[2]];
    double z = values[attitude[3]];
    return Elementary.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
  }
}
