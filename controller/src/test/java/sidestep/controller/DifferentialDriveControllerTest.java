package sidestep.controller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DifferentialDriveControllerTest {
  private static final double[][] SQUARE = {{1, 0}, {1, 1}, {0, 1}, {0, 0}};

  private final TwoWheeler robot = TwoWheeler.roomba();
  private final DifferentialDriveController controller = robot.described().build();

  @Test
  void standsStillUntilItHasAGoal() {
    robot.x = 3;
    assertThat(controller.prediction().size()).isZero();
    robot.run(controller, 1);
    assertThat(robot.distance(3, 0)).isZero();
    assertThat(controller.atGoal()).isFalse();
    controller.setGoal(3, 1);
    robot.park(controller, 10);
    assertThat(robot.distance(3, 1)).isLessThan(0.01);
    assertThat(robot.degreesFrom(Math.PI / 2)).as("it does not turn back").isLessThan(45);
  }

  @Test
  void turnsTheShortWayAcrossTheWrap() {
    robot.heading = 3;
    controller.setGoal(0, 0, -3 + 4 * Math.PI);
    while (!controller.atGoal() && robot.seconds < 5) {
      robot.tick(controller);
      assertThat(Math.abs(robot.heading)).isGreaterThan(2.9);
    }
    assertThat(robot.degreesFrom(-3)).isLessThan(2);
  }

  @Test
  void parksWithinTighterTolerances() {
    DifferentialDriveController precise =
        robot.described().tolerance(0.002, Math.toRadians(0.3)).build();
    precise.setGoal(0, 0.02, 0);
    robot.park(precise, 20);
    assertThat(precise.atGoal()).isTrue();
    assertThat(robot.distance(0, 0.02)).isLessThan(0.002);
    assertThat(robot.degreesFrom(0)).isLessThan(0.3);
  }

  @Test
  void drivesBackWhenPushedOffItsGoal() {
    controller.setGoal(0.5, 0, 0);
    robot.park(controller, 10);
    robot.run(controller, 20);
    robot.y += 0.2;
    robot.tick(controller);
    assertThat(controller.atGoal()).isFalse();
    robot.park(controller, 10);
    assertThat(robot.distance(0.5, 0)).isLessThan(0.01);
  }

  @Test
  void aJumpOfThePoseDoesNotSpoilTheLearntLag() {
    robot.lag = 0.2;
    controller.setGoal(2, 0, 0);
    robot.run(controller, 0.2);
    robot.x += 0.5;
    robot.park(controller, 10);
    assertThat(robot.distance(2, 0)).isLessThan(0.01);
    assertThat(controller.prediction().secondsAhead(0)).isCloseTo(0.2, within(0.03));
  }

  @Test
  void passesEachCornerOfAPathAtItsSpeed() {
    controller.setPath(SQUARE, 0.2);
    int corners = 0;
    while (!controller.atGoal() && robot.seconds < 40) {
      robot.tick(controller);
      if (corners < 4 && robot.distance(SQUARE[corners][0], SQUARE[corners][1]) < 0.1) {
        corners++;
      }
      assertThat(robot.speed()).isLessThan(0.22);
    }
    assertThat(corners).isEqualTo(4);
    assertThat(robot.distance(0, 0)).isLessThan(0.01);
  }

  @Test
  void keepsToACrawl() {
    controller.setPath(new double[][] {{0.5, 0}}, 0.002);
    robot.run(controller, 25);
    assertThat(robot.x).isCloseTo(0.05, within(0.01));
  }

  @Test
  void aBlockedRobotGivesUpAndTriesAgainAfterAReset() {
    robot.blocked = true;
    controller.setGoal(1, 0.5, 0);
    WheelSpeeds last;
    do {
      robot.seconds += robot.period;
      last = controller.calculate(0, 0, 0, robot.seconds);
    } while (!controller.isStalled() && robot.seconds < 60);
    assertThat(controller.isStalled()).isTrue();
    assertThat(new double[] {last.leftMetersPerSecond(), last.rightMetersPerSecond()})
        .containsOnly(0);
    robot.blocked = false;
    controller.reset();
    assertThat(controller.isStalled()).isFalse();
    robot.park(controller, 10);
    assertThat(robot.distance(1, 0.5)).isLessThan(0.01);
  }

  @Test
  void aGoalThatMovesALittleEndsAStallAtOnce() {
    robot.blocked = true;
    controller.setGoal(0.1, 0, 0);
    robot.run(controller, 60);
    controller.setGoal(0.1, 0, 0);
    assertThat(controller.isStalled()).isTrue();
    robot.blocked = false;
    controller.setGoal(0.15, 0, 0);
    assertThat(controller.isStalled()).isFalse();
    robot.park(controller, 20);
    assertThat(robot.distance(0.15, 0)).isLessThan(0.01);
  }

  @Test
  void afterAResetItGoesOnAlongItsPath() {
    controller.setPath(new double[][] {{0, 0}, {2, 0}, {2, 2}, {0, 2}}, 0.3);
    while (robot.y < 1.3) {
      robot.tick(controller);
    }
    controller.reset();
    controller.reset();
    TwoWheeler rested = TwoWheeler.roomba();
    rested.x = robot.x;
    rested.y = robot.y;
    rested.heading = robot.heading;
    double furthest = 0;
    while (!controller.atGoal() && rested.seconds < 12) {
      rested.tick(controller);
      assertThat(rested.y).isGreaterThan(1.29);
      furthest = Math.max(furthest, rested.x + rested.y);
    }
    assertThat(furthest).as("it rounds the last corner").isGreaterThan(3.7);
    assertThat(rested.distance(0, 2)).isLessThan(0.01);
  }

  @Test
  void afterAResetItDrivesAsANewOneDoes() {
    controller.setPath(SQUARE, 0.3);
    robot.run(controller, 5);
    double[] first = {robot.x, robot.y, robot.heading};
    controller.reset();
    controller.setPath(SQUARE, 0.3);
    TwoWheeler again = TwoWheeler.roomba();
    again.run(controller, 5);
    assertThat(new double[] {again.x, again.y, again.heading}).containsExactly(first);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 10})
  void thePredictionComesTrueWhetherOrNotTheGoalHasMoved(int moves) {
    for (int i = 0; i <= moves; i++) {
      controller.setGoal(1.5, 0.5 + 0.1 * i, 0.1 * i);
      robot.tick(controller);
    }
    robot.run(controller, 2);
    Prediction path = controller.prediction();
    int middle = path.size() / 2;
    double[] before = {robot.x, robot.y};
    robot.run(controller, path.secondsAhead(middle) - robot.period);
    assertThat(robot.distance(before[0], before[1])).isGreaterThan(0.1);
    assertThat(robot.distance(path.value(middle, "x"), path.value(middle, "y"))).isLessThan(0.03);
    assertThat(robot.degreesFrom(path.value(middle, "heading"))).isLessThan(10);
  }

  @Test
  void nothingIsAllocatedAfterTheCallThatPlans() {
    Runnable alongPath =
        () -> {
          controller.setPath(SQUARE, 0.3, 1);
          robot.tick(controller);
        };
    assertThat(Allocations.of(alongPath, () -> robot.park(controller, 40))).isZero();
    assertThat(controller.atGoal()).isTrue();
    Runnable toGoal =
        () -> {
          controller.setGoal(1, 0, 0);
          robot.tick(controller);
        };
    Runnable chase =
        () -> {
          for (int i = 0; i < 1000; i++) {
            double error = i < 100 ? 0.3 : 0.001;
            controller.setGoal(1 + 0.003 * Math.min(i, 600), i % 2 * error, 0);
            robot.tick(controller);
            controller.prediction().value(1, "heading");
          }
        };
    assertThat(Allocations.of(toGoal, chase)).isZero();
    assertThat(controller.atGoal()).isTrue();
  }

  @Test
  void badArgumentsGetAPlainSentenceAndChangeNothing() {
    controller.setGoal(1, 0, 0);
    robot.run(controller, 1);
    refuses(() -> controller.calculate(0, Double.NaN, 0, 9), "yMeters is NaN; give a finite");
    refuses(() -> controller.calculate(0, 0, Double.NaN, 9), "headingRadians is NaN");
    refuses(() -> controller.calculate(0, 0, 0, Double.NaN), "seconds is NaN");
    refuses(() -> controller.calculate(0, 0, 0, 0.5), "the time went back");
    refuses(() -> controller.calculate(5e6, 0, 0, 9), "the goal is over 50 km from the robot");
    refuses(() -> controller.setPath(new double[][] {{0, 0}, {0, 1e5}}, 1), "over 50 km long");
    refuses(() -> controller.setGoal(1e300, 0), "xMeters is 1.0E300");
    refuses(() -> controller.setGoal(5, 5, Double.NaN), "headingRadians is NaN");
    refuses(() -> controller.setPath(new double[0][], 1), "the path has no points");
    refuses(() -> controller.setPath(new double[][] {{0, 0}, {1}}, 1), "point 1 of the path");
    refuses(() -> controller.setPath(new double[][] {{0, Double.NaN}}, 1), "point 0 of the path");
    refuses(() -> controller.setPath(SQUARE, 0), "speedMetersPerSecond is 0.0");
    refuses(() -> controller.prediction().value(0, "z"), "give one of x, y, heading");
    refuses(() -> robot.described().trackWidthMeters(235), "give a number from 0.01 to 5");
    refuses(() -> DifferentialDriveController.builder().build(), "call trackWidthMeters");
    robot.park(controller, 10);
    assertThat(robot.distance(1, 0)).isLessThan(0.01);
  }

  @Test
  void aSecondCallAtTheSameTimeGivesTheSameSpeeds() {
    controller.setGoal(1, 0, 0);
    double first = controller.calculate(0, 0, 0, 7).leftMetersPerSecond();
    assertThat(controller.calculate(0, 0, 0, 7).leftMetersPerSecond())
        .isPositive()
        .isEqualTo(first);
  }

  private static void refuses(Runnable call, String complaint) {
    assertThatIllegalArgumentException().isThrownBy(call::run).withMessageContaining(complaint);
  }
}
