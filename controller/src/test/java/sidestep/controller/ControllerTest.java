package sidestep.controller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControllerTest {
  private static ControllerBuilder integrator() {
    return Controller.builder().input("u", -1, 1).state("x", "u").runningCost("x^2");
  }

  private static String runExample(String name) throws Exception {
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Duser.language=en",
                "-cp",
                System.getProperty("java.class.path"),
                "examples/library/src/main/java/" + name + ".java")
            .redirectErrorStream(true)
            .start();
    String out = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(java.waitFor()).as(out).isZero();
    return out.strip();
  }

  @Test
  @Tag("slow")
  void theDockingExampleReachesItsThreeGoals() throws Exception {
    double[] poses =
        Stream.of(runExample("Dock").replaceAll("[a-z]", "").strip().split("\\s+"))
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(poses).hasSize(9);
    double[] goals = {0, 0.5, 0, 1, 1, Math.PI / 2, 0, 0, Math.PI};
    for (int i = 0; i < poses.length; i += 3) {
      assertThat(Math.hypot(poses[i] - goals[i], poses[i + 1] - goals[i + 1])).isLessThan(0.01);
      assertThat(Math.toDegrees(TwoWheeler.wrap(poses[i + 2] - goals[i + 2]))).isBetween(-2.0, 2.0);
    }
  }

  @Test
  @Tag("slow")
  void theExampleCompilesAndSteersTheCartHome() throws Exception {
    double[] end =
        Stream.of(runExample("SteerCart").split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertThat(Math.hypot(end[0], end[1])).isLessThan(5);
    assertThat(end[2]).isCloseTo(0, within(0.02));
  }

  @Test
  void simulationFollowsTheClosedForm() {
    Controller decay =
        Controller.builder()
            .parameter("k", 3)
            .input("u", -1, 1)
            .state("x", "u - k * x")
            .timing(0.1, 1, 0.1)
            .build();
    double[] state = {2};
    decay.simulate(state, new double[] {0});
    assertThat(state[0]).isCloseTo(2 * Math.exp(-0.3), within(1e-8));
  }

  @Test
  void effortGivesTheGainOfTheRiccatiEquation() {
    // For ẋ = u at a cost of x² + ½·8·u², the best feedback is u = −x/2.
    Controller controller = integrator().effort(8).timing(0.02, 12, 0.02).build();
    double input = 0;
    for (int sweep = 0; sweep < 200; sweep++) {
      input = controller.update(new double[] {1}, 0)[0];
    }
    assertThat(input).isCloseTo(-0.5, within(0.01));
    assertThat(controller.cost()).isCloseTo(2, within(0.01));
  }

  @ParameterizedTest
  @CsvSource({"u + t, uses t", "u + z, z", "u +, u +"})
  void aBadRateIsNamed(String rate, String complaint) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> integrator().state("y", rate).build())
        .withMessageContaining(complaint);
  }

  @Test
  void aCostThatIsNoNumberThrowsAndIsNamed() {
    Controller running = integrator().runningCost("x^2 + sqrt(5 - t)").build();
    running.update(new double[] {1}, 0);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> running.update(new double[] {1}, 4))
        .withMessageContaining("the running cost \"x^2 + sqrt(5 - t)\" is not a finite number");

    Controller terminal = integrator().terminalCost("log(x + 2)^2").build();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> terminal.update(new double[] {-3}, 0))
        .withMessageContaining("the terminal cost");
    assertThat(terminal.update(new double[] {1}, 0)[0]).isNegative();
  }

  @Test
  void aRateThatIsNoNumberThrowsAndLeavesTheStateAlone() {
    Controller controller = integrator().state("y", "x * z").state("z", "sqrt(x)").build();
    double[] state = {0.01, 0, 0};
    assertThatIllegalArgumentException()
        .isThrownBy(() -> controller.simulate(state, new double[] {-1}))
        .withMessageContaining("the rate of z");
    assertThat(state).containsExactly(0.01, 0, 0);
  }

  @Test
  void anInputMayBeAnywhereInTheRatesAndTheRunningCost() {
    // With w = u + u³ this is ẋ = w at a cost of x² + 4w², whose best feedback is w = −x/2.
    Controller controller =
        Controller.builder()
            .input("u", -2, 0.1)
            .state("x", "u + u^3")
            .runningCost("x^2 + 4 * (u + u^3)^2")
            .timing(0.02, 12, 0.02)
            .build();
    double input = 0;
    for (int sweep = 0; sweep < 50; sweep++) {
      input = controller.update(new double[] {1}, 0)[0];
    }
    assertThat(input + input * input * input).isCloseTo(-0.5, within(0.01));
  }

  @Test
  void misuseIsRefused() {
    Controller controller = integrator().build();
    controller.update(new double[] {1}, 1);
    assertThatIllegalArgumentException().isThrownBy(() -> controller.update(new double[1], 0.5));
    assertThatIllegalArgumentException().isThrownBy(() -> controller.update(new double[2], 2));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> controller.update(new double[] {Double.NaN}, 2));
    assertThatIllegalArgumentException().isThrownBy(() -> integrator().state("u", "0"));
    assertThatIllegalArgumentException().isThrownBy(() -> integrator().input("v", 1, -1));
    assertThatIllegalArgumentException().isThrownBy(() -> integrator().timing(0.05, 3, 0.07));
    assertThatIllegalArgumentException().isThrownBy(() -> integrator().terminalCost("u").build());
  }
}
