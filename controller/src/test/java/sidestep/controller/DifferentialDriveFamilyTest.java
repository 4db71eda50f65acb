package sidestep.controller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Drives drawn robots, and judges them by their true bodies. */
@Tag("slow")
class DifferentialDriveFamilyTest {
  private static final int ROBOTS = Integer.getInteger("robots", 8);

  /** How much slower than turning, driving and turning the worst parking may be. */
  private static final double SLOWEST = 8;

  private static List<Random> draws(long seed) {
    return new SplittableRandom(seed).longs(ROBOTS).mapToObj(Random::new).toList();
  }

  /** From a tenth of a track width away to fifteen, in any direction and at any heading. */
  private static double[] goal(TwoWheeler robot, Random random) {
    double distance = robot.track * 0.1 * Math.pow(150, random.nextDouble());
    double bearing = random.nextDouble(2 * Math.PI);
    return new double[] {
      robot.x + distance * Math.cos(bearing),
      robot.y + distance * Math.sin(bearing),
      random.nextDouble(-Math.PI, Math.PI)
    };
  }

  private static void assertStaysParked(
      TwoWheeler robot, DifferentialDriveController controller, double[] goal) {
    assertThat(controller.atGoal()).isTrue();
    robot.run(controller, 1);
    assertThat(robot.distance(goal[0], goal[1])).isLessThan(0.01 + 3 * robot.noise);
    assertThat(robot.degreesFrom(goal[2])).isLessThan(2 + Math.toDegrees(9 * robot.noise));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.001})
  void docksAtGoalsInTurn(double noise) {
    List<Double> slowness = new ArrayList<>();
    for (Random random : draws(1)) {
      TwoWheeler robot = TwoWheeler.drawn(random);
      robot.noise = noise;
      DifferentialDriveController controller = robot.described().build();
      for (int i = 0; i < 3; i++) {
        double[] goal = goal(robot, random);
        double plain = robot.plainSeconds(robot.distance(goal[0], goal[1]));
        controller.setGoal(goal[0], goal[1], goal[2]);
        slowness.add(robot.park(controller, SLOWEST * plain) / plain);
        assertStaysParked(robot, controller, goal);
      }
    }
    Collections.sort(slowness);
    assertThat(slowness.get(slowness.size() / 2)).isLessThan(1.3);
  }

  @Test
  void docksAtATargetThatIsSeenAnewAtEveryCall() {
    for (Random random : draws(2)) {
      TwoWheeler robot = TwoWheeler.drawn(random);
      DifferentialDriveController controller = robot.described().build();
      double[] goal = goal(robot, random);
      double end = robot.seconds + SLOWEST * robot.plainSeconds(robot.distance(goal[0], goal[1]));
      do {
        // A camera's error shrinks as it comes nearer.
        double error = 0.0005 + 0.02 * robot.distance(goal[0], goal[1]);
        controller.setGoal(
            goal[0] + error * random.nextGaussian(),
            goal[1] + error * random.nextGaussian(),
            TwoWheeler.wrap(goal[2] + error * random.nextGaussian()));
        robot.tick(controller);
      } while (!controller.atGoal() && robot.seconds < end);
      robot.noise = 0.0005;
      assertStaysParked(robot, controller, goal);
    }
  }

  @Test
  void chasesAGoalAndParksWhereItStops() {
    for (Random random : draws(3)) {
      TwoWheeler robot = TwoWheeler.drawn(random);
      DifferentialDriveController controller = robot.described().build();
      double[] goal = goal(robot, random);
      double speed = 0.3 * robot.maxSpeed;
      for (double end = robot.seconds + 30; robot.seconds < end; robot.tick(controller)) {
        goal[0] += speed * robot.period * Math.cos(goal[2]);
        goal[1] += speed * robot.period * Math.sin(goal[2]);
        goal[2] = TwoWheeler.wrap(goal[2] + 0.2 * robot.period);
        controller.setGoal(goal[0], goal[1], goal[2]);
        assertThat(controller.isStalled()).isFalse();
      }
      assertThat(robot.distance(goal[0], goal[1]) / speed).as("seconds behind").isLessThan(2.5);
      robot.park(controller, SLOWEST * robot.plainSeconds(0));
      assertStaysParked(robot, controller, goal);
    }
  }

  @Test
  void keepsToALapThatEndsWhereItBegan() {
    for (Random random : draws(4)) {
      TwoWheeler robot = TwoWheeler.drawn(random);
      DifferentialDriveController controller = robot.described().build();
      double radius = robot.track * random.nextDouble(3, 6);
      double cruise = robot.maxSpeed * random.nextDouble(0.3, 0.8);
      double[] start = {robot.x, robot.y, robot.heading};
      double centreX = robot.x - radius * Math.sin(robot.heading);
      double centreY = robot.y + radius * Math.cos(robot.heading);
      double[][] lap = new double[101][];
      for (int i = 0; i < lap.length; i++) {
        double angle = start[2] + 2 * Math.PI * i / 100;
        lap[i] =
            new double[] {centreX + radius * Math.sin(angle), centreY - radius * Math.cos(angle)};
      }
      controller.setPath(lap, cruise, start[2]);
      double began = robot.seconds;
      double plain = 2 * Math.PI * radius / cruise;
      while (!controller.atGoal() && robot.seconds - began < 2 * plain + 20) {
        robot.tick(controller);
        assertThat(robot.distance(centreX, centreY)).isCloseTo(radius, within(robot.track / 2));
      }
      assertThat(robot.seconds - began).isGreaterThan(0.9 * plain);
      assertStaysParked(robot, controller, start);
    }
  }
}
