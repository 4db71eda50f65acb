package sidestep.controller.internal.perception.estimate;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.Predictor;

/**
 * What one run believes of its robot: dead reckoning, corrected by outside poses, and predicted to
 * when a command will act. Control thread only; allocates nothing.
 */
public final class StateEstimate {
  private final Estimator estimator;
  private final Predictor predictor;
  private final PoseEstimator poses;
  private final Predicate<double[]> inFence;
  private final double[] reckoned;
  private final double[] state;
  private final double[] predicted;
  private double ageSeconds;
  private double now;
  private boolean inDoubt;
  private @Nullable PoseVerdict satellite;

  public StateEstimate(
      int states,
      Estimator estimator,
      Predictor predictor,
      PoseEstimator poses,
      Predicate<double[]> inFence) {
    this.estimator = estimator;
    this.predictor = predictor;
    this.poses = poses;
    this.inFence = inFence;
    reckoned = new double[states];
    state = new double[states];
    predicted = new double[states];
  }

  /**
   * Takes the readings and any outside pose, and returns what became of that pose.
   *
   * @param command what has been in force since the last call
   */
  public @Nullable PoseVerdict update(
      double[] readings,
      double @Nullable [] fix,
      double[] command,
      long sensedNanos,
      long nowNanos) {
    now = nowNanos / 1e9;
    ageSeconds = (nowNanos - sensedNanos) / 1e9;
    estimator.update(readings, command, now, reckoned);
    // The predictor learns from the wheels' own motion, and must not see the corrections' jumps.
    predictor.acrossDelay(reckoned, ageSeconds, command, now, predicted);
    poses.remember(reckoned, sensedNanos / 1e9);
    PoseVerdict verdict = fix == null ? null : poses.fuse(fix, now);
    // A tick has one correction, so the receiver's fix waits for one with no other.
    satellite =
        verdict != null && verdict.isUsed() ? null : poses.listen(readings, ageSeconds, now);

    System.arraycopy(reckoned, 0, state, 0, state.length);
    poses.correct(state);
    poses.correct(predicted);
    // One stray pose must not end the run at the fence, however long the next takes to come.
    inDoubt =
        poses.awaitsConfirmation(now) || (inDoubt && poses.isProvisional() && !inFence.test(state));
    return verdict;
  }

  /** What became of the receiver's fix at the last {@link #update}; null if it had none. */
  public @Nullable PoseVerdict satelliteVerdict() {
    return satellite;
  }

  /** Whether the fixes that the robot relies on have ceased. */
  public boolean isBlind() {
    return poses.isBlind(now);
  }

  /**
   * Puts the robot where a person says that it is, after an {@link #update}. A heading of NaN is
   * left as it was.
   */
  public void place(double x, double y, double heading) {
    poses.place(x, y, heading, now);
    poses.correction().apply(state);
    poses.correction().apply(predicted);
    inDoubt = false;
  }

  /** A live view of the state when the sensors were read. */
  public double[] state() {
    return state;
  }

  /** A live view of that state by dead reckoning alone, which never jumps. */
  public double[] reckoned() {
    return reckoned;
  }

  /** A live view of the state when a new command will act. */
  public double[] predicted() {
    return predicted;
  }

  /** The state, or dead reckoning alone while it rests on a first pose that may be an outlier. */
  public double[] trusted() {
    return inDoubt ? reckoned : state;
  }

  /**
   * Whether the state rests on a first pose that may be an outlier, or the scans do not bear it
   * out. The robot then waits.
   */
  public boolean isInDoubt() {
    return inDoubt || poses.isLost();
  }

  public PoseEstimator poses() {
    return poses;
  }

  /** How far the position may be out. */
  public DoubtTracker doubt() {
    return poses.doubt();
  }

  /** How long ago the sensors were read. */
  public double ageSeconds() {
    return Math.max(0, ageSeconds);
  }

  /** How far the motors have been found to lag their commands. */
  public double lagSeconds() {
    return predictor.lagSeconds();
  }

  /** What the last outside pose that was used did to the state. */
  public FrameChange correction() {
    return poses.correction();
  }
}
