package sidestep.app.internal.mission;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.function.UnaryOperator;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Operator;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bridge.internal.emulation.Body;
import sidestep.controller.internal.navigation.navigator.Order;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.navigation.task.Command;
import sidestep.controller.internal.navigation.task.Pace;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.estimate.PoseFix;

/** An emulated robot under cameras that see its true body, in simulated time. Poses are in SI. */
final class Filmed implements Operator {
  /** A source of poses. {@code error} turns the true x, y and heading into those reported. */
  record Camera(double hertz, double delay, double noise, UnaryOperator<double[]> error) {}

  private record Report(double arrives, double seen, double[] pose, double noise) {}

  final EmulatedRobot robot;
  final List<Camera> cameras = new ArrayList<>();

  /** The shift and turn that take the emulator's frame to the cameras'. */
  double[] frame = {0, 0, 0};

  /** The furthest that the estimate has been from the truth. */
  double worstError;

  private final Scenario scenario;
  private final ControlLoop loop;
  private final Row layout;
  private final double meter;
  private final Random random = new Random(0);
  private final Queue<Report> reports =
      new PriorityQueue<>(Comparator.comparingDouble(Report::arrives));
  private final long startNanos;
  private double[] row;
  private double lastSeconds;
  private Order order;
  private boolean running = true;

  Filmed(boolean served, String files, String... overrides) {
    scenario = Scenario.of(Emulated.scenario(files, overrides).settings(), served);
    Mission mission = Mission.of(scenario);
    robot =
        new EmulatedRobot(scenario.hardware(), scenario.starts().single(), (board, body) -> {})
            .ready();
    layout = Row.of(scenario.model());
    meter = scenario.units().lengthUnit().equals("cm") ? 100 : 1;
    startNanos = robot.nanos();
    loop =
        mission.drive(
            mission
                .io(robot.devices(), robot, mission.scenario().starts().single())
                .operatedBy(this),
            next -> {
              row = next;
              worstError = Math.max(worstError, error());
            },
            new TickMetrics());
  }

  /** Adds a camera with 1 mm of noise and no other fault. */
  Filmed watched(double hertz, double delay) {
    cameras.add(new Camera(hertz, delay, 0.001, pose -> pose));
    return this;
  }

  /** Reports one pose now, whatever the truth is. */
  void report(double x, double y, double heading) {
    reports.add(new Report(seconds(), seconds(), new double[] {x, y, heading}, 0));
  }

  void send(double x, double y, double heading) {
    Waypoint goal =
        new Waypoint(
            List.of(x, y), Double.isNaN(heading) ? List.of() : List.of(heading), Pace.FULL_AHEAD);
    order =
        Order.of(
            1,
            new Command(List.of(goal)),
            scenario.course(),
            estimate(),
            Arrays.copyOfRange(row, layout.firstInput(), layout.cost()));
  }

  /** Says whether the run still goes on. */
  boolean runFor(double seconds) {
    double end = seconds() + seconds;
    while (running && seconds() < end) {
      running = loop.tick();
    }
    return running;
  }

  Result finish() {
    runFor(Double.POSITIVE_INFINITY);
    return loop.result();
  }

  /** How the last goal of a served run ended. */
  Outcome awaitGoal() {
    boolean more = runFor(0.1);
    while (more && row[layout.at(Row.Column.GOAL_OUTCOME)] == 0) {
      more = runFor(0.1);
    }
    return Outcome.ofCode(row[layout.at(Row.Column.GOAL_OUTCOME)]).orElse(loop.result().outcome());
  }

  /** The true x, y and heading, in the cameras' frame. */
  double[] truth() {
    Body.Motion motion = robot.body().motion();
    double x = motion.position().x();
    double y = motion.position().y();
    return new double[] {
      frame[0] + Math.cos(frame[2]) * x - Math.sin(frame[2]) * y,
      frame[1] + Math.sin(frame[2]) * x + Math.cos(frame[2]) * y,
      frame[2] + motion.attitude().heading()
    };
  }

  double metersFrom(double x, double y) {
    return Math.hypot(truth()[0] - x, truth()[1] - y);
  }

  /** How far the estimate is from the truth. */
  double error() {
    return metersFrom(row[Row.FIRST_STATE] / meter, row[Row.FIRST_STATE + 1] / meter);
  }

  private double[] estimate() {
    return Arrays.copyOfRange(row, Row.FIRST_STATE, layout.firstInput());
  }

  private double seconds() {
    return (robot.nanos() - startNanos) / 1e9;
  }

  @Override
  public Order order() {
    Order given = order;
    order = null;
    return given;
  }

  @Override
  public boolean pose(double[] fix) {
    double now = seconds();
    for (Camera camera : cameras) {
      if (Math.floor(now * camera.hertz()) > Math.floor(lastSeconds * camera.hertz())) {
        double[] seen = truth();
        for (int axis = 0; axis < seen.length; axis++) {
          seen[axis] += camera.noise() * random.nextGaussian();
        }
        reports.add(
            new Report(now + camera.delay(), now, camera.error().apply(seen), camera.noise()));
      }
    }
    lastSeconds = now;
    if (reports.isEmpty() || reports.peek().arrives() > now) {
      return false;
    }
    Report report = reports.remove();
    fix[PoseFix.AGE] = now - report.seen();
    fix[PoseFix.X] = meter * report.pose()[0];
    fix[PoseFix.Y] = meter * report.pose()[1];
    fix[PoseFix.HEADING] = report.pose()[2];
    fix[PoseFix.POSITION_ERROR] = meter * Math.max(0.005, report.noise());
    fix[PoseFix.HEADING_ERROR] = Math.max(0.01, report.noise());
    return true;
  }
}
