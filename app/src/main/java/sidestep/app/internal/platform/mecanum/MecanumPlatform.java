package sidestep.app.internal.platform.mecanum;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sidestep.app.internal.check.CheckResult;
import sidestep.app.internal.check.Jogger;
import sidestep.app.internal.check.LidarCheck;
import sidestep.app.internal.check.WheelCheck;
import sidestep.app.internal.hardware.Axle;
import sidestep.app.internal.hardware.DeviceSpec;
import sidestep.app.internal.hardware.DeviceTables;
import sidestep.app.internal.hardware.Emulation;
import sidestep.app.internal.hardware.WheelDrives;
import sidestep.app.internal.platform.Hardware;
import sidestep.app.internal.platform.Platform;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.terms.FootprintKeys;
import sidestep.app.internal.terms.RobotKeys;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.controller.internal.navigation.vehicle.mecanum.Mecanum;
import sidestep.controller.internal.navigation.vehicle.mecanum.MecanumOdometry;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.ReckoningErrors;

/** Four mecanum wheels, with a drive for each axle: {@code model = "mecanum"}. */
public final class MecanumPlatform extends Hardware {
  private static final List<String> AXLES = List.of("front", "rear");

  /** The share of a wheel's travel that its rollers may lose. */
  private static final double ROLLER_SLIP = 0.03;

  private final Mecanum robot;
  private final List<Axle> axles;

  private MecanumPlatform(DeviceTables tables, Mecanum robot, List<Axle> axles) {
    super(tables, List.of(drive(axles, 0), drive(axles, 1)));
    this.robot = robot;
    this.axles = axles;
  }

  public static Platform read(Table table) {
    table.allowing(
        Stream.of(RobotKeys.ROUND, RobotKeys.WHEELS, FootprintKeys.NAMES)
            .flatMap(List::stream)
            .toList(),
        "wheelbase",
        "wheel_lag");
    double wheelRadius =
        table.require("wheel_radius", "\"50 mm\"").plausible(Dimension.LENGTH, 0.002, 1);
    double track = RobotKeys.trackWidth(table);
    double wheelbase = RobotKeys.wheelbase(table);
    Mecanum robot =
        new Mecanum(
            track,
            wheelbase,
            FootprintKeys.read(table, Math.hypot(track / 2, wheelbase / 2 + wheelRadius)),
            RobotKeys.maxSpeed(table),
            RobotKeys.maxAcceleration(table),
            RobotKeys.wheelLag(table));
    Map<String, Dimension> speeds =
        robot.model().inputNames().stream()
            .collect(Collectors.toMap(wheel -> wheel, wheel -> Dimension.SPEED));
    return new Platform(
        RobotTerms.si(robot, speeds),
        Emulation.WHEEL_KEYS,
        tables -> new MecanumPlatform(tables, robot, axles(tables, table)));
  }

  private static List<Axle> axles(DeviceTables tables, Table sizes) {
    Table drive = tables.root().table("drive");
    if (!tables.driveType().equals("roboclaw")) {
      throw drive
          .require("type", "")
          .error(
              "cannot drive four mecanum wheels; use \"roboclaw\", with one board for each axle");
    }
    drive.allowing(AXLES, "type", "baud", "address", "counts_per_turn");
    AXLES.forEach(
        name -> drive.require(name, "{ port = \"/dev/ttyACM" + AXLES.indexOf(name) + "\" }"));
    Table wiring = tables.emulation().wiring().allowing(AXLES);
    return AXLES.stream()
        .map(name -> new Axle(tables, WheelDrives.board(drive, name), sizes, wiring.table(name)))
        .toList();
  }

  /**
   * An axle's drive, with readings such as "front_left_travel", emulated on its part of the body.
   */
  private static DeviceSpec drive(List<Axle> axles, int index) {
    DeviceSpec own = axles.get(index).spec();
    return new DeviceSpec(
        own.table(),
        own.readings().stream().map(reading -> AXLES.get(index) + "_" + reading).toList(),
        own.motors(),
        own.leastPatienceNanos(),
        own.open(),
        (board, body) -> own.emulate().accept(board, ((MecanumBody) body).axle(index)));
  }

  @Override
  public Estimator newEstimator(double[] start, Consumer<String> fault) {
    return new MecanumOdometry(robot, start, channels())
        .having(
            withGyro(
                ReckoningErrors.ofWheels(ROLLER_SLIP, robot.trackWidth() + robot.wheelbase())));
  }

  @Override
  protected Optional<LidarCheck.Moves> lidarMoves() {
    double lever = (robot.trackWidth() + robot.wheelbase()) / 2;
    return Optional.of(LidarCheck.Moves.onWheels(4, lever, robot.maxSpeed()));
  }

  @Override
  public List<String> stateSources() {
    return withGyro("odometry");
  }

  @Override
  protected Body newBody(EmulatedBoard board, double[] start) {
    List<WheeledBody> pairs = axles.stream().map(axle -> axle.newBody(new double[3])).toList();
    MecanumBody body = new MecanumBody(pairs, robot.trackWidth(), robot.wheelbase(), start);
    board.clock(body::followAxles);
    return body;
  }

  /** A finding may have cut the motors' power, so the rear waits until the front is sound. */
  @Override
  public CheckResult check(Jogger jogger, Optional<Body> body, WheelCheck.Witness user) {
    List<String> notes = new ArrayList<>();
    DoubleSummaryStatistics lags = new DoubleSummaryStatistics();
    for (int i = 0; i < AXLES.size(); i++) {
      String name = AXLES.get(i);
      WheelCheck.Witness witness =
          body.isPresent() ? WheelCheck.watching(((MecanumBody) body.get()).axle(i)) : user;
      CheckResult found = new WheelCheck(jogger, axles.get(i), 2 * i).run(witness);
      notes.addAll(prefixed("At the " + name + ": ", found.notes()));
      if (!found.problems().isEmpty()) {
        return new CheckResult(
            notes,
            prefixed("At the " + name + ": ", found.problems()),
            prefixed(name + ".", found.changes()),
            OptionalDouble.empty());
      }
      found.lagSeconds().ifPresent(lags);
    }
    notes.add("The front wheels should have turned before the rear ones; if not, swap the ports.");
    return new CheckResult(notes, List.of(), List.of(), OptionalDouble.of(lags.getAverage()));
  }

  private static List<String> prefixed(String prefix, List<String> lines) {
    return lines.stream().map(line -> prefix + line).toList();
  }
}
