package sidestep.app.internal.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;

/** Obstacles, moving goals, filters and the models in space, through {@code sim}. */
class ModelsTest {
  @TempDir Path folder;

  /**
   * A point that flies along x at 1 a second, and cannot be steered. It is looked at once a second.
   */
  private Cli flyPast(String more) throws IOException {
    String point =
        """
        controller = { period = 1, step = 1, horizon = 2 }
        arrival.when = "t >= 2"
        [robot]
        model = "equations"
        states = ["x", "y", "z"]
        inputs = ["u"]
        position = ["x", "y", "z"]
        radius = 0.0001
        dynamics = { x = 1, y = 0, z = "u" }
        limits.u = [0, 0]
        """;
    return Cli.run("sim --json", Files.writeString(folder.resolve("point.toml"), point + more));
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x = 0.5012; y = 0.3; z = 0.4; radius = 0.1    | arrived  | 0.3999
          x = 0.5012; y = 0.3; radius = 0.1             | arrived  | 0.1999
          x = 0.5012; y = 0; radius = 0.0002            | collided | -0.0003
          x = 0.5; y = "40 * (t - 0.5)"; radius = 0.01  | collided | -0.0101
          """)
  void clearanceIsJudgedBetweenTicks(String obstacle, String outcome, double clearance)
      throws IOException {
    Cli sim = flyPast("[[obstacle]]\n" + obstacle.replace(';', '\n'));
    assertThat(sim.json().get("outcome").getAsString()).isEqualTo(outcome);
    assertThat(sim.number("clearance")).isCloseTo(clearance, within(1e-9));
    assertThat(sim.status()).isEqualTo(clearance < 0 ? 1 : 0);
  }

  @Test
  void trackingErrorIsTheDistanceFromTheMovingGoal() throws IOException {
    Cli sim = flyPast("[goal]\nx = \"4 * t\"\ny = \"4 * t\"");
    assertThat(sim.number("tracking_error.mean")).isCloseTo(5, within(1e-9));
    assertThat(sim.number("tracking_error.max")).isCloseTo(10, within(1e-9));
  }

  @Test
  void aRobotOnAMovingGoalArrivesOnlyWhenTheGoalStops() {
    Cli sim =
        Cli.run("sim examples/roomba.toml --json --set goal.y=0 --set goal.x=(1-cos(min(t,pi)))/5");
    assertThat(sim.number("time")).isBetween(3.0, 6.0);
    assertThat(sim.number("state.x")).isCloseTo(0.4, within(0.01));
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(
      strings = {
        "examples/roomba.toml --set goal={x=2,y=0,heading=0} --set"
            + " obstacle=[{x=1,y=0,radius=0.15}]",
        "examples/rigid-body.toml --set goal={x=1,y=0} --set obstacle=[{x=0.5,y=0,z=0,radius=0.1}]",
        "examples/paper/body.toml --set start.x=40 --set obstacle=[{x=20,y=15,z=0,radius=8}]",
        "examples/paper/cart.toml --set start={x=-900,y=0} --set obstacle=[{x=-450,y=0,radius=100}]"
      })
  void anObstacleStraightAheadIsPassedWithNothingTuned(String arguments) {
    Cli sim = Cli.run("sim --json " + arguments);
    assertThat(sim.status()).as(sim.out()).isZero();
    assertThat(sim.number("clearance")).isPositive();
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"rigid-body", "underwater"})
  void builtInBodiesArriveWithTheirQuaternionAtUnitLength(String name) throws IOException {
    Path csv = folder.resolve("run.csv");
    assertThat(
            Cli.run("sim examples/" + name + ".toml --json --trials 8 --seed 5 --csv", csv)
                .number("arrived"))
        .isEqualTo(8);
    assertThat(Cli.rows(csv))
        .allSatisfy(
            row ->
                assertThat(Arrays.stream(row, 5, 9).map(q -> q * q).sum())
                    .isCloseTo(1, within(1e-14)));
  }

  @Test
  void theUnderwaterModelIsThePapersFishInSi() {
    Model fish =
        Scenario.load(
                List.of(Path.of("examples/paper/fish.toml")),
                List.of("robot.parameters.current=10"))
            .model();
    Model builtIn =
        Scenario.load(
                List.of(Path.of("examples/underwater.toml")),
                List.of("robot.current=[0, '10 cm/s', 0]"))
            .model();
    double[] toSi = {
      0.01, 0.01, 0.01, 1, 1, 1, 1, 0.01, 0.01, 0.01, 1, 1, 1, 1e-5, 1e-5, 1e-7, 1e-7
    };
    double[] at = new Random(1).doubles(toSi.length, -1, 1).toArray();
    double[] atSi = IntStream.range(0, at.length).mapToDouble(i -> at[i] * toSi[i]).toArray();
    List<Expr> variables = Vectors.concat(fish.states(), fish.inputs());
    for (int i = 0; i < fish.states().size(); i++) {
      assertThat(Graph.evaluate(builtIn.rates().get(i), variables, atSi))
          .isCloseTo(Graph.evaluate(fish.rates().get(i), variables, at) * toSi[i], within(1e-12));
    }
    assertThat(builtIn.limits().get(1)).isEqualTo(new Limits(0, 0.001));
  }

  @Test
  void aFilterStateLagsItsInputByItsTimeConstant() throws IOException {
    Path csv = folder.resolve("run.csv");
    assertThat(
            Cli.run(
                    "sim examples/paper/cart.toml --set robot.filter={right=0.3,left=0.3} --set"
                        + " controller.step=0.1 --csv",
                    csv)
                .status())
        .isZero();
    assertThat(Files.readString(csv))
        .startsWith("trial,t,x,y,heading,right_filtered,left_filtered,right,left\n");
    List<double[]> rows = Cli.rows(csv);
    for (int i = 1; i < rows.size(); i++) {
      double[] before = rows.get(i - 1);
      assertThat(rows.get(i)[5])
          .isCloseTo(before[7] + (before[5] - before[7]) * Math.exp(-0.05 / 0.3), within(1e-8));
    }
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(
      strings = {
        "examples/pendulum.toml",
        "examples/trailer.toml",
        "examples/paper/cart.toml --set robot.filter={right=0.05,left=0.05} --set"
            + " controller.step=0.05",
        "examples/roomba.toml examples/sidestep.toml --set robot.filter={right=0.15,left=0.15}",
        "examples/rigid-body.toml --set robot.filter={surge=0.1,roll=0.1}"
      })
  void examplesArrive(String arguments) {
    Cli sim = Cli.run("sim " + arguments);
    assertThat(sim.status()).as(sim.out()).isZero();
  }
}
