package sidestep.app.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.app.internal.hardware.LidarTable;
import sidestep.bridge.internal.sensor.lidar.Lidar;
import sidestep.bridge.internal.sensor.lidar.LidarDriver;
import sidestep.bridge.internal.sensor.lidar.Mounting;
import sidestep.bridge.internal.sensor.lidar.Sweep;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.localisation.Fix;
import sidestep.controller.internal.perception.localisation.LidarOdometry;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Finds how a lidar sits. The robot turns left and then drives ahead, and scans that are taken at
 * rest before and after each move are matched. A lidar that sees a turn to the right is upside
 * down, and the way that it sees itself travel gives its heading. How far it swings in the turn
 * gives its position.
 */
public final class LidarCheck {
  /** Of the turn, in radians. It is too little for a square room to look the same again. */
  public static final double TURN = 0.35;

  /** Of the drive, in metres. */
  public static final double DISTANCE = 0.3;

  private static final double TURNING_WHEEL_SPEED = 0.06;
  private static final double DRIVING_SPEED = 0.15;
  private static final double SETTLE_SECONDS = 1;
  private static final int SCANS = 8;
  private static final double LONGEST_LOOK_SECONDS = 3;

  /** The drive ends early if something comes this near to the robot, in metres. */
  private static final double CLEARANCE = 0.1;

  /** A heading that is out by less is left as it is, and none is given unless it is as sure. */
  private static final double TOLERANCE = Math.toRadians(2);

  /**
   * In metres. A turn of 20° makes the errors of a match and of the wheels three times as large.
   */
  private static final double POSITION_TOLERANCE = 0.05;

  private static final List<Transform> OTHER_GUESSES =
      List.of(
          new Transform(0.25, 0.13, 0.1),
          new Transform(-0.13, 0.25, -0.1),
          new Transform(-0.17, -0.22, 0));

  /** A command for the motors, and the seconds for which to hold it. */
  public record Move(List<Double> command, double seconds) {}

  /** A turn to the left by about {@link #TURN}, and a drive ahead by about {@link #DISTANCE}. */
  public record Moves(Move turn, Move drive, boolean turnsOnTheSpot) {
    /**
     * For wheels that are in the order left, right, left and so on.
     *
     * @param lever the metres that each rolls for a radian of a turn on the spot
     */
    public static Moves onWheels(int wheels, double lever, double maxSpeed) {
      double turning = Math.min(maxSpeed, TURNING_WHEEL_SPEED);
      double driving = Math.min(maxSpeed, DRIVING_SPEED);
      return new Moves(
          new Move(
              IntStream.range(0, wheels).mapToObj(i -> i % 2 == 0 ? -turning : turning).toList(),
              TURN * lever / turning),
          new Move(IntStream.range(0, wheels).mapToObj(i -> driving).toList(), DISTANCE / driving),
          true);
    }
  }

  private final Jogger jogger;
  private final Lidar lidar;
  private final LidarMount mount;
  private final Mounting filed;
  private final Sweep sweep = new Sweep();

  /** Until its heading is known, any return within this range may be from the robot itself. */
  private final double ownRange;

  /** {@code reach} is the radius of the circle that the robot sweeps in a turn on the spot. */
  public LidarCheck(Jogger jogger, Lidar lidar, LidarTable table, double reach) {
    this.jogger = jogger;
    this.lidar = lidar;
    mount = table.mount();
    filed = table.mounting();
    ownRange = Math.max(LidarDriver.OWN_PARTS_METERS, reach + Math.hypot(mount.x(), mount.y()));
  }

  public CheckResult run(Moves moves) {
    List<Scan> first = look();
    make(moves.turn(), () -> false);
    List<Scan> turned = look();
    double tooNear = Math.min(ownRange + CLEARANCE, nearest() - CLEARANCE / 3);
    make(moves.drive(), () -> lidar.take(sweep) && nearest() < tooNear);
    List<Scan> driven = look();
    return jogger
        .restDuring(() -> judge(first, turned, driven, moves))
        .orElseGet(LidarCheck::cannotTell);
  }

  private void make(Move move, BooleanSupplier enough) {
    double[] command = move.command().stream().mapToDouble(Double::doubleValue).toArray();
    jogger.hold(command, move.seconds(), enough);
  }

  /** The least range in the last turn, beyond the robot's own parts. */
  private double nearest() {
    return IntStream.range(0, sweep.count)
        .mapToDouble(i -> sweep.ranges[i])
        .filter(range -> range > ownRange)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Comes to rest, and takes some scans. */
  private List<Scan> look() {
    jogger.rest(SETTLE_SECONDS);
    List<Scan> scans = new ArrayList<>();
    jogger.hold(
        0,
        0,
        LONGEST_LOOK_SECONDS,
        () -> lidar.take(sweep) && scans.add(inItsOwnAxes()) && scans.size() == SCANS);
    return scans;
  }

  /** The last turn, as if the file said that the lidar was upright and faced ahead. */
  private Scan inItsOwnAxes() {
    float[] bearings = new float[sweep.count];
    for (int i = 0; i < sweep.count; i++) {
      double bearing = Elementary.wrap(sweep.bearings[i] - filed.heading());
      bearings[i] = (float) (filed.upsideDown() ? -bearing : bearing);
    }
    return new Scan(
        bearings, Arrays.copyOf(sweep.ranges, sweep.count), List.of(Transform.IDENTITY));
  }

  private Optional<CheckResult> judge(
      List<Scan> first, List<Scan> turned, List<Scan> driven, Moves moves) {
    Optional<Transform> turn =
        motion(first, turned).filter(seen -> Math.abs(seen.heading()) > TURN / 4);
    Optional<Transform> drive =
        motion(turned, driven).filter(seen -> seen.distance(Transform.IDENTITY) > DISTANCE / 2);
    if (turn.isEmpty() || drive.isEmpty()) {
      return Optional.empty();
    }
    Mounting found = mounting(turn.get(), drive.get());
    return Optional.of(report(found, place(turn.get(), found, moves.turnsOnTheSpot())));
  }

  /**
   * Where the lidar was for the later scans, in its own axes at the earlier ones. Along a bare wall
   * a match stays near its guess, so it is believed only if guesses on all sides lead to it.
   */
  private Optional<Transform> motion(List<Scan> earlier, List<Scan> later) {
    return match(earlier, later, Transform.IDENTITY)
        .filter(
            found ->
                OTHER_GUESSES.stream()
                    .allMatch(
                        offset ->
                            match(earlier, later, found.then(offset))
                                .filter(other -> agree(found, other))
                                .isPresent()));
  }

  private static boolean agree(Transform one, Transform other) {
    return one.distance(other) < TOLERANCE * DISTANCE
        && Math.abs(one.to(other).heading()) < TOLERANCE;
  }

  private Optional<Transform> match(List<Scan> earlier, List<Scan> later, Transform guess) {
    Beams beams = new Beams((x, y) -> Math.hypot(x, y) < ownRange, 2 * Math.PI);
    LidarOdometry localiser = LidarOdometry.mapping(Transform.IDENTITY);
    earlier.forEach(scan -> localiser.update(beams.of(scan), Transform.IDENTITY));
    localiser.localiser().restart(guess);
    Optional<Fix> last = Optional.empty();
    for (Scan scan : later) {
      last = Optional.of(localiser.update(beams.of(scan), Transform.IDENTITY));
    }
    return last.filter(fix -> fix.status() == Fix.Status.TRACKING)
        .filter(fix -> fix.positionError() < TOLERANCE * DISTANCE)
        .map(Fix::pose);
  }

  private Mounting mounting(Transform turn, Transform drive) {
    double sense = Math.signum(turn.heading());
    // No robot drives quite straight. On an arc its position moves at half the angle that it veers
    // through, and a lidar that is ahead of that point swings out further.
    double veer = sense * drive.heading();
    double swing = 2 * Math.sin(veer / 2) * mount.x() / drive.distance(Transform.IDENTITY);
    double travel = veer / 2 + Math.asin(Math.max(-1, Math.min(1, swing)));
    return new Mounting(
        Elementary.wrap(travel - sense * Math.atan2(drive.y(), drive.x())), sense < 0);
  }

  /**
   * A turn by θ about the origin moves a point p by (R(θ) − 1)p. A car turns about a point on the
   * line of its rear axle, which leaves p's x to be found but not its y.
   */
  private Transform place(Transform turn, Mounting found, boolean onTheSpot) {
    double sense = found.upsideDown() ? -1 : 1;
    double angle = sense * turn.heading();
    double range = turn.distance(Transform.IDENTITY) / (2 * Math.sin(angle / 2));
    double bearing =
        found.heading() + sense * Math.atan2(turn.y(), turn.x()) - (Math.PI + angle) / 2;
    return new Transform(
        range * Math.cos(bearing), onTheSpot ? range * Math.sin(bearing) : mount.y(), 0);
  }

  private CheckResult report(Mounting found, Transform place) {
    List<String> problems = new ArrayList<>();
    List<String> lines = new ArrayList<>();
    boolean flipped = found.upsideDown() != filed.upsideDown();
    if (flipped || Math.abs(Elementary.wrap(found.heading() - filed.heading())) >= TOLERANCE) {
      long degrees = nearestDegree(found.heading());
      problems.add(
          String.format(
              Locale.ROOT,
              "The lidar is %s, and %s. Its file says otherwise.",
              found.upsideDown() ? "upside down" : "upright",
              degrees == 0
                  ? "faces ahead"
                  : "turned "
                      + Math.abs(degrees)
                      + "° to the "
                      + (degrees > 0 ? "left" : "right")));
      lines.add(
          String.format(
              Locale.ROOT,
              "mounting = { heading = \"%d deg\", roll = \"%d deg\" }",
              degrees,
              found.upsideDown() ? 180 : 0));
    }
    double off = Math.hypot(place.x() - mount.x(), place.y() - mount.y());
    if (off >= POSITION_TOLERANCE) {
      problems.add(
          "The lidar is about "
              + Math.round(100 * off)
              + " cm from where its file says. A ruler will give its position more exactly.");
      lines.add(
          String.format(
              Locale.ROOT,
              "position = [\"%d cm\", \"%d cm\"]",
              Math.round(100 * place.x()),
              Math.round(100 * place.y())));
    }
    if (problems.isEmpty()) {
      return noted("The lidar sits as its file says, to within 2° and 5 cm.");
    }
    return new CheckResult(
        List.of(
            "The robot should last have turned left and then driven forward. If it did not, mend"
                + " the motors' wiring first."),
        problems,
        "lidar",
        lines,
        OptionalDouble.empty());
  }

  /** Most lidars sit square, so a heading that is within a degree of that is taken to be so. */
  private static long nearestDegree(double heading) {
    double degrees = Math.toDegrees(heading);
    long square = 90 * Math.round(degrees / 90);
    long rounded = Math.abs(degrees - square) < 1 ? square : Math.round(degrees);
    return rounded == -180 ? 180 : rounded;
  }

  private static CheckResult cannotTell() {
    return noted(
        "The lidar's mounting was NOT checked: the room is too bare or too much alike to show how"
            + " the robot moved, or it hardly moved. Try again within a few metres of a corner,"
            + " with half a metre free around the robot.");
  }

  private static CheckResult noted(String note) {
    return new CheckResult(List.of(note), List.of(), List.of(), OptionalDouble.empty());
  }
}
