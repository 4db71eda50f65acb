package sidestep.app.internal.mission;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.hardware.Devices;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Operator;
import sidestep.app.internal.loop.Perception;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.RobotIo;
import sidestep.app.internal.loop.Stages;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.platform.Hardware;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.scenario.WrittenExpressions;
import sidestep.app.internal.sim.SimulatedRobot;
import sidestep.app.internal.world.TrueWorld;
import sidestep.bridge.internal.device.Sensors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.guard.CommandLimits;
import sidestep.bridge.internal.guard.Guard;
import sidestep.bridge.internal.guard.SlewLimiter;
import sidestep.controller.internal.navigation.constraint.CollisionMonitor;
import sidestep.controller.internal.navigation.constraint.Fence;
import sidestep.controller.internal.navigation.constraint.Plant;
import sidestep.controller.internal.navigation.design.Autopilot;
import sidestep.controller.internal.navigation.design.LawFactory;
import sidestep.controller.internal.navigation.goal.GoalDesign;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.estimate.FixSources;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.scan.PlacedScan;

/** A scenario compiled and ready: it makes a control loop for each run. Threads share one. */
public final class Mission {
  /** From the order to stop until a drive has acted on it. */
  private static final double STOP_DELIVERY_SECONDS = 0.05;

  private final Scenario scenario;
  private final Autopilot.Code code;
  private final SimulatedRobot.Code simulator;
  private final TrueWorld world;
  private final LidarSetup lidar;

  private Mission(
      Scenario scenario,
      Autopilot.Code code,
      SimulatedRobot.Code simulator,
      TrueWorld world,
      Optional<ScanResults> watched) {
    lidar = new LidarSetup(scenario, watched);
    this.scenario = scenario;
    this.simulator = simulator;
    this.code = code;
    this.world = world;
  }

  public static Mission of(Scenario scenario) {
    Optional<GoalDesign> design = scenario.withTask().design();
    return scenario.compiling(
        () ->
            design.isPresent()
                ? of(scenario.with(design.get()), design.get())
                : of(scenario, LawFactory.of(scenario.course(), scenario.control())));
  }

  /** Runs the scenario under another law than its own, for comparison. */
  public static Mission of(Scenario scenario, LawFactory laws) {
    Robot robot = scenario.withTask().robot();
    double lag =
        scenario
            .emulation()
            .wheelLag()
            .filter(unused -> robot.newPredictor().isPresent())
            .orElse(0.0);
    return new Mission(
        scenario,
        Autopilot.Code.compile(
            scenario.course(), scenario.control(), laws, WrittenExpressions.of(scenario)),
        SimulatedRobot.Code.compile(robot, scenario.truth(), scenario.control().timing(), lag),
        scenario.world(),
        Optional.empty());
  }

  /** A copy with other laws, and nothing compiled again. */
  public Mission with(LawFactory others) {
    return new Mission(scenario, code.with(others), simulator, world, lidar.watched());
  }

  /** A copy for one run, whose lidar shows there what it sees. */
  public Mission watchedBy(ScanResults scanResults) {
    return new Mission(scenario, code, simulator, world, Optional.of(scanResults));
  }

  /**
   * A copy for warming up. A real robot does that too, and may lack the true world's file.
   *
   * @param inRealTime makes the laws run their rare code too, which a deadline must not find cold.
   *     With no deadline, compiling that would only hold up the code that every tick runs.
   */
  Mission rehearsal(boolean inRealTime) {
    return new Mission(
        scenario,
        inRealTime ? code.with(code.laws().rehearsal()) : code,
        simulator,
        world.asMapped(),
        Optional.empty());
  }

  public Scenario scenario() {
    return scenario;
  }

  TrueWorld world() {
    return world;
  }

  /** How long after a command the next must have come. */
  public long watchdogNanos() {
    return scenario.control().periodNanos() + scenario.safety().watchdogNanos();
  }

  /** A loop on a simulated robot. Stopping the latch interrupts it. */
  public ControlLoop simulate(
      double[] start, StopLatch latch, Recorder recorder, TickMetrics metrics) {
    return simulate(start, latch, UnaryOperator.identity(), recorder, metrics);
  }

  /** A loop on a simulated robot, whose I/O the caller may wrap to pace it or to inject faults. */
  public ControlLoop simulate(
      double[] start,
      StopLatch latch,
      UnaryOperator<RobotIo> wrap,
      Recorder recorder,
      TickMetrics metrics) {
    CollisionMonitor collisions = newCollisions(start);
    collisions.observe(0, start);
    double[] trueStart = scenario.emulation().inTrueCurrent(scenario.robot(), start);
    SimulatedRobot robot = new SimulatedRobot(simulator, trueStart, world, collisions);
    RobotIo io =
        new RobotIo(robot, robot, channels(false), Estimator.DIRECT, robot, latch)
            .seeing(
                scenario
                    .lidar()
                    .map(table -> lidar.simulated(robot.fit(table), latch))
                    .orElse(Perception.NONE));
    return loop(wrap.apply(io), start, false, collisions, recorder, metrics);
  }

  /** A loop on devices, which must be ready by its first tick. */
  public ControlLoop drive(RobotIo io, Recorder recorder, TickMetrics metrics) {
    return drive(io, scenario.starts().nominal(), recorder, metrics);
  }

  /** A loop on devices, for a robot that starts elsewhere than its files say. */
  public ControlLoop drive(RobotIo io, double[] start, Recorder recorder, TickMetrics metrics) {
    return loop(io, start, true, newCollisions(start), recorder, metrics);
  }

  /** A loop whose time, readings and orders all come from a recording, and that drives nothing. */
  public <T extends Clock & Sensors & Operator> ControlLoop replay(
      T source,
      Supplier<@Nullable PlacedScan> scans,
      boolean onDevices,
      StopLatch latch,
      Recorder recorder) {
    Estimator estimator =
        onDevices ? newEstimator(scenario.starts().nominal(), latch) : Estimator.DIRECT;
    RobotIo io =
        new RobotIo(
            source,
            source,
            channels(onDevices),
            estimator,
            (values, nanos) -> {},
            latch,
            source,
            lidar.replayed(scans));
    double[] start = scenario.starts().nominal();
    return loop(io, start, onDevices, newCollisions(start), recorder, new TickMetrics());
  }

  /** What the devices read, or else a simulated robot: its true state. */
  public Channels channels(boolean onDevices) {
    return onDevices
        ? scenario.hardware().channels()
        : new Channels(scenario.model().stateNames().stream().map(name -> "#" + name).toList());
  }

  /** Joins the scenario's devices to a loop, with the robot in a given state. */
  public RobotIo io(Devices devices, Clock clock, double[] start) {
    Sensors sensors =
        scenario.hardware().sensors(devices, clock, scenario.safety().sensorTimeoutNanos());
    Estimator estimator = newEstimator(start, devices.latch());
    return new RobotIo(clock, sensors, channels(true), estimator, devices.motors(), devices.latch())
        .seeing(
            devices
                .lidar()
                .map(open -> lidar.onDevices(open, start, devices.latch()))
                .orElse(Perception.NONE));
  }

  /** The model's own limits; and on devices, those of any wheels that its inputs are mixed into. */
  public CommandLimits limits(boolean onDevices) {
    return new CommandLimits(
        Hardware.ranges(scenario.model()),
        scenario.robot().vehicle().maxInputRates(),
        onDevices ? scenario.hardware().mix() : List.of(),
        scenario.control().periodNanos(),
        scenario.safety().sensorTimeoutNanos());
  }

  /** A robot may start against a wall, and has hit it only if it moves further in. */
  private CollisionMonitor newCollisions(double[] start) {
    CollisionMonitor collisions = code.collisions().get();
    collisions.relocate(0, start);
    return collisions;
  }

  private Estimator newEstimator(double[] start, StopLatch latch) {
    return scenario.compiling(() -> scenario.hardware().newEstimator(start, latch::trip));
  }

  private ControlLoop loop(
      RobotIo io,
      double[] start,
      boolean onDevices,
      CollisionMonitor collisions,
      Recorder recorder,
      TickMetrics metrics) {
    return new ControlLoop(
        io,
        scenario.control().periodNanos(),
        outOfTime -> stages(io, start, onDevices, collisions, outOfTime),
        recorder,
        metrics);
  }

  private Stages stages(
      RobotIo io,
      double[] start,
      boolean onDevices,
      CollisionMonitor collisions,
      BooleanSupplier outOfTime) {
    Robot robot = scenario.robot();
    Fence fence = scenario.safety().onStates(robot.model(), onDevices);
    StateEstimate estimate =
        robot.newEstimate(
            io.estimator(),
            onDevices,
            new FixSources(
                onDevices ? scenario.hardware().receiver() : Optional.empty(),
                scenario.safety().blindMeters()),
            state -> fence.breach(state) == null);

    CommandLimits limits = limits(onDevices);
    Guard guard =
        new Guard(
            limits,
            io.motors(),
            io.latch(),
            onDevices ? scenario.hardware().dutyLaw(estimate.predicted()).orElse(null) : null);
    Plant.Lag unlearnt = onDevices ? Plant.Lag.UNKNOWN : Plant.Lag.MODELLED;
    Plant plant =
        new Plant(
            estimate,
            guard.inForce(),
            new SlewLimiter(limits)::move,
            robot.newPredictor().isPresent() ? Plant.Lag.LEARNT : unlearnt,
            onDevices ? scenario.safety().watchdogNanos() / 1e9 + STOP_DELIVERY_SECONDS : 0);
    Autopilot autopilot =
        code.start(start, plant, collisions, onDevices, outOfTime, io.latch()::trip);
    if (!scenario.hasTask() || scenario.jobs().giveJob()) {
      autopilot.navigator().awaitGoal();
    }
    return new Stages(
        fence, scenario.safety().onReadings(robot.model(), io.channels()), autopilot, guard);
  }
}
