package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.command.Cli;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

/** An expression that stops being a number is a fault that names it, whichever one it is. */
class NotANumberTest {
  private static final String CLUTTER =
      "goal = { x = 4, y = 0 }\n"
          + "obstacle = [{ x = 2.5, y = 0.05, radius = 0.2 }, { x = '10 + sqrt(5 - t)', y = 10,"
          + " radius = 0.1 }]\n";

  @TempDir Path folder;

  private Cli simulate(String files, String task, String more) throws IOException {
    Path file = Files.writeString(folder.resolve("task.toml"), task);
    return Cli.run(
        "sim --json " + files + " " + file + more + " --log",
        folder.resolve("run.mcap"),
        "--report",
        folder.resolve("run.html"));
  }

  private void assertFault(Cli run, String start) {
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(3);
    String reason = run.json().get("reason").getAsString();
    assertThat(reason).contains("task.toml:" + start, "is not a finite number");
    Cli replay = Cli.run("replay --json", folder.resolve("run.mcap"));
    assertThat(replay.json().get("identical").getAsBoolean()).isTrue();
    assertThat(replay.json().get("outcome").getAsString()).isEqualTo("fault");
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "controller.law=plan",
    "avoidance.weight=0",
    "sim.wheel_lag=0.2",
    "controller.law=second-order",
    "controller.law=first-order"
  })
  void aFarObstacleWithNoPositionDoesNotBlindTheRobotToANearOne(String setting) throws IOException {
    Cli run = simulate("examples/roomba.toml", CLUTTER, " --set " + setting);
    assertFault(run, "2: obstacle.x = \"10 + sqrt(5 - t)\"");
    assertThat(run.number("time")).isLessThan(5.1);
    assertThat(run.number("clearance")).isPositive();
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          roomba     | goal.x = 'log(4 - t)'                                     | goal.x
          own-roomba | goal.x = 'sqrt(0.5 - t)'                                  | goal.x
          own-roomba | cost.running = '(x - 40)^2 + sqrt(4 - t)'                 | cost.running
          own-roomba | cost.running = '(x - 40)^2 + exp(t^5)'                    | cost.running
          own-roomba | cost.terminal = 'log(4 - t)'                              | cost.terminal
          own-roomba | robot.dynamics.heading = 'turn + 0.001 * sqrt(5 - x)'     | robot.dynamics.heading
          """)
  void theExpressionIsNamed(String robot, String line, String key) throws IOException {
    String start = key.endsWith("heading") ? " --set robot.limits.speed=[5,15]" : "";
    assertFault(simulate("examples/" + robot + ".toml", line, start), "1: " + key + " = ");
  }

  @Test
  void aReadingThatFeedsNoNumberStopsTheWheels() {
    Emulated run =
        new Emulated("own-roomba", "connect.states.y=sqrt(0.1 - odometry_x) + 100 * odometry_y");
    Result result = run.run();
    assertThat(result.outcome()).isEqualTo(Outcome.FAULT);
    assertThat(result.reason()).contains("connect.states.y = ");
    assertThat(((WheeledBody) run.robot.body()).isPowered()).isFalse();
    assertThat(run.truth().position().x()).isBetween(0.1, 0.15);
  }
}
