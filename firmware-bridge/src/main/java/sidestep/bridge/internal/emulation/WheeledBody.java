package sidestep.bridge.internal.emulation;

import java.util.Arrays;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.bridge.internal.wheels.Wiring;

/**
 * Two wheels that lag their set speeds, and the pose that they lead to. Emulators reach them by
 * channel, through wires that may be crossed. It shares no code with the estimator.
 */
public final class WheeledBody implements Body {
  public static final int LEFT = 0;
  public static final int RIGHT = 1;

  private static final long STEP_NANOS = 500_000;

  private final double trackWidthMeters;
  private final double response;
  private final double[] pose;
  private final double[] setSpeed = new double[2];
  private final double[] speed = new double[2];
  private final double[] travel = new double[2];
  private Wiring motors = Wiring.STRAIGHT;
  private Wiring encoders = Wiring.STRAIGHT;
  private double leftGrip = 1;
  private boolean jammed;
  private boolean started;
  private long nanos;

  /** Starts at rest at the pose (x, y, heading). */
  public WheeledBody(double trackWidthMeters, double lagSeconds, double[] pose) {
    this.trackWidthMeters = trackWidthMeters;
    this.response = -StrictMath.expm1(-STEP_NANOS / 1e9 / lagSeconds);
    this.pose = pose.clone();
  }

  public synchronized void wire(Wiring motorWires, Wiring encoderWires) {
    motors = motorWires;
    encoders = encoderWires;
  }

  /** The share of the left wheel's travel that is lost to the floor. */
  public synchronized void setSlip(double share) {
    leftGrip = 1 - share;
  }

  /** From now on neither wheel turns. */
  public synchronized void jam() {
    jammed = true;
    Arrays.fill(speed, 0);
  }

  /** Sets the motors on channels 0 and 1. */
  public synchronized void setSpeeds(double first, double second) {
    for (int wheel = LEFT; wheel <= RIGHT; wheel++) {
      setSpeed[wheel] = motors.sign(wheel) * (motors.channel(wheel) == 0 ? first : second) + 0.0;
    }
  }

  @Override
  public synchronized void advanceTo(long nowNanos) {
    if (!started) {
      started = true;
      nanos = nowNanos;
    }
    for (; nowNanos - nanos >= STEP_NANOS; nanos += STEP_NANOS) {
      double left = roll(LEFT) * leftGrip;
      double right = roll(RIGHT);
      double turn = (right - left) / trackWidthMeters;
      pose[0] += (left + right) / 2 * StrictMath.cos(pose[2] + turn / 2);
      pose[1] += (left + right) / 2 * StrictMath.sin(pose[2] + turn / 2);
      pose[2] += turn;
    }
  }

  private double roll(int wheel) {
    double change = jammed ? 0 : (setSpeed[wheel] - speed[wheel]) * response;
    double distance = (speed[wheel] + change / 2) * (STEP_NANOS / 1e9);
    speed[wheel] += change;
    travel[wheel] += distance;
    return distance;
  }

  @Override
  public synchronized Motion motion() {
    double left = speed[LEFT] * leftGrip;
    return new Motion(
        new Vec(pose[0], pose[1], 0),
        Rotation.of(pose[2], 0, 0),
        new Vec((left + speed[RIGHT]) / 2, 0, 0),
        Vec.UP.times((speed[RIGHT] - left) / trackWidthMeters));
  }

  public synchronized double[] pose() {
    return pose.clone();
  }

  /** What the encoder on a channel has rolled. */
  public synchronized double travelMeters(int channel) {
    int wheel = encoders.channel(channel);
    return encoders.sign(wheel) * travel[wheel];
  }

  /** How far a wheel has truly rolled, as someone watching it would say. */
  public synchronized double rolledMeters(int wheel) {
    return travel[wheel];
  }

  public synchronized double speed(int wheel) {
    return speed[wheel];
  }

  public synchronized double setSpeed(int wheel) {
    return setSpeed[wheel];
  }
}
