package sidestep.bridge.internal.emulation;

import java.util.function.DoubleUnaryOperator;
import sidestep.bridge.internal.drive.wheels.Wiring;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;

/**
 * Two wheels on {@link Motor}s, and the pose that they lead to. Emulators reach the motors and the
 * encoders by channel, through wires that may be crossed. It shares no code with the estimator.
 */
public final class WheeledBody implements EncodedMotors {
  public static final int LEFT = 0;
  public static final int RIGHT = 1;

  private final double trackWidthMeters;
  private final double lagSeconds;
  private final double[] pose;
  private final Motor[] motors;
  private final double[] size = {1, 1};
  private final DoubleUnaryOperator[] encoders = {travel -> travel, travel -> travel};
  private Wiring motorWiring = Wiring.STRAIGHT;
  private Wiring encoderWiring = Wiring.STRAIGHT;
  private double freeSpeed = 1;
  private double leftGrip = 1;
  private Collider collider = Collider.NONE;
  private boolean advances = true;
  private boolean turns = true;
  private boolean started;
  private long nanos;

  /** A robot on hobby motors, at rest at the pose (x, y, heading). */
  public WheeledBody(double trackWidthMeters, double lagSeconds, double[] pose) {
    this(trackWidthMeters, MotorSpec.hobby(lagSeconds), pose);
  }

  /** Starts at rest at the pose (x, y, heading). */
  public WheeledBody(double trackWidthMeters, MotorSpec spec, double[] pose) {
    this.trackWidthMeters = trackWidthMeters;
    this.lagSeconds = spec.lagSeconds();
    this.pose = pose.clone();
    double strength = 1 + spec.speedError();
    motors =
        new Motor[] {new Motor(spec, strength * (1 - spec.imbalance())), new Motor(spec, strength)};
  }

  public synchronized void wire(Wiring motorWires, Wiring encoderWires) {
    motorWiring = motorWires;
    encoderWiring = encoderWires;
  }

  /** The share of the left wheel's travel that is lost to the floor. */
  public synchronized void setSlip(double share) {
    leftGrip = 1 - share;
  }

  /** The shares by which the wheels are larger than their encoders make them out to be. */
  public synchronized void setWheelErrors(double left, double right) {
    size[LEFT] = 1 + left;
    size[RIGHT] = 1 + right;
  }

  /** The nominal rim speed at full duty, before friction and weakness; 1 m/s until set. */
  @Override
  public synchronized void setFreeSpeed(double metersPerSecond) {
    freeSpeed = metersPerSecond;
  }

  /** The nominal free speed, which whoever tuned a board's speed loop would know. */
  public synchronized double freeSpeed() {
    return freeSpeed;
  }

  /** The motors' time constant, which whoever tuned a board's speed loop would know. */
  public double lagSeconds() {
    return lagSeconds;
  }

  /** From now on neither wheel turns. */
  public synchronized void jam() {
    motors[LEFT].jam();
    motors[RIGHT].jam();
  }

  /** From now on one wheel does not turn. */
  public synchronized void jam(int wheel) {
    motors[wheel].jam();
  }

  /** From now on the count of the encoder on a channel stays as it is. */
  public synchronized void unplugEncoder(int channel) {
    double last = travelMeters(channel);
    encoders[channel] = travel -> last;
  }

  /**
   * From now on one of the two lines of the encoder on a channel stays as it is. The other still
   * changes at every second count, so the count flickers between two values.
   */
  public synchronized void cutEncoderLine(int channel, double metersPerCount) {
    double last = travelMeters(channel);
    encoders[channel] =
        travel -> last + metersPerCount * (Math.round((travel - last) / (2 * metersPerCount)) & 1);
  }

  /** From now on the encoder on a channel counts the wrong way. */
  public synchronized void reverseEncoder(int channel) {
    double last = travelMeters(channel);
    encoders[channel] = travel -> 2 * last - travel;
  }

  @Override
  public synchronized void setDuties(double first, double second) {
    for (int wheel = LEFT; wheel <= RIGHT; wheel++) {
      motors[wheel].setDuty(reaching(wheel, first, second));
    }
  }

  /** Puts the motors on channels 0 and 1 under perfect speed loops, which need no encoder. */
  public synchronized void setSpeeds(double first, double second) {
    for (int wheel = LEFT; wheel <= RIGHT; wheel++) {
      motors[wheel].setSpeed(reaching(wheel, first, second));
    }
  }

  private double reaching(int wheel, double first, double second) {
    return motorWiring.sign(wheel) * (motorWiring.channel(wheel) == 0 ? first : second) + 0.0;
  }

  /** Whether either motor is being driven, even if too weakly to turn. */
  public synchronized boolean isPowered() {
    return motors[LEFT].input() != 0 || motors[RIGHT].input() != 0;
  }

  @Override
  public synchronized void advanceTo(long nowNanos) {
    if (!started) {
      started = true;
      nanos = nowNanos;
    }
    for (; nowNanos - nanos >= Motor.STEP_NANOS; nanos += Motor.STEP_NANOS) {
      double left = motors[LEFT].step(freeSpeed) * size[LEFT] * leftGrip;
      double right = motors[RIGHT].step(freeSpeed) * size[RIGHT];
      move((left + right) / 2, (right - left) / trackWidthMeters);
    }
  }

  /** Against something, the wheels spin on the floor. The body still turns if it has room to. */
  private void move(double ahead, double turn) {
    double x = ahead == 0 ? pose[0] : pose[0] + ahead * StrictMath.cos(pose[2] + turn / 2);
    double y = ahead == 0 ? pose[1] : pose[1] + ahead * StrictMath.sin(pose[2] + turn / 2);
    advances = collider.moveTo(x, y, 0, pose[2] + turn, nanos);
    turns = advances || collider.moveTo(pose[0], pose[1], 0, pose[2] + turn, nanos);
    if (advances) {
      pose[0] = x;
      pose[1] = y;
    }
    pose[2] += turns ? turn : 0;
  }

  @Override
  public synchronized double contactBearing() {
    return collider.contactBearing();
  }

  /** What it stands on and among. */
  public synchronized Collider collider() {
    return collider;
  }

  @Override
  public synchronized void confine(Collider other) {
    collider = other;
  }

  @Override
  public synchronized Motion motion() {
    double left = speed(LEFT) * leftGrip;
    return new Motion(
        new Vec(pose[0], pose[1], 0),
        Rotation.of(pose[2], 0, 0),
        new Vec(advances ? (left + speed(RIGHT)) / 2 : 0, 0, 0),
        Vec.UP.times(turns ? (speed(RIGHT) - left) / trackWidthMeters : 0));
  }

  public synchronized double[] pose() {
    return pose.clone();
  }

  @Override
  public synchronized double travelMeters(int channel) {
    int wheel = encoderWiring.channel(channel);
    return encoders[channel].applyAsDouble(encoderWiring.sign(wheel) * motors[wheel].shaftTravel());
  }

  /** How far a wheel has truly rolled, as someone watching it would say. */
  public synchronized double rolledMeters(int wheel) {
    return motors[wheel].wheelTravel() * size[wheel];
  }

  /** The true speed of a wheel's rim. */
  public synchronized double speed(int wheel) {
    return motors[wheel].wheelSpeed() * size[wheel];
  }

  /** The duty, or under a perfect loop the speed, that a wheel's motor was last given. */
  public synchronized double setSpeed(int wheel) {
    return motors[wheel].input();
  }
}
