package sidestep.app.internal.platform;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import sidestep.app.internal.check.CheckResult;
import sidestep.app.internal.check.Jogger;
import sidestep.app.internal.check.WheelCheck;
import sidestep.app.internal.connect.Connections;
import sidestep.app.internal.connect.EquationBody;
import sidestep.app.internal.hardware.Axle;
import sidestep.app.internal.hardware.DeviceSpec;
import sidestep.app.internal.hardware.DeviceTables;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.settings.Table;
import sidestep.bridge.internal.device.Sensors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.guard.CommandLimits;
import sidestep.bridge.internal.guard.Guard;
import sidestep.controller.internal.navigation.vehicle.differential.OdometryFeed;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;

/**
 * The user's own system, joined to its devices by {@code [connect]}: {@code model = "equations"}.
 */
public final class EquationsPlatform extends Hardware {
  private final Optional<Axle> axle;
  private final Connections connections;

  private EquationsPlatform(DeviceTables tables, Optional<Axle> axle, DeviceSpec drive) {
    super(tables, List.of(drive));
    this.axle = axle;
    List<String> pose = axle.isPresent() ? OdometryFeed.READINGS : List.of();
    Channels fed = new Channels(Stream.concat(channels().names().stream(), pose.stream()).toList());
    connections =
        new Connections(
            tables.root(),
            tables.terms(),
            channels(),
            fed,
            tables.hasWheels(),
            tables.metersPerCount());
  }

  public static Platform read(Table table) {
    return new Platform(
        EquationKeys.read(table), List.of("parameters"), EquationsPlatform::connect);
  }

  /** A wiring check moves each wheel at a speed, whatever the equations would command. */
  private static Hardware connect(DeviceTables tables) {
    boolean duties = tables.root().table("connect").find("duty").isPresent();
    if (!tables.hasWheels()) {
      return new EquationsPlatform(
          tables, Optional.empty(), tables.escs(new Propellers(tables.terms())));
    } else if (duties && !tables.isForCheck()) {
      return new EquationsPlatform(tables, Optional.empty(), tables.duties());
    }
    Axle axle = tables.axle(duties ? tables.dutySizes() : tables.root().table("drive"));
    return new EquationsPlatform(tables, Optional.of(axle), axle.spec());
  }

  @Override
  public Estimator newEstimator(double[] start, Consumer<String> fault) {
    Estimator own = connections.newEstimator(start, fault);
    return axle.isEmpty() || connections.hasObserver()
        ? own
        : new OdometryFeed(
            axle.get().wheels().newOdometry(new double[3], channels()),
            channels().names().size(),
            own);
  }

  @Override
  public Optional<Guard.DutyLaw> dutyLaw(double[] state) {
    return connections.dutyLaw(state);
  }

  @Override
  public void awaitArming(Sensors sensors, Clock clock, StopLatch latch, Consumer<String> status) {
    connections.awaitArming(sensors, clock, latch, status);
  }

  @Override
  public List<String> stateSources() {
    return List.of(connections.hasObserver() ? "[connect.sensors]" : "[connect.states]");
  }

  @Override
  protected Body newBody(EmulatedBoard board, double[] start) {
    if (axle.isPresent()) {
      return axle.get().newBody(new double[3]);
    } else if (!canBeEmulated()) {
      throw tables
          .root()
          .table("drive")
          .error(
              "cannot be emulated, since nothing says what its sensors would read; write"
                  + " [connect.sensors], or simulate your equations: sidestep sim");
    }
    EquationBody body = connections.newBody(tables.truth(), start);
    if (tables.hasWheels()) {
      body.wire(tables.emulatedWiring("motor"), tables.emulatedWiring("encoder"));
    }
    return body;
  }

  @Override
  public Optional<List<Double>> trueState(Body body) {
    return body instanceof EquationBody equations
        ? Optional.of(equations.state())
        : Optional.empty();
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
    return axle.isPresent() || connections.hasObserver();
  }

  @Override
  public Optional<Axle> axle() {
    return axle;
  }

  @Override
  public List<CommandLimits.Mix> mix() {
    return axle.filter(unused -> !connections.mix().isEmpty())
        .map(
            each ->
                each.radii()
                    .mix(
                        connections.mix(),
                        each.wheels().maxSpeed(),
                        each.wheels().maxAcceleration()))
        .orElse(List.of());
  }
}
