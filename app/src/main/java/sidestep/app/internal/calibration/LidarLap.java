package sidestep.app.internal.calibration;

import java.util.Locale;
import java.util.function.Consumer;
import sidestep.app.internal.calibration.Observation.Bearing;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.controller.internal.navigation.vehicle.differential.Differential;
import sidestep.controller.internal.perception.world.Transform;

/**
 * A lap whose moves the lidar measures. Only turns and the lengths of straight legs are used, since
 * neither depends on just where the lidar sits or how it is turned.
 */
final class LidarLap {
  // Of a leg in m, and of a turn in radians, with their slip and backlash.
  private static final double LEG_ERROR = 0.002;
  private static final double TURN_ERROR = 0.002;

  /** Of a turn that ends before the wheels have rolled forward again to take up their backlash. */
  private static final double ROUGH_TURN_ERROR = 0.03;

  /** While the track is unknown, a longer turn could make one wall look like the next. */
  private static final double FIRST_TURN = 0.5;

  /** After a longer one, a lidar with a narrow view might see nothing that it knows. */
  private static final double LONGEST_TURN = 1.7;

  // The room that is kept beside the robot: in m, and as a share of the side.
  private static final double CLEARANCE = 0.05;
  private static final double STRAY_SHARE = 0.08;

  private final LidarSurvey survey;
  private final Moves moves;
  private final WheelPath path;
  private final Differential wheels;
  private final Consumer<Observation> refit;
  private Transform seen = Transform.IDENTITY;
  private Transform reckoned = Transform.IDENTITY;
  private double longestTurn = FIRST_TURN;

  LidarLap(
      LidarSurvey survey,
      Moves moves,
      WheelPath path,
      Differential wheels,
      Consumer<Observation> refit) {
    this.survey = survey;
    this.moves = moves;
    this.path = path;
    this.wheels = wheels;
    this.refit = refit;
  }

  /** Looks round without moving, and gives the side of the largest clear square up to a limit. */
  double begin(double longestSide) {
    survey.look();
    seen = moves.resting(survey::begin);
    reckoned = moves.pose();
    return moves.resting(() -> clearSide(longestSide));
  }

  private double clearSide(double longest) {
    double shortest = Calibration.shortestSide(wheels);
    for (double side = longest; side >= shortest; side *= 0.95) {
      if (survey.isClear(side, side, wheels.radius() + CLEARANCE + STRAY_SHARE * side)) {
        return side;
      }
    }
    throw new DeviceException(
        String.format(
            Locale.ROOT,
            "there is no room to calibrate in; give the robot at least %.1f m of clear floor ahead"
                + " and to its left, and %.1f m behind and to its right",
            Math.ceil(10 * (CLEARANCE + (1 + STRAY_SHARE) * shortest)) / 10,
            Math.ceil(10 * (CLEARANCE + STRAY_SHARE * shortest)) / 10));
  }

  /** Drives through some corners, which are in shares of the side. */
  void drive(double[][] corners, double side) {
    Bearing last = bearing();
    for (double[] corner : corners) {
      double x = corner[0] * side;
      double y = corner[1] * side;
      turnToward(x, y, last);
      if (!moves.resting(() -> survey.isClear(moves.metersTo(x, y), 0, wheels.radius()))) {
        throw new DeviceException("something is in the robot's way; clear it, and calibrate again");
      }
      int start = path.now();
      Transform from = seen;
      moves.driveAhead(moves.metersTo(x, y));
      locate();
      observe(new Observation.Leg(start, path.now(), seen.distance(from), LEG_ERROR));
      observe(new Observation.Turn(last, bearing(), TURN_ERROR));
      last = bearing();
    }
  }

  private void turnToward(double x, double y, Bearing last) {
    boolean more = Math.abs(moves.angleTo(x, y)) >= Moves.SMALL_ANGLE;
    while (more) {
      double angle = moves.angleTo(x, y);
      more = Math.abs(angle) > longestTurn;
      moves.turnBy(more ? Math.copySign(Math.min(longestTurn, Math.abs(angle) / 2), angle) : angle);
      longestTurn = Math.abs(angle) > FIRST_TURN ? LONGEST_TURN : longestTurn;
      locate();
      observe(new Observation.Turn(last, bearing(), ROUGH_TURN_ERROR));
    }
  }

  private void locate() {
    survey.look();
    Transform motion = reckoned.to(moves.pose());
    seen = moves.resting(() -> survey.after(motion));
  }

  /** New sizes move the reckoned pose, and the next motion is counted from there. */
  private void observe(Observation observation) {
    refit.accept(observation);
    reckoned = moves.pose();
  }

  /** A lidar's heading has no bias that grows with time. */
  private Bearing bearing() {
    return new Bearing(path.now(), 0, seen.heading());
  }
}
