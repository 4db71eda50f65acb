package sidestep.app.internal.calibration;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import sidestep.app.internal.check.Jogger;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.controller.internal.navigation.vehicle.differential.Differential;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Drives straight and turns on the spot, by odometry with the best sizes so far. No move needs to
 * be exact, since the fit uses what the encoders counted. Each is gentle, so that no tyre slips.
 */
final class Moves {
  private static final double CRUISE_SPEED = 0.25;
  private static final double TURN_RATE = 1.2;

  /** Slow enough to stop at once, and fast enough for a motor with a dead band. */
  private static final double CREEP_SPEED = 0.04;

  /** The time constant of steering and of slowing down; well above any lag that can park. */
  private static final double APPROACH_SECONDS = 0.7;

  private static final double STILL_METERS = 0.001;
  private static final double STILL_SECONDS = 0.4;
  private static final double LONGEST_SETTLING_SECONDS = 4;

  /** A turn that is smaller than this is not made. */
  static final double SMALL_ANGLE = 0.05;

  private final Jogger jogger;
  private final Differential wheels;
  private final WheelPath path;
  private final LagFit lag = new LagFit();
  private Geometry geometry;
  private Transform pose = Transform.IDENTITY;

  Moves(Jogger jogger, Differential wheels, WheelPath path) {
    this.jogger = jogger;
    this.wheels = wheels;
    this.path = path;
    geometry = new Geometry(1, 1, wheels.trackWidth());
  }

  /** Steers by other sizes from now on, from the pose to which they lead. */
  void use(Geometry better, Transform poseByThem) {
    geometry = better;
    pose = poseByThem;
  }

  double lagSeconds() {
    return lag.lagSeconds();
  }

  double seconds() {
    return jogger.seconds();
  }

  Transform pose() {
    return pose;
  }

  /** Does slow work while the robot rests. */
  <T> T resting(Supplier<T> work) {
    return jogger.restDuring(() -> Optional.of(work.get())).orElseThrow(Unanswered::new);
  }

  /** The shorter turn that would face a point. */
  double angleTo(double x, double y) {
    return angleTo(Math.atan2(y - pose.y(), x - pose.x()));
  }

  double metersTo(double x, double y) {
    return Math.hypot(x - pose.x(), y - pose.y());
  }

  /** Turns toward a point, drives to it, and comes to rest. */
  void driveTo(double x, double y) {
    turnBy(angleTo(x, y));
    roll(x, y);
  }

  /** Drives straight on, and comes to rest. */
  void driveAhead(double meters) {
    Transform end = pose.then(meters, 0, 0);
    roll(end.x(), end.y());
  }

  private void roll(double x, double y) {
    double bearing = Math.atan2(y - pose.y(), x - pose.x());
    double cruise = Math.min(CRUISE_SPEED, 0.8 * wheels.maxSpeed());
    approach(
        () -> (x - pose.x()) * Math.cos(bearing) + (y - pose.y()) * Math.sin(bearing),
        cruise,
        speed -> {
          double turnRate = angleTo(bearing) / APPROACH_SECONDS * speed / cruise;
          double steer = turnRate * geometry.trackWidth() / 2;
          return new double[] {speed - steer, speed + steer};
        });
  }

  /** Turns the shorter way, and comes to rest. */
  void turnTo(double heading) {
    turnBy(angleTo(heading));
  }

  /** Turns to a heading, by about the given angle: half a turn could go either way. */
  void turnTo(double heading, double roughAngle) {
    turnBy(roughAngle + angleTo(heading - roughAngle));
  }

  void turnBy(double angle) {
    if (Math.abs(angle) < SMALL_ANGLE) {
      return;
    }
    double end = pose.heading() + angle;
    double way = Math.signum(angle);
    double halfTrack = geometry.trackWidth() / 2;
    approach(
        () -> way * (end - pose.heading()) * halfTrack,
        Math.min(TURN_RATE * halfTrack, Math.min(CRUISE_SPEED, 0.8 * wheels.maxSpeed())),
        speed -> new double[] {-way * speed, way * speed});
  }

  /** Rolls the rims until no distance remains. {@code both} gives their speeds at a given pace. */
  private void approach(DoubleSupplier remaining, double cruise, DoubleFunction<double[]> both) {
    double creep = Math.min(CREEP_SPEED, cruise);
    double acceleration = wheels.maxAcceleration() / 2;
    double start = jogger.seconds();
    double patience = 10 + 3 * (remaining.getAsDouble() / cruise + cruise / acceleration);
    read();
    while (remaining.getAsDouble() > creep * wheels.lagSeconds()) {
      double meters = remaining.getAsDouble();
      double elapsed = jogger.seconds() - start;
      if (elapsed > patience) {
        throw new DeviceException(
            "the robot did not finish its move; free its wheels and check its power, or test the"
                + " wiring: sidestep check --move");
      }
      double slowing = Math.min(meters / APPROACH_SECONDS, Math.sqrt(2 * acceleration * meters));
      double speed = Math.min(Math.min(cruise, acceleration * elapsed), Math.max(creep, slowing));
      double[] speeds = both.apply(speed);
      jogger.send(
          new double[] {speeds[0] / geometry.leftScale(), speeds[1] / geometry.rightScale()});
      read();
    }
    jogger.send(new double[2]);
    settle();
  }

  /** Rests until the wheels have stopped. */
  void settle() {
    double start = jogger.seconds();
    double moved;
    do {
      double left = jogger.travel(0);
      double right = jogger.travel(1);
      rest(STILL_SECONDS, () -> {});
      moved = Math.hypot(jogger.travel(0) - left, jogger.travel(1) - right);
    } while (moved > STILL_METERS && jogger.seconds() - start < LONGEST_SETTLING_SECONDS);
  }

  /** Rests for a time, and runs something after each reading. */
  void rest(double seconds, Runnable eachTick) {
    for (double end = jogger.seconds() + seconds; jogger.seconds() < end; ) {
      read();
      eachTick.run();
      jogger.send(new double[2]);
    }
  }

  private void read() {
    jogger.read();
    int before = Math.max(0, path.now());
    path.add(jogger.travel(0), jogger.travel(1));
    List<Transform> poses = path.poses(geometry, before, pose);
    pose = poses.get(poses.size() - 1);
    double[] command = jogger.guard().inForce();
    lag.add(
        jogger.seconds(),
        jogger.ageSeconds(),
        (jogger.travel(0) + jogger.travel(1)) / 2,
        (command[0] + command[1]) / 2);
  }

  private double angleTo(double heading) {
    return Math.IEEEremainder(heading - pose.heading(), 2 * Math.PI);
  }
}
