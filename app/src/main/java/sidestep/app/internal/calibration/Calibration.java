package sidestep.app.internal.calibration;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import sidestep.app.internal.calibration.Observation.Bearing;
import sidestep.app.internal.check.Jogger;
import sidestep.app.internal.hardware.Devices;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.guard.Guard;
import sidestep.controller.internal.navigation.vehicle.differential.Differential;
import sidestep.controller.internal.perception.scan.Beams;

/**
 * Measures each wheel's size, the track and the lag of a two-wheeled robot.
 *
 * <p>The robot drives three sides of a square, a U, turning left, and comes back turning right. As
 * in Borenstein and Feng's UMBmark, a wrong track opens or closes both U's alike, while unequal
 * wheels open one and close the other. With a side L, a share e too much in each turn and a
 * curvature κ, the gap across a U is L − πLe ∓ 2L²κ. So the two gaps and one side give all three
 * sizes, and a tape measures nothing but distances between marks: no angle, offset or sign, and no
 * need to aim the robot. It faces the same way at every mark, so it matters little which point of
 * it is marked.
 */
public final class Calibration {
  /** The first lap has this share of the side. It keeps a badly sized robot inside the room. */
  private static final double TRIAL_SHARE = 1.0 / 3;

  private static final double LARGEST_WHEEL_FACTOR = 1.3;
  private static final double LARGEST_WHEEL_RATIO = 1.2;

  /** A robot that steers by skidding turns as if its track were much wider than it is. */
  private static final double LARGEST_TRACK_FACTOR = 2;

  // Of an IMU's angle, in radians: across a rest, and across a move with its slip and backlash.
  private static final double REST_ERROR = 0.0003;
  private static final double MOVE_ERROR = 0.002;
  private static final double AVERAGING_SECONDS = 0.6;

  /** The time to read a notice in before the robot moves unasked. */
  private static final double WARNING_SECONDS = 3;

  /** A single lap's corners, in shares of the side. */
  private static final double[][] CORNERS = {
    {TRIAL_SHARE, 0}, {1, 0}, {1, 1}, {0, 1}, {1, 1}, {1, 0}, {0, 0}
  };

  /** What measures the moves. */
  public enum Instrument {
    TAPE,
    IMU,
    LIDAR
  }

  /**
   * What was found.
   *
   * @param instrument what measured the turns
   * @param side of the square that was driven, in m
   * @param sizeMeasured whether a distance gave the wheels' mean size; if not, it is the file's
   * @param disagreement the most by which a reading of the first lap differs from the result, in m
   */
  public record Result(
      Geometry geometry,
      double lagSeconds,
      Instrument instrument,
      double side,
      boolean sizeMeasured,
      OptionalDouble disagreement) {}

  private final Scenario scenario;
  private final Differential wheels;
  private final double side;
  private final Jogger jogger;
  private final WheelPath path = new WheelPath();
  private final Moves moves;
  private final TapeDialogue dialogue;
  private GeometryFit fit;

  /** The devices must be ready, and the drive must have wheels. The side is in m. */
  public Calibration(
      Scenario scenario, Devices devices, Clock clock, Question.Answerer answerer, double side) {
    this.scenario = scenario;
    this.side = side;
    wheels = scenario.hardware().axle().orElseThrow().wheels();
    jogger =
        scenario.hardware().newJogger(devices, clock, scenario.safety().sensorTimeoutNanos(), true);
    moves = new Moves(jogger, wheels, path);
    dialogue = new TapeDialogue(answerer, path);
    fit = new GeometryFit(path, wheels.trackWidth());
  }

  /** The side of the smallest square that can be driven, in m. */
  public static double shortestSide(Differential wheels) {
    return 2 * wheels.trackWidth();
  }

  /** For the watchdog. */
  public Guard guard() {
    return jogger.guard();
  }

  /**
   * Nothing moves before the first answer.
   *
   * @throws Unanswered if an answer does not come
   * @throws DeviceException on a fault or an interruption, or if the file is too far out
   */
  public Result run() {
    moves.settle();
    dialogue.say(
        String.format(
            Locale.ROOT,
            """
            The robot will drive inside a square of %.1f m, ahead of it and to its left. Keep %.1f m
            more clear on every side. It moves as soon as you answer, and Ctrl-C stops it.
            Make each mark on the floor at the robot's left side, in line with the wheels' axle,
            always below the same spot of the robot. Number the marks, and do not move the robot.
            """,
            side,
            Math.ceil(10 * (wheels.radius() + side / 6)) / 10));
    return jogger.has("turned") ? byImu() : byTape();
  }

  /**
   * Measures with the robot's lidar, and asks nothing. The square shrinks to the floor that is
   * clear.
   *
   * @param notice takes what is said before the robot moves
   * @throws DeviceException as {@link #run}, or if the surroundings are too bare or too tight
   */
  public Result runByLidar(Consumer<String> notice) {
    LidarMount mount = scenario.lidar().orElseThrow().mount();
    Beams beams = scenario.task().live().orElseThrow().newBeams(mount.fieldOfView());
    LidarSurvey survey = new LidarSurvey(jogger.lidar().orElseThrow(), mount, beams, moves);
    LidarLap lap = new LidarLap(survey, moves, path, wheels, each -> refit(() -> fit.with(each)));
    moves.settle();
    double clearSide = lap.begin(side);
    notice.accept(
        String.format(
            Locale.ROOT,
            "The robot will now drive inside a square of %.1f m, ahead of it and to its left, and"
                + " its\n"
                + "lidar will measure the moves. Stand clear. Ctrl-C stops it.",
            clearSide));
    moves.rest(WARNING_SECONDS, () -> {});
    lap.drive(CORNERS, clearSide);
    return new Result(
        fit.geometry(),
        moves.lagSeconds(),
        Instrument.LIDAR,
        clearSide,
        true,
        OptionalDouble.empty());
  }

  private Result byTape() {
    tapeLap(Math.min(side, Math.max(TRIAL_SHARE * side, 2 * wheels.radius())));
    List<Observation> trial = fit.observations();
    if (moves.metersTo(0, 0) > side / 20) {
      moves.driveTo(0, 0);
    }
    moves.turnTo(0);
    dialogue.say("\nNow the same again, at full size.");
    tapeLap(side);
    // The small lap says little beside the large one, so it is kept apart as a check on it.
    List<Observation> all = fit.observations();
    refit(() -> fit.only(all.subList(trial.size(), all.size())));
    OptionalDouble disagreement =
        moves.resting(
            () ->
                trial.stream()
                    .mapToDouble(each -> Math.abs(fit.predict(each) - each.value()))
                    .max());
    return new Result(
        fit.geometry(), moves.lagSeconds(), Instrument.TAPE, side, true, disagreement);
  }

  private void tapeLap(double length) {
    int start = markAndWait();
    moves.driveTo(length, 0);
    moves.turnTo(0);
    measure(start, dialogue.mark(), length, false);
    moves.driveTo(length, length);
    moves.driveTo(0, length);
    moves.turnTo(0, -Math.PI);
    int across = markAndWait();
    // Until it has driven off, the robot stands between the two marks.
    moves.driveTo(length, length);
    measure(start, across, 3 * length, false);
    moves.driveTo(length, 0);
    moves.driveTo(0, 0);
    moves.turnTo(0, Math.PI);
    measure(across, dialogue.mark(), 3 * length, false);
  }

  /** The IMU gives the turn between the ends of each two legs, where backlash is taken up alike. */
  private Result byImu() {
    dialogue.say("The IMU measures the turns, so there is nothing to mark until the lap is done.");
    waitForEnter();
    double origin = jogger.seconds();
    Bearing last = restingBearing(origin);
    for (double[] corner : CORNERS) {
      moves.driveTo(corner[0] * side, corner[1] * side);
      Observation move = new Observation.Turn(last, bearing(origin), MOVE_ERROR);
      refit(() -> fit.with(move));
      last = restingBearing(origin);
    }
    moves.turnTo(0, Math.PI);
    dialogue.say("An IMU cannot tell the wheels' size. For that, one distance is needed.");
    int start = markAndWait();
    moves.driveTo(side, 0);
    moves.turnTo(0);
    boolean measured = measure(start, dialogue.mark(), side, true);
    return new Result(
        fit.geometry(), moves.lagSeconds(), Instrument.IMU, side, measured, OptionalDouble.empty());
  }

  /** Rests to learn the gyro's bias, and returns the bearing at the end. */
  private Bearing restingBearing(double origin) {
    Bearing first = bearing(origin);
    moves.rest(2 * AVERAGING_SECONDS, () -> {});
    Bearing second = bearing(origin);
    refit(() -> fit.with(new Observation.Turn(first, second, REST_ERROR)));
    return second;
  }

  private Bearing bearing(double origin) {
    DoubleSummaryStatistics seconds = new DoubleSummaryStatistics();
    DoubleSummaryStatistics radians = new DoubleSummaryStatistics();
    moves.rest(
        AVERAGING_SECONDS,
        () -> {
          seconds.accept(jogger.seconds() - origin);
          radians.accept(jogger.reading("turned"));
        });
    return new Bearing(path.now(), seconds.getAverage(), radians.getAverage());
  }

  private int markAndWait() {
    int mark = dialogue.mark();
    waitForEnter();
    return mark;
  }

  private void waitForEnter() {
    moves.resting(
        () -> {
          dialogue.waitForEnter();
          return true;
        });
  }

  /** Says whether a distance was given. */
  private boolean measure(int from, int to, double driven, boolean optional) {
    Optional<Observation> reading =
        moves.resting(() -> dialogue.measure(new Question.Span(from, to), driven, fit, optional));
    reading.ifPresent(each -> refit(() -> fit.with(each)));
    return reading.isPresent();
  }

  private void refit(Supplier<GeometryFit> better) {
    fit = moves.resting(better);
    requirePlausible(fit.geometry());
    moves.use(fit.geometry(), moves.resting(() -> path.poses(fit.geometry()).get(path.now())));
  }

  private void requirePlausible(Geometry found) {
    double size = (found.leftScale() + found.rightScale()) / 2;
    if (exceeds(size, LARGEST_WHEEL_FACTOR)) {
      throw new DeviceException(
          String.format(
              Locale.ROOT,
              "the robot goes %.2f times as far as its file says; correct wheel_radius or"
                  + " counts_per_turn, and calibrate again",
              size));
    }
    if (exceeds(found.leftScale() / found.rightScale(), LARGEST_WHEEL_RATIO)
        || exceeds(found.trackWidth() / wheels.trackWidth(), LARGEST_TRACK_FACTOR)) {
      throw new DeviceException(
          "the robot does not turn at all as its file says; check track_width"
              + (jogger.has("turned") ? " and the IMU's mounting" : "")
              + (jogger.has("lidar_time") ? " and the lidar's mounting" : "")
              + ", see that no wheel slips, and test the wiring: sidestep check --move");
    }
  }

  private static boolean exceeds(double ratio, double factor) {
    return !(ratio < factor && ratio > 1 / factor);
  }
}
