package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import sidestep.app.internal.log.Orders;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Mode;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.realtime.Mailbox;
import sidestep.app.internal.scenario.OrderReader;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.Actuated;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.controller.internal.navigation.navigator.Order;
import sidestep.controller.internal.navigation.navigator.Outcome;

/** A served robot on its emulators in simulated time, and a person at its controls. */
final class Operated {
  private static final long COMMAND_NANOS = 50_000_000;

  final Scenario scenario;
  final EmulatedRobot robot;
  final Mailbox mailbox;
  final StopLatch latch;
  final ControlLoop loop;
  final Row layout;
  final double[] row;
  private double[] stick = {};
  private long nextCommandNanos;
  private long lastCommandNanos;
  private long lastPoweredNanos;
  private long orders;
  private boolean running = true;

  /** {@code names} are the examples' files, with spaces between and no endings. */
  Operated(String names, String... overrides) {
    this(served(names, overrides));
  }

  Operated(Scenario scenario) {
    this.scenario = scenario;
    double[] start = scenario.starts().single();
    robot = new EmulatedRobot(scenario.hardware(), start, (board, body) -> {});
    latch = robot.devices().latch();
    if (scenario.safety().waits()) {
      latch.allowRearming();
    }
    robot.ready().everyMillisecond(this::everyMillisecond);
    mailbox = new Mailbox(scenario.robot(), robot::nanos);
    layout = Row.of(scenario.model());
    double[] last = new double[layout.width()];
    Recorder keep = each -> System.arraycopy(each, 0, last, 0, last.length);
    row = last;
    Mission mission = Mission.of(scenario);
    loop =
        mission.drive(
            mission.io(robot.devices(), robot, start).operatedBy(mailbox), keep, new TickMetrics());
    pass(0.2);
  }

  static Scenario served(String names, String... overrides) {
    return Scenario.of(Emulated.scenario(names, overrides).settings(), true);
  }

  private void everyMillisecond(long now) {
    if (stick.length > 0 && now >= nextCommandNanos) {
      nextCommandNanos = now + COMMAND_NANOS;
      lastCommandNanos = now;
      mailbox.joystick().post(stick, mailbox.joystick().ticket());
    }
    lastPoweredNanos = isPowered() ? now : lastPoweredNanos;
  }

  /** Sends a twist 20 times a second, beginning after a delay. */
  void hold(long delayNanos, double... twist) {
    stick = twist;
    nextCommandNanos = robot.nanos() + delayNanos;
  }

  /** A twist as the API would scale it into the robot's ranges. */
  double[] limited(double... twist) {
    return scenario.robot().vehicle().handControl().orElseThrow().limited(twist);
  }

  /** The commands cease, as when the connection is lost. */
  void letGo() {
    stick = new double[0];
  }

  void drive(double seconds, double... twist) {
    hold(0, twist);
    pass(seconds);
    letGo();
  }

  void send(String goal) {
    Order order =
        OrderReader.read(
            Orders.goal(
                ++orders,
                Json.parse(goal.replace('\'', '"')).orElseThrow(),
                Arrays.copyOfRange(row, Row.FIRST_STATE, layout.firstInput()),
                loop.guard().inForce()),
            scenario,
            loop.zones());
    mailbox.post(order);
    pass(0.1);
  }

  /** Lets time pass, whether or not the run goes on. */
  void pass(double seconds) {
    long end = robot.nanos() + Math.round(seconds * 1e9);
    while (running && robot.nanos() < end) {
      running = loop.tick();
    }
    robot.waitUntil(end);
  }

  void await(BooleanSupplier condition) {
    for (int i = 0; i < 2400 && running && !condition.getAsBoolean(); i++) {
      pass(0.05);
    }
    assertThat(condition.getAsBoolean()).as("%s", loop.result()).isTrue();
  }

  void awaitArrival() {
    await(() -> row[layout.at(Row.Column.GOAL_OUTCOME)] != 0);
    assertThat(Outcome.ofCode(row[layout.at(Row.Column.GOAL_OUTCOME)])).contains(Outcome.ARRIVED);
  }

  boolean isRunning() {
    return running;
  }

  Mode mode() {
    return Mode.of(row, layout);
  }

  Body.Motion truth() {
    return robot.body().motion();
  }

  double x() {
    return truth().position().x();
  }

  boolean isPowered() {
    return robot.body() instanceof WheeledBody wheels
        ? wheels.isPowered()
        : robot.body() instanceof Actuated other && other.isPowered();
  }

  /** For how long a motor of the true body was driven after the last hand command. */
  double secondsPoweredAfterLastCommand() {
    return (lastPoweredNanos - lastCommandNanos) / 1e9;
  }
}
