package sidestep.app.internal.platform;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import sidestep.app.internal.check.CheckResult;
import sidestep.app.internal.check.Jogger;
import sidestep.app.internal.check.LidarCheck;
import sidestep.app.internal.check.WheelCheck;
import sidestep.app.internal.hardware.Axle;
import sidestep.app.internal.hardware.DeviceTables;
import sidestep.app.internal.hardware.Emulation;
import sidestep.app.internal.hardware.WheelRadii;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.terms.FootprintKeys;
import sidestep.app.internal.terms.RobotKeys;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.controller.internal.navigation.vehicle.differential.Differential;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.ReckoningErrors;

/** A robot on two driven wheels: {@code model = "differential"}. */
public final class DifferentialPlatform extends Hardware {
  // The share to which a wheel's size is known: from a ruler, or once each has been measured.
  private static final double NOMINAL_WHEELS = 0.01;
  private static final double CALIBRATED_WHEELS = 0.002;

  /** Outdoors a wheel slips by about this, however well its size is known. */
  private static final double ON_GRASS = 0.05;

  private final Axle axle;

  private DifferentialPlatform(DeviceTables tables, Axle axle) {
    super(tables, List.of(axle.spec()));
    this.axle = axle;
  }

  public static Platform read(Table table) {
    table.allowing(
        Stream.of(RobotKeys.ROUND, RobotKeys.WHEELS, FootprintKeys.NAMES)
            .flatMap(List::stream)
            .toList(),
        "max_reverse_speed",
        "wheel_lag");
    Differential wheels = RobotKeys.wheels(table, WheelRadii.read(table).nominal());
    return new Platform(
        RobotTerms.si(wheels, Map.of("left", Dimension.SPEED, "right", Dimension.SPEED)),
        Emulation.WHEEL_KEYS,
        tables -> new DifferentialPlatform(tables, tables.axle(table)));
  }

  @Override
  public Estimator newEstimator(double[] start, Consumer<String> fault) {
    double share =
        gnss().isPresent()
            ? ON_GRASS
            : axle.radii().left() == axle.radii().right() ? NOMINAL_WHEELS : CALIBRATED_WHEELS;
    return axle.wheels()
        .newOdometry(start, channels())
        .having(withGyro(ReckoningErrors.ofWheels(share, axle.wheels().trackWidth())));
  }

  @Override
  protected Optional<LidarCheck.Moves> lidarMoves() {
    Differential wheels = axle.wheels();
    return Optional.of(LidarCheck.Moves.onWheels(2, wheels.trackWidth() / 2, wheels.maxSpeed()));
  }

  @Override
  public List<String> stateSources() {
    return withGyro("odometry");
  }

  @Override
  protected Body newBody(EmulatedBoard board, double[] start) {
    return axle.newBody(start);
  }

  @Override
  public CheckResult check(Jogger jogger, Optional<Body> body, WheelCheck.Witness user) {
    return new WheelCheck(jogger, axle, 0).run(body.map(WheelCheck::watching).orElse(user));
  }

  @Override
  public Optional<Axle> axle() {
    return Optional.of(axle);
  }
}
