package sidestep.controller;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Programs that were compiled against a release link to these exact signatures. A line may be added
 * to the list, and never changed or removed.
 */
class PublicApiTest {
  private static final String PROMISED =
      """
      static ControllerBuilder Controller.builder()
      double[] Controller.update(double[], double)
      void Controller.simulate(double[], double[])
      double Controller.cost()
      ControllerBuilder ControllerBuilder.parameter(String, double)
      ControllerBuilder ControllerBuilder.state(String, String)
      ControllerBuilder ControllerBuilder.input(String, double, double)
      ControllerBuilder ControllerBuilder.runningCost(String)
      ControllerBuilder ControllerBuilder.terminalCost(String)
      ControllerBuilder ControllerBuilder.effort(double)
      ControllerBuilder ControllerBuilder.timing(double, double, double)
      Controller ControllerBuilder.build()

      void Controller.setParameter(String, double)
      void Controller.setGoal(String, double)
      boolean Controller.atGoal()
      Prediction Controller.prediction()
      void Controller.reset()
      ControllerBuilder ControllerBuilder.adjustableParameter(String, double)
      ControllerBuilder ControllerBuilder.goal(String, double, double)
      ControllerBuilder ControllerBuilder.angleGoal(String, double, double)
      ControllerBuilder ControllerBuilder.bound(String, double, double)
      static DifferentialDriveBuilder DifferentialDriveController.builder()
      void DifferentialDriveController.setGoal(double, double, double)
      void DifferentialDriveController.setGoal(double, double)
      void DifferentialDriveController.setPath(double[][], double)
      void DifferentialDriveController.setPath(double[][], double, double)
      WheelSpeeds DifferentialDriveController.calculate(double, double, double, double)
      boolean DifferentialDriveController.atGoal()
      boolean DifferentialDriveController.isStalled()
      Prediction DifferentialDriveController.prediction()
      void DifferentialDriveController.reset()
      DifferentialDriveBuilder DifferentialDriveBuilder.trackWidthMeters(double)
      DifferentialDriveBuilder DifferentialDriveBuilder.maxSpeedMetersPerSecond(double)
      DifferentialDriveBuilder DifferentialDriveBuilder.maxAccelerationMetersPerSecondSquared(double)
      DifferentialDriveBuilder DifferentialDriveBuilder.periodSeconds(double)
      DifferentialDriveBuilder DifferentialDriveBuilder.maxReverseMetersPerSecond(double)
      DifferentialDriveBuilder DifferentialDriveBuilder.wheelLagSeconds(double)
      DifferentialDriveBuilder DifferentialDriveBuilder.tolerance(double, double)
      DifferentialDriveController DifferentialDriveBuilder.build()
      double WheelSpeeds.leftMetersPerSecond()
      double WheelSpeeds.rightMetersPerSecond()
      double WheelSpeeds.forwardMetersPerSecond()
      double WheelSpeeds.turnRadiansPerSecond()
      String WheelSpeeds.toString()
      int Prediction.size()
      double Prediction.secondsAhead(int)
      double Prediction.value(int, String)
      """;

  private static final List<Class<?>> TYPES =
      List.of(
          Controller.class,
          ControllerBuilder.class,
          DifferentialDriveController.class,
          DifferentialDriveBuilder.class,
          WheelSpeeds.class,
          Prediction.class);

  @Test
  void thePublicMethodsAreThosePromised() {
    assertThat(TYPES).allMatch(type -> Modifier.isPublic(type.getModifiers()));
    assertThat(TYPES).allMatch(type -> type.getConstructors().length == 0);
    assertThat(
            TYPES.stream()
                .flatMap(type -> Stream.of(type.getDeclaredMethods()))
                .filter(method -> Modifier.isPublic(method.getModifiers()))
                .map(PublicApiTest::signature))
        .containsExactlyInAnyOrderElementsOf(
            PROMISED.lines().filter(line -> !line.isEmpty()).toList());
  }

  private static String signature(Method method) {
    return (Modifier.isStatic(method.getModifiers()) ? "static " : "")
        + method.getReturnType().getSimpleName()
        + " "
        + method.getDeclaringClass().getSimpleName()
        + "."
        + method.getName()
        + Stream.of(method.getParameterTypes())
            .map(Class::getSimpleName)
            .collect(Collectors.joining(", ", "(", ")"));
  }
}
