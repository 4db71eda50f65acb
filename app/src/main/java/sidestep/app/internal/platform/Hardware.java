package sidestep.app.internal.platform;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.app.internal.check.CheckResult;
import sidestep.app.internal.check.Jogger;
import sidestep.app.internal.check.LidarCheck;
import sidestep.app.internal.check.WheelCheck;
import sidestep.app.internal.hardware.Axle;
import sidestep.app.internal.hardware.DeviceSpec;
import sidestep.app.internal.hardware.DeviceTables;
import sidestep.app.internal.hardware.Devices;
import sidestep.app.internal.hardware.GnssTable;
import sidestep.app.internal.hardware.LidarTable;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.world.Surroundings;
import sidestep.bridge.internal.device.Sensors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.guard.CommandLimits;
import sidestep.bridge.internal.guard.Guard;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.navigation.vehicle.Vehicle;
import sidestep.controller.internal.perception.estimate.FixSources;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.ReckoningErrors;

/** A robot's devices, checked and not yet opened. Each kind of robot says what they mean. */
public abstract class Hardware {
  protected final DeviceTables tables;
  private final List<DeviceSpec> specs;
  private final Channels channels;

  protected Hardware(DeviceTables tables, List<DeviceSpec> drives) {
    this.tables = tables;
    specs = List.copyOf(tables.all(drives));
    channels =
        new Channels(
            specs.stream()
                .flatMap(
                    each ->
                        Stream.concat(each.readings().stream(), Stream.of(each.table() + "_time")))
                .toList());
  }

  /** Turns readings into the state. {@code fault} hears why it cannot go on. */
  public abstract Estimator newEstimator(double[] start, Consumer<String> fault);

  /** What the state is worked out from, in a word or two each. */
  public abstract List<String> stateSources();

  /** The true robot that the emulators move and look at. */
  protected abstract Body newBody(EmulatedBoard board, double[] start);

  /** Moves each motor, to test its wiring. An emulated body answers in the user's place. */
  public abstract CheckResult check(Jogger jogger, Optional<Body> body, WheelCheck.Witness user);

  /** How it turns and drives to test a lidar; empty if it can carry none. */
  protected Optional<LidarCheck.Moves> lidarMoves() {
    return Optional.empty();
  }

  /** Tests the motors and then, if they can be trusted, how any lidar sits. */
  public final CheckResult checkAll(Jogger jogger, Optional<Body> body, WheelCheck.Witness user) {
    CheckResult motors = check(jogger, body, user);
    if (lidar().isEmpty() || !motors.problems().isEmpty()) {
      return motors;
    }
    double reach = tables.terms().vehicle().footprint().reach();
    LidarCheck lidar = new LidarCheck(jogger, jogger.lidar().orElseThrow(), lidar().get(), reach);
    return motors.then(lidar.run(lidarMoves().orElseThrow()));
  }

  /** Whether {@code [connect]} says what the readings mean. A body's pose is then no state. */
  public boolean isConnected() {
    return false;
  }

  /** Present if its motors take duties. {@code state} is a live view of the estimate. */
  public Optional<Guard.DutyLaw> dutyLaw(double[] state) {
    return Optional.empty();
  }

  /**
   * Returns once the readings allow a run to begin, or the latch has stopped. {@code status} hears
   * of a wait.
   */
  public void awaitArming(Sensors sensors, Clock clock, StopLatch latch, Consumer<String> status) {}

  /** The first states of the model, as a body truly has them; empty if it cannot tell. */
  public Optional<List<Double>> trueState(Body body) {
    Body.Motion motion = body.motion();
    PoseStates states = tables.terms().pose();
    Rotation q = motion.attitude();
    // Every built-in model has its pose first.
    return Optional.of(
        DoubleStream.concat(
                IntStream.range(0, states.position().size()).mapToDouble(motion.position()::get),
                states.hasQuaternion()
                    ? DoubleStream.of(q.w(), q.v().x(), q.v().y(), q.v().z())
                    : DoubleStream.of(q.heading()))
            .boxed()
            .toList());
  }

  public boolean canBeEmulated() {
    return !tables.terms().robot().isFiltered();
  }

  /** Present if the drive is one pair of wheels. */
  public Optional<Axle> axle() {
    return Optional.empty();
  }

  public final Optional<LidarTable> lidar() {
    return tables.lidar();
  }

  public final Optional<GnssTable> gnss() {
    return tables.gnss();
  }

  /** A robot is taken to face as {@code [start]} says only if that gives a heading. */
  public final Optional<FixSources.Receiver> receiver() {
    return gnss()
        .map(
            each ->
                new FixSources.Receiver(
                    channels,
                    each.antenna().x(),
                    each.antenna().y(),
                    tables.root().table("start").find("heading").isPresent()));
  }

  /** How the model's inputs become the drives' commands; empty if they take them as they are. */
  public List<CommandLimits.Mix> mix() {
    return wheelMix();
  }

  /** The vehicle whose inputs are the motors' own commands. */
  public final Vehicle driven() {
    return axle().<Vehicle>map(Axle::wheels).orElse(tables.terms().vehicle());
  }

  /** The drives come first. */
  public final List<DeviceSpec> specs() {
    return specs;
  }

  /** The groups that a user must be in to open the devices. */
  public final Set<String> groups() {
    return tables.groups();
  }

  public final Channels channels() {
    return channels;
  }

  /** The devices' readings, with each wheel's travel by its own size. */
  public final Sensors sensors(Devices devices, Clock clock, long timeoutNanos) {
    Sensors all = devices.sensors(clock, timeoutNanos);
    return axle().map(each -> each.radii().reading(all)).orElse(all);
  }

  /** Moves the motors of devices that are ready. Unless {@code slewed}, commands may step. */
  public final Jogger newJogger(Devices devices, Clock clock, long timeoutNanos, boolean slewed) {
    List<Double> rates =
        driven().maxInputRates().stream()
            .map(rate -> slewed ? rate : Double.POSITIVE_INFINITY)
            .toList();
    CommandLimits limits =
        new CommandLimits(
            ranges(driven().model()), rates, wheelMix(), Jogger.PERIOD_NANOS, timeoutNanos);
    return new Jogger(devices, sensors(devices, clock, timeoutNanos), channels, limits, clock);
  }

  /** A model's limits as the guard takes them. */
  public static List<CommandLimits.Range> ranges(Model model) {
    return model.limits().stream()
        .map(each -> new CommandLimits.Range(each.lower(), each.upper()))
        .toList();
  }

  /** Puts an emulator of every device on a board, and returns the body that they share. */
  public final Body emulate(EmulatedBoard board, double[] start) {
    return emulate(board, surroundings(start));
  }

  /** The true world of an emulated robot whose controller takes it to start in a state. */
  public final Surroundings surroundings(double[] start) {
    return tables.emulation().world().aroundEmulated(start);
  }

  /** Puts the emulators on a board, with their body in surroundings that the caller can follow. */
  public final Body emulate(EmulatedBoard board, Surroundings surroundings) {
    Body body = newBody(board, surroundings.start());
    board.surround(surroundings);
    board.power(tables.emulation().battery().apply(surroundings::isOnCharger));
    if (!isConnected()) {
      body.confine(surroundings);
    }
    specs.forEach(spec -> spec.emulate().accept(board, body));
    return body;
  }

  /** The errors of dead reckoning, given those that it would have with no gyro. */
  protected final ReckoningErrors withGyro(ReckoningErrors errors) {
    return channels.has("turned") ? errors.withGyro() : errors;
  }

  /** One source of the state, and the gyro if there is one. */
  protected final List<String> withGyro(String source) {
    return channels.has("turned") ? List.of(source, "gyro") : List.of(source);
  }

  private List<CommandLimits.Mix> wheelMix() {
    return axle().map(each -> each.radii().mix()).orElse(List.of());
  }
}
