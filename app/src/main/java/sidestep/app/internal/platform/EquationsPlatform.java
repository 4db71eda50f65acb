package sidestep.app.internal.platform;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import sidestep.app.internal.check.CheckResult;
import sidestep.app.internal.check.Jogger;
import sidestep.app.internal.check.WheelCheck;
import sidestep.app.internal.hardware.Axle;
import sidestep.app.internal.hardware.DeviceTables;
import sidestep.app.internal.settings.Table;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.guard.CommandLimits;
import sidestep.controller.internal.navigation.vehicle.differential.OdometryFeed;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;

/**
 * The user's own system, joined to its devices by {@code [connect]}: {@code model = "equations"}.
 */
public final class EquationsPlatform extends Hardware {
  private final Optional<Axle> axle;
  private final Channels fed;
  private final Connections connections;

  private EquationsPlatform(DeviceTables tables, Optional<Axle> axle) {
    super(
        tables,
        List.of(axle.map(Axle::spec).orElseGet(() -> tables.escs(new Propellers(tables.terms())))));
    this.axle = axle;
    List<String> pose = axle.isPresent() ? OdometryFeed.READINGS : List.of();
    fed = new Channels(Stream.concat(channels().names().stream(), pose.stream()).toList());
    connections =
        Connections.read(tables.root().table("connect"), tables.terms(), fed, axle.isPresent());
  }

  public static Platform read(Table table) {
    return new Platform(
        EquationKeys.read(table),
        List.of("parameters"),
        tables ->
            new EquationsPlatform(
                tables,
                Optional.of(tables.root().table("drive"))
                    .filter(unused -> tables.hasWheels())
                    .map(tables::axle)));
  }

  @Override
  public Estimator newEstimator(double[] start, Consumer<String> fault) {
    Estimator own = connections.newEstimator(tables.terms().model(), start, fed, fault);
    return axle.isEmpty()
        ? own
        : new OdometryFeed(
            axle.get().wheels().newOdometry(new double[3], channels()),
            channels().names().size(),
            own);
  }

  @Override
  public List<String> stateSources() {
    return List.of("[connect.states]");
  }

  @Override
  protected Body newBody(EmulatedBoard board, double[] start) {
    if (axle.isEmpty()) {
      throw tables
          .root()
          .table("drive")
          .error(
              "cannot be emulated, since nothing says what its ESCs move; simulate your equations:"
                  + " sidestep sim");
    }
    return axle.get().newBody(new double[3]);
  }

  @Override
  public CheckResult check(Jogger jogger, Optional<Body> body, WheelCheck.Witness user) {
    if (axle.isEmpty()) {
      String note =
          "Nothing was moved: your equations do not say what each ESC should do to the sensors.";
      return new CheckResult(List.of(note), List.of(), List.of(), OptionalDouble.empty());
    }
    return new WheelCheck(jogger, axle.get(), 0).run(body.map(WheelCheck::watching).orElse(user));
  }

  @Override
  public boolean isConnected() {
    return true;
  }

  @Override
  public boolean canBeEmulated() {
    return axle.isPresent();
  }

  @Override
  public Optional<Axle> axle() {
    return axle;
  }

  @Override
  public List<CommandLimits.Mix> mix() {
    return axle.map(
            each ->
                each.radii()
                    .mix(
                        connections.mix(),
                        each.wheels().maxSpeed(),
                        each.wheels().maxAcceleration()))
        .orElse(List.of());
  }
}
