package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.command.Cli;
import sidestep.bridge.internal.emulation.Actuated;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

/** A user's equations on duties and an observer, with the equations as the emulated body. */
class OwnDevicesTest {
  private static final String BALANCER = "sim examples/balancer.toml --emulate";

  /**
   * A pole on a cart whose two wheels take one force. It has neither a position nor an
   * accelerometer.
   */
  private static final String CART =
      """
      [robot]
      model = "equations"
      states = ["s", "theta", "v", "w"]
      inputs = ["F"]
      parameters = { M = 1, m = 0.2, l = 0.6 }
      limits = { F = [-10, 10] }
      bounds = { theta = [-0.6, 0.6] }
      [robot.dynamics]
      s = "v"
      theta = "w"
      v = "(F + m * sin(theta) * (9.81 * cos(theta) - l * w^2)) / (M + m * sin(theta)^2)"
      w = "(F * cos(theta) + sin(theta) * ((M + m) * 9.81 - m * l * cos(theta) * w^2)) / (l * (M + m * sin(theta)^2))"
      [goal]
      s = 0.4
      [arrival]
      position = 0.02
      hold = 2
      [controller]
      period = 0.02
      [drive]
      type = "h-bridge"
      wheel_radius = 0.04
      free_speed = 40
      counts_per_turn = 1000
      left = { pwm = 0, dir = 5, encoder_a = 17, encoder_b = 27 }
      right = { pwm = 1, dir = 23, encoder_a = 20, encoder_b = 21 }
      [imu]
      type = "mpu6050"
      [connect]
      duty = { left = "F / 30 + v / 1.6", right = "F / 30 + v / 1.6" }
      sensors = { left_travel = "s", right_travel = "s", pitch_rate = "-w" }
      [sim.parameters]
      l = 0.7
      """;

  @TempDir Path folder;

  @Test
  void aBalancerThatIsNotAsItsFileSaysMovesSidewaysAndReplaysExactly() {
    Path log = folder.resolve("run.mcap");
    Cli run =
        Cli.run(BALANCER + " --json --set sim.parameters={mass=1.38,height=0.102} --log", log);
    assertThat(run.status()).as(run.out()).isZero();
    assertThat(Math.hypot(run.number("true_state.x"), run.number("true_state.y") - 0.5))
        .isLessThan(0.03);
    assertThat(Cli.run("replay --json", log).json().get("identical").getAsBoolean()).isTrue();
  }

  @Test
  void anotherSystemBalancesOnOneInputAndTheWheelsTravel() throws IOException {
    Cli run = Cli.run("sim --emulate --json", Files.writeString(folder.resolve("cart.toml"), CART));
    assertThat(run.status()).as(run.out() + run.err()).isZero();
    assertThat(run.number("true_state.s")).isCloseTo(0.4, within(0.025));
  }

  /** With no limit on its duties, its plan would be faster than its motors can turn. */
  @Test
  void aBalancerKeepsWithinItsMotorsSpeedOnALongWay() {
    Cli run = Cli.run(BALANCER + " --json --set goal.x=3 --set arrival.hold=0");
    assertThat(run.status()).as(run.out()).isZero();
  }

  @Test
  void aBalancerThatFallsHasItsMotorsCut() {
    Emulated run =
        new Emulated(
            "balancer", "sim.wiring.invert_left_motor=true", "sim.wiring.invert_right_motor=true");
    Result result = run.run();
    assertThat(result.outcome()).isEqualTo(Outcome.VIOLATED);
    assertThat(result.reason()).contains("lean");
    assertThat(((Actuated) run.robot.body()).isPowered()).isFalse();
  }

  @Test
  void aBalancerThatIsNotUprightIsNeverDriven() {
    Cli run = Cli.run(BALANCER + " --json --set sim.start.lean=0.3");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.out()).contains("connect.arm", "did not hold within two minutes");
    assertThat(run.number("true_state.lean")).isEqualTo(0.3);
  }

  @Test
  void theWiringCheckMovesTheWheelsOfARobotThatTakesDuties() {
    Cli check =
        Cli.run(
            "check examples/balancer.toml --emulate --move --set"
                + " sim.wiring.invert_left_encoder=true");
    assertThat(check.out()).contains("invert_left_encoder = true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          left_travel = "s", right_travel = "s",  | ''                       | cannot observe s, v:
          pitch_rate = "-w"                       | depth = "s"              | give a [depth] that has it
          right_travel = "s"                      | left_speed = "v"         | give its travel or its speed
          pitch_rate                              | pich_rate                | did you mean
          left = "F / 30                          | left = "F^2 / 30         | is not linear in the inputs
          F / 30 + v                              | v                        | no effect of its own
          F / 30                                  | F / 3                    | a motor has only 1
          left = "F / 30                          | left = "t + F / 30       | depends on t
          [sim.parameters]                        | [connect.states]         | remove one of the two
          type = "h-bridge"                       | type = "roboclaw"        | takes speeds, and no duties
          pwm = 0, dir = 5                        | in1 = 4, in2 = 5         | pwm and in2 for a DRV8833
          """)
  void aMistakeIsNamed(String written, String mistaken, String complaint) throws IOException {
    Cli run =
        Cli.run(
            "sim --emulate",
            Files.writeString(folder.resolve("cart.toml"), CART.replace(written, mistaken)));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("cart.toml:", complaint);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dir =", "in2 ="})
  void aTwoPinBridgeOnThePiParks(String second) throws IOException {
    String file =
        Files.readString(Path.of("examples/h-bridge.toml")).replaceAll("in1 = \\d+, in2 =", second);
    Cli run =
        Cli.run(
            "sim --emulate --json",
            Files.writeString(folder.resolve("robot.toml"), file),
            "examples/sidestep.toml");
    assertThat(run.status()).as(run.out() + run.err()).isZero();
    assertThat(Math.hypot(run.number("true_state.x"), run.number("true_state.y") - 0.5))
        .isLessThan(0.01);
  }
}
