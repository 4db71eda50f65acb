package sidestep.bridge.internal.emulation;

/**
 * The truth behind an emulator: two wheels that lag their set speeds, and the pose that they lead
 * to. It shares no code with the estimator. Any thread.
 */
public final class WheeledBody {
  public static final int LEFT = 0;
  public static final int RIGHT = 1;

  private static final long STEP_NANOS = 500_000;

  private final double trackWidthMeters;
  private final double response;
  private final double[] pose;
  private final double[] setSpeed = new double[2];
  private final double[] speed = new double[2];
  private final double[] travel = new double[2];
  private boolean started;
  private long nanos;

  /** Starts at rest at the pose (x, y, heading). */
  public WheeledBody(double trackWidthMeters, double lagSeconds, double[] pose) {
    this.trackWidthMeters = trackWidthMeters;
    this.response = -StrictMath.expm1(-STEP_NANOS / 1e9 / lagSeconds);
    this.pose = pose.clone();
  }

  public synchronized void setSpeeds(double left, double right) {
    setSpeed[LEFT] = left;
    setSpeed[RIGHT] = right;
  }

  public synchronized void advanceTo(long nowNanos) {
    if (!started) {
      started = true;
      nanos = nowNanos;
    }
    for (; nowNanos - nanos >= STEP_NANOS; nanos += STEP_NANOS) {
      double left = roll(LEFT);
      double right = roll(RIGHT);
      double turn = (right - left) / trackWidthMeters;
      pose[0] += (left + right) / 2 * StrictMath.cos(pose[2] + turn / 2);
      pose[1] += (left + right) / 2 * StrictMath.sin(pose[2] + turn / 2);
      pose[2] += turn;
    }
  }

  private double roll(int wheel) {
    double change = (setSpeed[wheel] - speed[wheel]) * response;
    double distance = (speed[wheel] + change / 2) * (STEP_NANOS / 1e9);
    speed[wheel] += change;
    travel[wheel] += distance;
    return distance;
  }

  public synchronized double[] pose() {
    return pose.clone();
  }

  public synchronized double travelMeters(int wheel) {
    return travel[wheel];
  }

  public synchronized double speed(int wheel) {
    return speed[wheel];
  }

  public synchronized double setSpeed(int wheel) {
    return setSpeed[wheel];
  }
}
