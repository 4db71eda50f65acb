package sidestep.bench.balancers;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.platform.Hardware;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bench.draws.Draws;
import sidestep.bench.example.Checkout;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

/** {@code sidestep balancers}. */
@Command(
    name = "balancers",
    description =
        "Run examples/balancer.toml on emulated bodies whose mass and height are 15%% off.")
public final class BalancersCommand implements Callable<Integer> {
  private static final double ERROR = 0.15;
  private static final double HOLD_SECONDS = 10;
  private static final double WITHIN_METERS = 0.03;

  /** The example arms within this lean, whatever its accelerometer's noise. */
  private static final double UPRIGHT_RADIANS = 0.035;

  @Option(names = "--count", paramLabel = "N", description = "How many runs (default: 100).")
  int count = 100;

  @Option(names = "--seed", paramLabel = "S", description = "Seed of the first (default: 1).")
  int seed = 1;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Change a setting. May be repeated.")
  List<String> settings = new ArrayList<>();

  private final Console console;

  /** {@code meters} is the furthest that the body truly was from the goal, while it held that. */
  private record Run(List<String> truth, Result result, double meters, double lean) {
    boolean isGood() {
      return result.outcome() == Outcome.ARRIVED && meters <= WITHIN_METERS;
    }
  }

  public BalancersCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (count < 1 || count > 10_000 || seed < 0) {
      throw new BadInput("give a --count of 1 to 10000, and a --seed from 0");
    }
    Mission mission =
        Mission.of(
            Scenario.load(
                List.of(Checkout.example("balancer.toml")),
                Stream.concat(Stream.of("arrival.hold=" + HOLD_SECONDS), settings.stream())
                    .toList()));
    List<Run> runs =
        IntStream.range(seed, seed + count)
            .parallel()
            .mapToObj(each -> run(mission, each))
            .toList();
    PrintWriter out = console.out();
    runs.stream()
        .filter(each -> !each.isGood())
        .limit(10)
        .forEach(
            each ->
                out.printf(
                    Locale.ROOT,
                    "%s after %.1f s, %.0f mm off%n  --set %s%n",
                    each.result.outcome().word(),
                    each.result.seconds(),
                    1000 * each.meters,
                    String.join(" --set ", each.truth)));
    List<Run> good = runs.stream().filter(Run::isGood).toList();
    out.printf(
        Locale.ROOT,
        "%d of %d arrived and held for %.0f s. At worst they took %.1f s, leant by %.0f degrees,"
            + " and then were truly %.0f mm off.%n",
        good.size(),
        count,
        HOLD_SECONDS,
        most(good, each -> each.result.seconds() - HOLD_SECONDS),
        Math.toDegrees(most(good, Run::lean)),
        1000 * most(good, Run::meters));
    return good.size() == count ? 0 : 1;
  }

  private static double most(List<Run> runs, ToDoubleFunction<Run> figure) {
    return runs.stream().mapToDouble(figure).max().orElse(Double.NaN);
  }

  private static Run run(Mission mission, int number) {
    Draws draws = new Draws(number);
    Scenario scenario = mission.scenario();
    List<String> truth = new ArrayList<>(List.of("sim.seed=" + number));
    for (String name : List.of("mass", "height")) {
      double written = scenario.terms().scope().resolve(name).value();
      truth.add(
          "sim.parameters."
              + name
              + "="
              + Draws.rounded(written * (1 + Math.copySign(ERROR, draws.uniform(-1, 1)))));
    }
    truth.add("sim.start.lean=" + draws.uniform(-UPRIGHT_RADIANS, UPRIGHT_RADIANS));
    Hardware hardware = scenario.with(truth).hardware();
    double[] start = scenario.starts().nominal();
    EmulatedRobot robot =
        new EmulatedRobot(hardware, hardware.surroundings(start), new StopLatch()).ready();
    List<List<Double>> states = new ArrayList<>();
    ControlLoop loop =
        mission.drive(
            mission.io(robot.devices(), robot, start),
            row -> states.add(hardware.trueState(robot.body()).orElseThrow()),
            new TickMetrics());
    loop.run();
    int held = (int) Math.round(HOLD_SECONDS / scenario.control().timing().period());
    Expr distance = scenario.task().goal().distance(scenario.robot().pose());
    int lean = scenario.model().stateNames().indexOf("lean");
    return new Run(
        truth,
        loop.result(),
        states.stream()
            .skip(Math.max(0, states.size() - held))
            .mapToDouble(
                state ->
                    Graph.evaluate(
                        distance,
                        scenario.model().states(),
                        state.stream().mapToDouble(Double::doubleValue).toArray()))
            .max()
            .orElseThrow(),
        states.stream().mapToDouble(state -> Math.abs(state.get(lean))).max().orElseThrow());
  }
}
