package sidestep.controller.internal.perception.estimate;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.reckoning.ReckoningErrors;
import sidestep.controller.internal.perception.scan.PoseHistory;

/**
 * The one estimator of where a robot is. It corrects dead reckoning by matched scans, by GNSS fixes
 * and by poses from outside, which come late, out of order, and sometimes wrong. The reckoning is
 * left as it is, and the fixes give the change from its frame to the world's. Fixes that agree with
 * each other form a {@link PoseHypothesis}. One is in force, and outliers gather in its rivals.
 * Control thread only; allocates nothing.
 */
public final class PoseEstimator {

  /** The age up to which a pose is accepted. It may then wait a little for its tick. */
  public static final double OLDEST_SECONDS = 2;

  /** Clocks differ a little, so a pose may seem to come from this far in the future. */
  public static final double SKEW_SECONDS = 0.05;

  // How well a person is taken to know where the robot is.
  private static final double PLACED_METERS = 0.1;
  private static final double PLACED_RADIANS = 0.15;

  /**
   * A receiver's jumps, from echoes or a false RTK solution, are seldom longer. One that is may be
   * true.
   */
  private static final double LONGEST_JUMP_SECONDS = 30;

  /** With no fix for this long, the filter takes a step by itself. */
  private static final double COAST_SECONDS = 0.25;

  /** So many posted poses in a row are a stream that the robot relies on. */
  private static final int STREAM = 5;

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
  private final Hypotheses hypotheses;
  private final WorldFrame frame;
  private final @Nullable SatelliteFixes satellites;
  private final double blindMeters;
  private final double[] satelliteFix = new double[PoseFix.SIZE];
  private final double[] present = new double[PoseModel.ESTIMATE];
  private final PoseModel model;
  private final double[] entry = new double[PoseModel.ESTIMATE];

  /** The latest entry of the hypothesis in force. */
  private final double[] newest = new double[PoseModel.SIZE];

  private final double[] reckoned = new double[3];
  private @Nullable PoseHypothesis held;

  /** The hypothesis that took the last fix. */
  private @Nullable PoseHypothesis latest;

  private double reckonedX;
  private double reckonedY;
  private double reckonedHeading;
  private double reckonedSeconds;
  private final DoubtTracker doubt;
  private double placedSeconds = Double.NEGATIVE_INFINITY;
  private boolean lost;
  private int streamed;
  private boolean contradicted;

  /**
   * Whether the receiver's next fix is to begin afresh, with the heading that a person has given.
   */
  private boolean takesHeading;

  /**
   * Builds the workspace.
   *
   * @param meter a metre, in the units of the position
   * @param drift the speed at which the robot may move without its sensors knowing
   */
  public PoseEstimator(
      WorldStates states, double meter, double drift, ReckoningErrors errors, FixSources sources) {
    satellites = sources.receiver().map(SatelliteFixes::new).orElse(null);
    takesHeading = sources.receiver().filter(FixSources.Receiver::headingIsGiven).isPresent();
    blindMeters = sources.blindMeters() * meter;
    doubt = new DoubtTracker(errors);
    this.meter = meter;
    position = states.position().stream().mapToInt(Integer::intValue).toArray();
    attitude = states.attitude().stream().mapToInt(Integer::intValue).toArray();
    frame = new WorldFrame(states, satellites != null);
    model =
        new PoseModel(states.turns(), new PassingErrors(meter, drift, errors, satellites != null));
    model.save(newest, 0);
    hypotheses = new Hypotheses(new PoseGate(model, meter, drift));
  }

  /** Takes the reckoned state, and when it was true. */
  public void remember(double[] state, double seconds) {
    if (position.length >= 2) {
      double heading = WorldStates.heading(state, attitude);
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
      coast();
    }
  }

  /**
   * A receiver's fixes are few and may stay away, so what has been learnt of slip and current acts
   * between them.
   */
  private void coast() {
    if (satellites == null || held == null) {
      return;
    }
    present[PoseModel.TIME] = reckonedSeconds;
    present[PoseFix.KIND] = PoseFix.LOST;
    present[PoseModel.RECKONED] = reckonedX;
    present[PoseModel.RECKONED + 1] = reckonedY;
    present[PoseModel.RECKONED + 2] = reckonedHeading;
    satellites.complete(present);
    if (reckonedSeconds - newest[PoseModel.TIME] > COAST_SECONDS) {
      held.filter.add(present);
      held.filter.newest(newest);
    }
    model.predict(newest, 0, present);
    frame.follow(model, reckonedX, reckonedY);
    doubt.measured(model.positionError(), Math.sqrt(model.turnVariance()));
  }

  /** Takes the receiver's fix, if the readings have a new one, and says what became of it. */
  @Nullable PoseVerdict listen(double[] readings, double ageSeconds, double now) {
    if (satellites == null
        || !satellites.take(readings, ageSeconds, reckonedX, reckonedY, satelliteFix)) {
      return null;
    }
    PoseVerdict verdict = fuse(satelliteFix, now);
    contradicted = verdict == PoseVerdict.CONTRADICTED || (contradicted && !verdict.isUsed());
    if (verdict == PoseVerdict.CONTRADICTED && held != null) {
      model.predict(newest, 0, entry);
      satellites.removeJump(entry, model);
      held.filter.add(entry);
      held.filter.newest(newest);
    } else {
      satellites.forgetJump();
    }
    return verdict;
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
    Arrays.fill(entry, 0);
    System.arraycopy(fix, 0, entry, 0, PoseFix.SIZE);
    entry[PoseModel.TIME] = now - Math.max(0, fix[PoseFix.AGE]);
    entry[PoseFix.HEADING] = attitude.length == 0 ? Double.NaN : fix[PoseFix.HEADING];
    history.interpolate(entry[PoseModel.TIME], reckoned);
    System.arraycopy(reckoned, 0, entry, PoseModel.RECKONED, reckoned.length);
    boolean replaces =
        fix[PoseFix.KIND] == PoseFix.SATELLITE
            ? completeSatellite()
            : fix[PoseFix.KIND] == PoseFix.FOUND;
    boolean knewHeading = knowsHeading();
    double gap = held == null ? 0 : held.silence(now);
    PoseVerdict verdict = replaces ? replace(now) : weigh(now);
    if (verdict.isUsed()) {
      verdict = knowsHeading() && !knewHeading ? PoseVerdict.MOVED_FRAME : verdict;
      if (fix[PoseFix.KIND] == PoseFix.POSTED && streamed < STREAM) {
        streamed = gap < HISTORY_SECONDS ? streamed + 1 : 1;
      }
      lost &= fix[PoseFix.KIND] == PoseFix.POSTED;
      doubt.measured(model.positionError(), Math.sqrt(model.turnVariance()));
    }
    return verdict;
  }

  /** Says whether the entry is to take the place of every fix so far. */
  private boolean completeSatellite() {
    requireNonNull(satellites).complete(entry);
    boolean replaces = takesHeading;
    takesHeading = false;
    entry[PoseFix.HEADING] = replaces ? reckoned[2] + frame.change.turn() : Double.NaN;
    entry[PoseFix.HEADING_ERROR] = PLACED_RADIANS;
    return replaces;
  }

  private PoseVerdict replace(double now) {
    restart(now);
    return isSlight(correction().shift(), correction().turn())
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
    PoseHypothesis home = hypotheses.assign(entry, now, held, newest, frame.change.turn());
    latest = home;
    if ((before == null || !before.isConfirmed()) && agreesWithReckoning()) {
      home.confirm();
    } else if (before == null) {
      adopt(home);
      return PoseVerdict.SET_FRAME;
    } else if (!home.equals(before)
        && !home.replaces(
            before, now, entry[PoseFix.KIND] == PoseFix.SATELLITE ? LONGEST_JUMP_SECONDS : 0)) {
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
    double facing = Double.isNaN(heading) ? reckonedHeading + frame.change.turn() : heading;
    takesHeading = !Double.isNaN(heading) || knowsHeading();
    streamed = 0;
    contradicted = false;
    Arrays.fill(entry, 0);
    entry[PoseModel.TIME] = reckonedSeconds;
    entry[PoseFix.X] = x;
    entry[PoseFix.Y] = y;
    entry[PoseFix.HEADING] = attitude.length == 0 || !takesHeading ? Double.NaN : facing;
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
    adopt(hypotheses.restart(entry, now, newest, frame.change.turn()));
  }

  private boolean isInTime(double age, double now) {
    return age >= -SKEW_SECONDS && age <= HISTORY_SECONDS && now - age >= placedSeconds;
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
    return shift <= PoseGate.GATE * PoseFix.USUAL_METERS * meter
        && !(Math.abs(turn) > PoseGate.GATE * PoseFix.USUAL_RADIANS);
  }

  private void adopt(PoseHypothesis hypothesis) {
    held = hypothesis;
    FrameChange change = frame.change;
    double x = change.newX(reckonedX, reckonedY);
    double y = change.newY(reckonedX, reckonedY);
    double turn = change.turn();
    hypothesis.filter.newest(newest);
    model.load(newest, 0);
    frame.follow(model, newest[PoseModel.RECKONED], newest[PoseModel.RECKONED + 1]);
    coast();
    frame.correction.set(
        x,
        y,
        change.newX(reckonedX, reckonedY),
        change.newY(reckonedX, reckonedY),
        change.turn() - turn);
  }

  /**
   * A live view of the estimate after the latest fix, for a {@link PosePredictor} to predict from.
   */
  public double[] newest() {
    return newest;
  }

  /** A workspace for another thread. */
  public PosePredictor newPredictor() {
    return new PosePredictor(model.twin());
  }

  /** Whether the last word of the scans is that they do not bear the estimate out. */
  public boolean isLost() {
    return lost;
  }

  public boolean usesGnss() {
    return satellites != null;
  }

  /** The doubt that one of the receiver's present fixes would leave; 0 with no receiver. */
  public double fixDoubt() {
    return satellites == null ? 0 : DoubtTracker.DEVIATIONS * satellites.deviation();
  }

  public boolean knowsHeading() {
    return frame.knowsHeading();
  }

  /** Whether the fixes that the robot relies on have ceased, or are being refused. */
  public boolean isBlind(double now) {
    return (usesGnss() || (streamed == STREAM && Double.isFinite(blindMeters)))
        && (held == null || held.isSilent(now));
  }

  /** Whether a receiver keeps putting the robot somewhere else. Either may be right. */
  public boolean isContradicted() {
    return contradicted;
  }

  /** Whether the fixes that contradict it are still coming. */
  public boolean hearsRival() {
    return contradicted && latest != null && !latest.isSilent(reckonedSeconds);
  }

  /** The seconds since the last fix that was used. */
  public double silence() {
    return held == null ? Double.POSITIVE_INFINITY : held.silence(reckonedSeconds);
  }

  /** How far it may drive without fixes. */
  public double blindMeters() {
    return blindMeters;
  }

  DoubtTracker doubt() {
    return doubt;
  }

  /** What the last fix that was used did to the estimate, about the robot's position. */
  public FrameChange correction() {
    return frame.correction;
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
}
