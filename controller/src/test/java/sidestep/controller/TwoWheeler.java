package sidestep.controller;

import java.util.Random;

/**
 * A true body to try the library on, which shares no code with it. Its wheels lag their commands,
 * its heading wraps at ±π, and it fails a test if it is sent more than its limits.
 */
final class TwoWheeler {
  private static final int SUBSTEPS = 10;
  private static final double ROUNDING = 1e-6;

  final double track;
  final double maxSpeed;
  final double maxAcceleration;
  final double period;
  double maxReverse;
  double lag;

  /** The share of a period by which a call may be early or late. */
  double jitter;

  /** The deviation of the position that the controller is told. The heading's is 3 rad/m of it. */
  double noise;

  boolean blocked;
  double x;
  double y;
  double heading;
  double seconds;
  private final Random random;
  private final double[] commands = new double[2];
  private final double[] wheels = new double[2];
  private double elapsed;

  TwoWheeler(double track, double maxSpeed, double maxAcceleration, double period, Random random) {
    this.track = track;
    this.maxSpeed = maxSpeed;
    this.maxAcceleration = maxAcceleration;
    this.period = period;
    this.random = random;
    maxReverse = maxSpeed;
    elapsed = period;
  }

  static TwoWheeler roomba() {
    TwoWheeler robot = new TwoWheeler(0.235, 0.3, 0.8, 0.02, new Random(0));
    robot.lag = 0.1;
    return robot;
  }

  /** From a desk toy to a competition robot, anywhere, with a clock that began long ago. */
  static TwoWheeler drawn(Random random) {
    double track = 0.09 * Math.pow(8, random.nextDouble());
    double speed = track * random.nextDouble(1, 6);
    double period = new double[] {0.01, 0.02, 0.05, 0.1}[random.nextInt(4)];
    TwoWheeler robot =
        new TwoWheeler(track, speed, speed / random.nextDouble(0.25, 1.2), period, random);
    robot.maxReverse = random.nextInt(4) == 0 ? 0 : speed;
    robot.lag = random.nextDouble(0, 0.25);
    robot.jitter = random.nextDouble(0, 0.3);
    robot.x = random.nextDouble(-50, 50);
    robot.y = random.nextDouble(-50, 50);
    robot.heading = random.nextDouble(-Math.PI, Math.PI);
    robot.seconds = random.nextDouble(0, 1e6);
    return robot;
  }

  /** It is not told the lag. */
  DifferentialDriveBuilder described() {
    return DifferentialDriveController.builder()
        .trackWidthMeters(track)
        .maxSpeedMetersPerSecond(maxSpeed)
        .maxAccelerationMetersPerSecondSquared(maxAcceleration)
        .maxReverseMetersPerSecond(maxReverse)
        .periodSeconds(period);
  }

  /** Asks the controller, and moves on to the time of the next call. */
  void tick(DifferentialDriveController controller) {
    WheelSpeeds speeds =
        controller.calculate(x + noise(1), y + noise(1), wrap(heading + noise(3)), seconds);
    obey(0, speeds.leftMetersPerSecond());
    obey(1, speeds.rightMetersPerSecond());
    if (speeds.forwardMetersPerSecond() < -maxReverse - ROUNDING) {
      throw new AssertionError("it backs up too fast: " + speeds);
    }
    elapsed = period * (1 + jitter * (2 * random.nextDouble() - 1));
    for (int i = 0; i < SUBSTEPS && !blocked; i++) {
      roll(elapsed / SUBSTEPS);
    }
    seconds += elapsed;
  }

  /** Runs until the controller says that it has arrived, and returns how long that took. */
  double park(DifferentialDriveController controller, double limit) {
    double began = seconds;
    do {
      tick(controller);
    } while (!controller.atGoal() && seconds - began < limit);
    return seconds - began;
  }

  void run(DifferentialDriveController controller, double duration) {
    for (double end = seconds + duration; seconds < end; ) {
      tick(controller);
    }
  }

  /** The time to turn half round, drive a distance and turn half round again, each from rest. */
  double plainSeconds(double distance) {
    return (distance + Math.PI * track) / maxSpeed + 3 * (maxSpeed / maxAcceleration + lag);
  }

  double speed() {
    return (wheels[0] + wheels[1]) / 2;
  }

  double distance(double toX, double toY) {
    return Math.sqrt((x - toX) * (x - toX) + (y - toY) * (y - toY));
  }

  double degreesFrom(double radians) {
    return Math.toDegrees(Math.abs(wrap(heading - radians)));
  }

  private double noise(double scale) {
    return noise == 0 ? 0 : scale * noise * random.nextGaussian();
  }

  private void obey(int wheel, double command) {
    if (!(Math.abs(command) <= maxSpeed + ROUNDING
        && Math.abs(command - commands[wheel]) <= maxAcceleration * elapsed + ROUNDING)) {
      throw new AssertionError("a wheel went from " + commands[wheel] + " to " + command);
    }
    commands[wheel] = command;
  }

  private void roll(double step) {
    for (int i = 0; i < 2; i++) {
      wheels[i] += (commands[i] - wheels[i]) * step / (lag + step);
    }
    double turn = (wheels[1] - wheels[0]) / track * step;
    x += speed() * step * Math.cos(heading + turn / 2);
    y += speed() * step * Math.sin(heading + turn / 2);
    heading = wrap(heading + turn);
  }

  static double wrap(double radians) {
    return radians - 2 * Math.PI * Math.rint(radians / (2 * Math.PI));
  }
}
