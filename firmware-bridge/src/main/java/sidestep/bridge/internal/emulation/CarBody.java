package sidestep.bridge.internal.emulation;

import sidestep.bridge.internal.device.TripleBuffer;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;

/** A car whose speed (motor 0) and steering (motor 1) lag what they are set to. */
public final class CarBody implements Actuated {
  private static final long STEP_NANOS = 500_000;
  private static final double STEP_SECONDS = STEP_NANOS / 1e9;

  /** A hobby servo closes a small gap about this quickly. */
  private static final double SERVO_SECONDS = 0.08;

  private final double wheelbase;
  private final double lagSeconds;
  private final double[] pose;
  private final double[] wanted = new double[2];
  private Collider collider = Collider.NONE;
  private double speed;
  private double steering;
  private long nanos = TripleBuffer.NEVER;

  /** Starts at rest, with the middle of its rear axle at the pose (x, y, heading). */
  public CarBody(double wheelbase, double lagSeconds, double[] pose) {
    this.wheelbase = wheelbase;
    this.lagSeconds = Math.max(STEP_SECONDS, lagSeconds);
    this.pose = pose.clone();
  }

  @Override
  public synchronized void drive(int motor, double value) {
    wanted[motor] = value;
  }

  @Override
  public synchronized boolean isPowered() {
    return wanted[0] != 0;
  }

  @Override
  public synchronized void advanceTo(long nowNanos) {
    nanos = nanos == TripleBuffer.NEVER ? nowNanos : nanos;
    for (; nowNanos - nanos >= STEP_NANOS; nanos += STEP_NANOS) {
      speed += (wanted[0] - speed) * STEP_SECONDS / lagSeconds;
      steering += (wanted[1] - steering) * STEP_SECONDS / SERVO_SECONDS;
      double x = pose[0] + speed * STEP_SECONDS * StrictMath.cos(pose[2]);
      double y = pose[1] + speed * STEP_SECONDS * StrictMath.sin(pose[2]);
      double heading = pose[2] + turnRate() * STEP_SECONDS;
      if (collider.moveTo(x, y, 0, heading, nanos)) {
        pose[0] = x;
        pose[1] = y;
        pose[2] = heading;
      } else {
        speed = 0;
      }
    }
  }

  private double turnRate() {
    return speed * StrictMath.tan(steering) / wheelbase;
  }

  @Override
  public synchronized void confine(Collider other) {
    collider = other;
  }

  @Override
  public synchronized Motion motion() {
    return new Motion(
        new Vec(pose[0], pose[1], 0),
        Rotation.of(pose[2], 0, 0),
        new Vec(speed, 0, 0),
        Vec.UP.times(turnRate()));
  }
}
