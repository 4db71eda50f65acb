package sidestep.bench.outdoors;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.platform.Hardware;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bench.draws.Draws;
import sidestep.bench.example.Checkout;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.sensor.gpsd.GpsdEmulator.Fault;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.Transform;

/** Sends robots toward the edge of a keep-in zone while their receiver goes wrong. */
public final class GnssFaults {
  /** So many runs share a robot and its task, which are compiled once. */
  private static final int RUNS_PER_ROBOT = 25;

  private static final double LONGEST_FAULT_SECONDS = 20;

  /** {@code failure} is empty if the run was handled well. */
  private record Run(String robot, Fault fault, boolean arrived, String failure) {}

  private record Subject(
      String name,
      String example,
      List<String> settings,
      Plot plot,
      Transform goal,
      double seconds) {}

  private final long seed;

  public GnssFaults(long seed) {
    this.seed = seed;
  }

  /** Prints what came of some runs, and says whether all were handled well. */
  public boolean report(int from, int to, PrintWriter out) {
    List<Run> runs =
        IntStream.rangeClosed(from / RUNS_PER_ROBOT, (to - 1) / RUNS_PER_ROBOT)
            .parallel()
            .mapToObj(
                robot ->
                    runs(
                        robot,
                        Math.max(from, robot * RUNS_PER_ROBOT),
                        Math.min(to, (robot + 1) * RUNS_PER_ROBOT)))
            .flatMap(List::stream)
            .toList();
    out.println("| robot | fault | runs | arrived | mishandled |");
    out.println("|---|---|---|---|---|");
    runs.stream()
        .collect(
            Collectors.groupingBy(
                each -> each.robot + " | " + word(each.fault), TreeMap::new, Collectors.toList()))
        .forEach(
            (name, own) ->
                out.printf(
                    "| %s | %d | %d | %d |%n",
                    name,
                    own.size(),
                    own.stream().filter(Run::arrived).count(),
                    own.stream().filter(each -> !each.failure.isEmpty()).count()));
    List<String> failures =
        runs.stream().map(Run::failure).filter(each -> !each.isEmpty()).toList();
    failures.stream().limit(40).forEach(out::println);
    out.println(failures.size() + " of " + runs.size() + " runs were mishandled.");
    return failures.isEmpty();
  }

  private static String word(Fault fault) {
    return fault.name().toLowerCase(Locale.ROOT);
  }

  private Draws draws(int stream, int number) {
    return new Draws(new SplittableRandom(seed).nextLong() + 2L * number + stream);
  }

  /** The goal is by one long side, so the way there runs ever nearer to that. */
  private Subject subject(int number) {
    Draws draws = draws(0, number);
    String name = List.of("mower", "car", "boat, RTK", "boat, plain").get(number % 4);
    List<String> settings = new ArrayList<>();
    double unit;
    double speed;
    double spare;
    String example;
    if (name.equals("mower")) {
      example = "mower";
      unit = 1;
      speed = draws.uniform(0.3, 1);
      spare = 0.3 + draws.uniform(0.15, 0.6);
      settings.addAll(
          List.of(
              "robot.max_speed=" + speed,
              "gnss.position=[" + draws.uniform(-0.2, 0.25) + "," + draws.uniform(-0.1, 0.1) + "]",
              "sim.wheel_slip=" + draws.uniform(0, 0.1)));
    } else if (name.equals("car")) {
      example = "car";
      unit = 1;
      speed = 0.5;
      spare = draws.uniform(0.5, 0.9);
      settings.add("gnss={type='gpsd',position=[0.1,0]}");
    } else {
      boolean plain = name.endsWith("plain");
      example = "survey-boat";
      unit = plain ? 7 : 3;
      speed = 1;
      spare = plain ? draws.uniform(6, 9) : draws.uniform(2.5, 4);

      settings.addAll(
          List.of(
              "sim.gnss.quality=" + (plain ? "plain" : "rtk"),
              "arrival.position=" + (plain ? 5 : 0.5),
              Plot.current(draws, 0, 0.25),
              "sim.drag_error=" + draws.uniform(-0.15, 0.15)));
    }
    Plot plot = new Plot(10 * unit, 5 * unit, draws.uniform(-3, 3));
    Transform start = plot.at(-0.4, draws.uniform(-0.2, 0.2));
    Transform goal = plot.at(0.5, 1 - 2 * spare / plot.width());
    settings.addAll(
        List.of(
            "start={x=" + start.x() + ",y=" + start.y() + "}",
            "goal={x=" + goal.x() + ",y=" + goal.y() + "}",
            "zone=[{kind='keep-in',polygon=" + plot.polygon() + "}]"));
    return new Subject(
        name, example + ".toml", settings, plot, goal, 4 + 1.5 * start.distance(goal) / speed);
  }

  private List<Run> runs(int robot, int from, int to) {
    Subject subject = subject(robot);
    Mission mission =
        Mission.of(Scenario.load(List.of(Checkout.example(subject.example)), subject.settings));
    return IntStream.range(from, to).mapToObj(number -> run(subject, mission, number)).toList();
  }

  private Run run(Subject subject, Mission mission, int number) {
    Draws draws = draws(1, number);
    Scenario scenario = mission.scenario();
    Fault fault = List.of(Fault.values()).get(number % Fault.values().length);
    double from = draws.uniform(1.5, subject.seconds);
    List<String> truth =
        List.of(
            "sim.seed=" + number,
            "sim.start.heading=" + draws.uniform(-3.14, 3.14),
            "sim.gnss.fault=[{kind='%s',from=%s,to=%s,distance=%s}]"
                .formatted(
                    word(fault),
                    from,
                    from + draws.uniform(1, LONGEST_FAULT_SECONDS),
                    draws.logUniform(1, 10)));
    Hardware hardware = scenario.with(truth).hardware();
    double[] start = scenario.starts().nominal();
    EmulatedRobot robot =
        new EmulatedRobot(hardware, hardware.surroundings(start), new StopLatch()).ready();
    double[] least = {Double.POSITIVE_INFINITY};
    List<Circle> parts = scenario.robot().footprint().parts();
    ControlLoop loop =
        mission.drive(
            mission.io(robot.devices(), robot, start),
            row ->
                parts.forEach(
                    part ->
                        least[0] =
                            Math.min(
                                least[0],
                                subject.plot.depth(robot.truePose().then(part.x(), part.y(), 0))
                                    - part.radius())),
            new TickMetrics());
    loop.run();
    Result result = loop.result();
    boolean arrived = result.outcome() == Outcome.ARRIVED;
    double off = subject.goal.distance(robot.truePose());
    String failure =
        least[0] < 0
            ? "it left its zone by " + Draws.rounded(-least[0]) + " m"
            : !arrived
                ? "it ended as " + result.outcome().word() + ": " + result.reason()
                : off > scenario.task().tolerance().position()
                    ? "it said that it had arrived, " + Draws.rounded(off) + " m off"
                    : "";
    return new Run(
        subject.name,
        fault,
        arrived,
        failure.isEmpty()
            ? ""
            : Stream.concat(subject.settings.stream(), truth.stream())
                .collect(
                    Collectors.joining(
                        "\" --set \"",
                        "Run "
                            + number
                            + ": "
                            + failure
                            + "\n  sim examples/"
                            + subject.example
                            + " --set \"",
                        "\"")));
  }
}
