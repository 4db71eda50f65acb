package sidestep.controller.internal.perception.localisation;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Transform;

/**
 * A Roomba with one wheel 3% small and an LD06, which is driven by its true pose while a localiser
 * follows it.
 */
final class Tour {
  /** What a beam strikes. */
  interface World {
    double range(double x, double y, double cos, double sin);
  }

  private static final int BEAMS = 450;
  private static final double LONGEST_RANGE = 12;
  private static final double TRACK = 0.235;

  final List<Fix> fixes = new ArrayList<>();
  final List<Double> errors = new ArrayList<>();
  World world;
  Transform truth;

  /** The share of the wheels' motion that moves the robot. */
  double grip = 1;

  private final LidarOdometry localiser;
  private final Random random;
  private final Beams beams = new Beams(Beams.Body.NONE, 2 * Math.PI);
  private Transform odometry = new Transform(40, -7, 2);

  Tour(LidarOdometry localiser, World world, Transform start, Random random) {
    this.localiser = localiser;
    this.world = world;
    this.random = random;
    truth = start;
  }

  /** One scan's time, in which the wheels' speeds say that the robot goes and turns so much. */
  Fix step(double distance, double turn) {
    double left = 0.97 * (distance - turn * TRACK / 2) * grip;
    double right = (distance + turn * TRACK / 2) * grip;
    float[] bearings = new float[BEAMS];
    float[] ranges = new float[BEAMS];
    double phase = random.nextDouble();
    for (int i = 0; i < BEAMS; i++) {
      double share = i / (BEAMS - 1.0);
      Transform at = truth.then(arc(share * (left + right) / 2, share * (right - left) / TRACK));
      bearings[i] = (float) (Math.PI - 2 * Math.PI * (i + phase) / BEAMS);
      double direction = at.heading() + bearings[i];
      double range = world.range(at.x(), at.y(), Math.cos(direction), Math.sin(direction));
      boolean returns = range < LONGEST_RANGE && random.nextDouble() > 0.02;
      ranges[i] = returns ? (float) (range + 0.01 * random.nextGaussian()) : 0;
    }
    truth = truth.then(arc((left + right) / 2, (right - left) / TRACK));
    odometry = odometry.then(arc(distance, turn));
    List<Transform> smear =
        List.of(arc(-distance, -turn), arc(-distance / 2, -turn / 2), Transform.IDENTITY);
    Fix fix = localiser.update(beams.of(new Scan(bearings, ranges, smear)), odometry);
    fixes.add(fix);
    errors.add(fix.pose().distance(truth));
    return fix;
  }

  Fix rest(int scans) {
    for (int scan = 0; scan < scans; scan++) {
      step(0, 0);
    }
    return last();
  }

  /** Drives to a point at 0.5 m/s, turning at up to 2 rad/s. */
  void driveTo(double x, double y) {
    Transform goal = new Transform(x, y, 0);
    while (truth.distance(goal) > 0.06) {
      Transform way = truth.to(goal);
      double bearing = Math.atan2(way.y(), way.x());
      step(Math.abs(bearing) < 0.5 ? 0.05 : 0, Math.max(-0.2, Math.min(0.2, bearing / 2)));
    }
  }

  Fix last() {
    return fixes.get(fixes.size() - 1);
  }

  double error() {
    return last().pose().distance(truth);
  }

  double headingError() {
    return Math.abs(last().pose().to(truth).heading());
  }

  private static Transform arc(double distance, double turn) {
    return new Transform(distance * Math.cos(turn / 2), distance * Math.sin(turn / 2), turn);
  }
}
