package sidestep.controller.internal.navigation.constraint;

import sidestep.controller.internal.perception.estimate.StateEstimate;

/**
 * The robot of one run, as far as it differs from its model. Control thread; allocates nothing.
 *
 * @param inForce a live view of the last command that was let through
 * @param reactionSeconds how long a command may stay in force, beyond its period, if the controller
 *     freezes or dies; 0 for a simulated robot, which does not outlive its controller
 */
@SuppressWarnings("ArrayRecordComponent") // It is a view, and is never compared.
public record Plant(
    StateEstimate estimate, double[] inForce, SlewLimit limit, Lag lag, double reactionSeconds) {
  /** A learnt lag may be out by this factor, and by this much more. */
  private static final double LAG_FACTOR = 1.5;

  private static final double LAG_SLACK_SECONDS = 0.04;

  /** The longest lag of wheels that nothing learns the lag of. */
  private static final double UNKNOWN_LAG_SECONDS = 0.4;

  /** Unequal wheels, and a lag that is not quite first-order, bend the path by about this. */
  private static final double STRAY_SHARE = 0.1;

  /** What is known of how the motors lag their commands. */
  public enum Lag {
    /** The model has all of it. */
    MODELLED,
    /** The estimate's predictor learns it. */
    LEARNT,
    UNKNOWN
  }

  /** The guard's own limit, so that the braking check cannot disagree with it. */
  public interface SlewLimit {
    /** Moves a command toward a wanted one for a time, and says whether it got there. */
    boolean move(double[] command, double[] wanted, long nanos);
  }

  /** As if its motors obeyed at once. */
  Plant prompt() {
    return new Plant(estimate, inForce, limit, Lag.MODELLED, 0);
  }

  boolean slew(double[] command, double[] wanted, double seconds) {
    return limit.move(command, wanted, Math.round(seconds * 1e9));
  }

  /** The least time constant with which the motors may be following their commands. */
  double shortestLagSeconds() {
    return lag == Lag.LEARNT ? estimate.lagSeconds() / LAG_FACTOR : 0;
  }

  /** The greatest time constant. A simulated robot that has shown no lag has none. */
  double longestLagSeconds() {
    if (lag == Lag.MODELLED || (reactionSeconds == 0 && estimate.lagSeconds() == 0)) {
      return 0;
    }
    return lag == Lag.UNKNOWN
        ? UNKNOWN_LAG_SECONDS
        : LAG_FACTOR * estimate.lagSeconds() + LAG_SLACK_SECONDS;
  }

  /** The share of the distance travelled by which the robot may stray from its model's path. */
  double strayShare() {
    return longestLagSeconds() > 0 ? STRAY_SHARE : 0;
  }
}
