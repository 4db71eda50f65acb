package sidestep.controller.internal.perception.reckoning;

/**
 * Takes the bias out of a gyro's turns, for a robot on wheels. It is learnt whenever they rest.
 *
 * <p>The way that has been driven is not revised by a new bias. Fixes may have mended it already,
 * and would take the revision for motion. Allocates nothing.
 */
public final class GyroTurns {
  /** The time constant with which the bias is learnt. */
  public static final double LEARNING_SECONDS = 10;

  /** Wheels that have been still for this long are not creeping either. */
  private static final double REST_SECONDS = 1;

  /** Beyond this rate from its bias, a robot on still wheels is being turned by something else. */
  private static final double LARGEST_DRIFT = 0.01;

  private double bias;
  private double restSeconds;

  /** The angle by which the robot has turned while the gyro read one, over some seconds. */
  public double turn(double read, double seconds, boolean wheelsAreStill) {
    double turn = read - bias * seconds;
    restSeconds = wheelsAreStill ? restSeconds + seconds : 0;
    if (restSeconds > REST_SECONDS && Math.abs(turn) < LARGEST_DRIFT * seconds) {
      bias += turn / Math.max(seconds, LEARNING_SECONDS);
      return 0;
    }
    return turn;
  }
}
