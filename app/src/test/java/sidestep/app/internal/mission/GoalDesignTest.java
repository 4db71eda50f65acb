package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.command.Cli;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.navigation.goal.GoalDesign;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

/** Systems that have equations and a goal, and no cost. */
class GoalDesignTest {
  /** More with -Dstarts=100. */
  private static final int STARTS = Integer.getInteger("starts", 2);

  private static final String MASS =
      """
      [robot]
      model = "equations"
      states = ["x", "v"]
      inputs = ["force"]
      parameters = { mass = 2, wind = 0 }
      dynamics = { x = "v", v = "(force + wind) / mass" }
      limits = { force = [-4, 4] }
      [goal]
      x = 1
      [arrival]
      position = 0.01
      hold = 1
      timeout = 20
      """;

  @TempDir Path folder;

  private Cli mass(String command, String... settings) throws IOException {
    Path file = Files.writeString(folder.resolve("mass.toml"), MASS);
    return Cli.run(
        command + " " + file,
        Stream.of(settings).flatMap(each -> Stream.of("--set", each)).toArray());
  }

  private static Result run(Mission mission, double[] start) {
    ControlLoop loop = mission.simulate(start, new StopLatch(), Recorder.NONE, new TickMetrics());
    loop.run();
    return loop.result();
  }

  /** The peers' times are those of docs/results.md. */
  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "acrobot, 3.6",
    "cart-pole, 1.9",
    "crane, 6.37",
    "planar-quadrotor, 3.11",
    "vtol, 7.42"
  })
  void publishedProblemsArriveAboutAsSoonAsUnderThePeers(String name, double peerSeconds) {
    Cli run = Cli.run("sim --json examples/systems/" + name + ".toml");
    assertThat(run.status()).as(run.out()).isZero();
    assertThat(run.number("time") - run.number("hold")).isLessThan(1.25 * peerSeconds);
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(
      strings = {
        "balancer",
        "ball-and-beam",
        "drone-with-pole",
        "maglev",
        "pendubot",
        "pole-on-a-rail",
        "rocket"
      })
  void otherSystemsArriveAndHoldWithinTheirBounds(String name) {
    Scenario scenario = Emulated.scenario("systems/" + name);
    Result result = run(Mission.of(scenario), scenario.starts().single());
    assertThat(result.outcome()).as(result.reason()).isEqualTo(Outcome.ARRIVED);
    assertThat(result.margins()).allMatch(margin -> margin.gap() >= 0);
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "cart-pole, M=1 m=0.1 g=9.81 l=0.8",
    "planar-quadrotor, g=9.81 m=0.034 I=0.0001 l=0.1"
  })
  void anyOneParameterMayBeATenthOff(String name, String parameters) {
    Scenario told = Emulated.scenario("systems/" + name);
    GoalDesign design = told.design().orElseThrow();
    Random random = new Random(Long.getLong("seed", 1));
    for (String parameter : parameters.split(" ")) {
      for (double factor : new double[] {0.9, 1.1}) {
        String wrong =
            parameter.split("=")[0] + "=" + factor * Double.parseDouble(parameter.split("=")[1]);
        Mission mission =
            Mission.of(
                Emulated.scenario("systems/" + name, "sim.parameters." + wrong).with(design),
                design);
        long arrived =
            Stream.generate(
                    () ->
                        Arrays.stream(told.starts().single())
                            .map(x -> x + random.nextDouble(-0.2, 0.2))
                            .toArray())
                .limit(STARTS)
                .filter(start -> run(mission, start).outcome() == Outcome.ARRIVED)
                .count();
        System.out.printf("%s with %s: %d of %d%n", name, wrong, arrived, STARTS);
        assertThat((double) arrived).as(wrong).isGreaterThanOrEqualTo(0.95 * STARTS);
      }
    }
  }

  @Test
  void aMassArrivesNearlyAsSoonAsFullForceCouldTakeIt() throws IOException {
    Cli run = mass("sim --json");
    assertThat(run.status()).isZero();
    // Full force and then full braking would take √2 s.
    assertThat(run.number("time") - run.number("hold")).isBetween(1.3, 2.5);
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"wind=1.5", "wind=-2.5", "mass=3"})
  void aSteadyPushOrAWrongParameterLeavesNoSteadyError(String truth) throws IOException {
    Cli run =
        mass("sim --json", "sim.parameters." + truth, "arrival.hold=15", "arrival.timeout=40");
    assertThat(run.status()).as(run.out()).isZero();
    assertThat(run.number("state.x")).isCloseTo(1, within(1e-4));
  }

  @Test
  void inspectPrintsWhatWasDerived() throws IOException {
    Cli derived = mass("inspect --json", "robot.parameters.wind=1.5");
    assertThat(derived.number("derived.holding_input.force")).isCloseTo(-1.5, within(1e-6));
    assertThat(derived.number("derived.targets.v.value")).isCloseTo(0, within(1e-6));
    assertThat(derived.number("derived.horizon"))
        .isGreaterThan(derived.number("derived.manoeuvre_time"));
    assertThat(mass("inspect").out())
        .contains("holding input  force = 0", "horizon", "running cost");
    assertThat(mass("inspect --json", "controller.horizon=4").number("derived.horizon"))
        .isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          robot.parameters.wind=5     | is no equilibrium
          goal.v=0.5                  | is no equilibrium
          robot.bounds.v=[-0.01,0.01] | cannot be reached by any manoeuvre
          controller.horizon=0.5      | within the horizon
          robot.bounds.x=[-1,0.5]     | breaks the bound or constraint x
          goal.x=sin(t)                | has no [cost]
          sim.mass_error=0.1          | means nothing for this model
          sim.parameters.mas=3        | did you mean
          arrival.hold=30             | longer than the timeout
          robot.angles=['y']          | is not a state
          """)
  void whatCannotWorkIsRefusedBeforeAnythingMoves(String setting, String complaint)
      throws IOException {
    Cli run = mass("sim", setting);
    assertThat(run.status()).as(run.out()).isEqualTo(2);
    assertThat(run.err()).contains(complaint);
  }

  @Test
  void anAngleGoesTheShortWayRound() throws IOException {
    Cli run = mass("sim --json", "robot.angles=['x']", "goal.x=6");
    assertThat(run.status()).isZero();
    assertThat(run.number("state.x")).isCloseTo(6 - 2 * Math.PI, within(0.01));
    assertThat(run.number("error.position")).isLessThan(0.01);
  }

  @Test
  void anInputNeedNotBeAffine() throws IOException {
    Cli run = mass("sim --json", "robot.dynamics.v=force * abs(force) / 8 + tanh(force) - 0.5");
    assertThat(run.status()).as(run.out()).isZero();
    assertThat(run.number("state.x")).isCloseTo(1, within(0.01));
  }
}
