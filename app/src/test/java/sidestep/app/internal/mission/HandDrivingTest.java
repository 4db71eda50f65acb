package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Controls;
import sidestep.app.internal.loop.Mode;
import sidestep.app.internal.loop.Operator;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.geometry.Vec;

/** Each is judged by the emulated body. {@code -Dfamily=N} sets the size of the seeded families. */
@Tag("slow")
class HandDrivingTest {
  private static final int FAMILY = Integer.getInteger("family", 3);

  @ParameterizedTest
  @CsvSource({
    "roomba, 0.2, 0, 0, 0.5",
    "mecanum, 0.1, -0.2, 0, 0.3",
    "car, -0.25, 0, 0, 0.3",
    "boat, 0.6, 0, 0, -0.2",
    "submarine, 0.4, 0, -0.15, 0.2"
  })
  void everyKindFollowsTheTwistAndComesToRest(
      String example, double forward, double sideways, double vertical, double turn) {
    Operated robot = new Operated(example);
    robot.drive(4, forward, sideways, vertical, turn);
    Body.Motion motion = robot.truth();
    assertThat(robot.mode()).isEqualTo(Mode.MANUAL);
    assertThat(motion.velocity().x()).isCloseTo(forward, within(0.03));
    assertThat(motion.velocity().z()).isCloseTo(vertical, within(0.03));
    assertThat(motion.turnRate().z()).isCloseTo(turn, within(0.06));
    // A hull slides outward in a bend.
    assertThat(motion.velocity().y()).isCloseTo(sideways, within(0.02 + Math.abs(forward) / 4));
    robot.pass(3);
    assertThat(robot.truth().velocity().length()).isLessThan(0.05);
    assertThat(robot.mode()).isEqualTo(Mode.AUTOMATIC);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rigid-body", "underwater"})
  void bodiesThatAreOnlySimulatedGoAheadToo(String example) {
    Scenario scenario = Operated.served(example);
    Operator person =
        new Operator() {
          @Override
          public void controls(Controls controls) {
            controls.drive(new double[] {0.05, 0, 0, 0});
          }
        };
    double[] last = new double[3];
    double[] seconds = new double[1];
    ControlLoop loop =
        Mission.of(scenario)
            .simulate(
                scenario.starts().nominal(),
                new StopLatch(),
                io -> io.operatedBy(person),
                row -> {
                  seconds[0] = row[Row.TIME];
                  System.arraycopy(row, Row.FIRST_STATE, last, 0, 3);
                },
                new TickMetrics());
    loop.runWhile(() -> seconds[0] < 10);
    assertThat(last).containsExactly(new double[] {0.5, 0, 0}, within(0.03));
  }

  @ParameterizedTest
  @ValueSource(strings = {"roomba", "arduino", "h-bridge", "car"})
  void theMotorsAreOffWithinThreeTenthsOfASecondOfTheLastCommand(String example) {
    Operated robot = new Operated(example);
    SplittableRandom random = new SplittableRandom(1);
    double worst = 0;
    for (int i = 0; i < 4 * FAMILY; i++) {
      robot.hold(random.nextLong(50_000_000), 0.3, 0, 0, random.nextDouble(-0.5, 0.5));
      robot.pass(0.8);
      assertThat(robot.isPowered()).isTrue();
      robot.letGo();
      robot.pass(0.6);
      worst = Math.max(worst, robot.secondsPoweredAfterLastCommand());
    }
    System.out.println(example + ": motors off within " + worst + " s of the last hand command");
    assertThat(worst).isBetween(0.15, 0.3);
  }

  /** Its loop goes on holding the wheels, at a speed of zero. */
  @Test
  void aRoboClawHasLostMostOfItsSpeedByThen() {
    Operated robot = new Operated("roboclaw");
    robot.drive(2, 0.5, 0, 0, 0);
    robot.pass(0.3);
    assertThat(robot.truth().velocity().length()).isLessThan(0.25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"roomba", "mecanum", "car"})
  void itStopsShortOfAWallFromAnyAngleAndBacksAway(String example) {
    SplittableRandom random = new SplittableRandom(2);
    for (int i = 0; i < FAMILY; i++) {
      Operated robot =
          new Operated(
              example,
              "obstacle=[{x=21, y=0, radius=20}]",
              "avoidance.clearance=3 cm",
              "start.heading=" + random.nextDouble(-0.8, 0.8));
      robot.drive(7, 0.5, 0, 0, 0);
      double near = robot.robot.surroundings().leastGap();
      assertThat(near).as("run %d", i).isBetween(0.0, 0.1);
      double x = robot.x();
      robot.drive(1.5, -0.3, 0, 0, 0);
      assertThat(robot.x()).isLessThan(x - 0.15);
      assertThat(robot.isRunning()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({"roomba, 0", "car, 0", "boat, 0.15"})
  void itStopsShortOfTheFence(String example, double current) {
    Operated robot =
        current > 0
            ? new Operated(example, "safety.fence.x=[-2, 1]", "sim.current=[" + current + ", 0, 0]")
            : new Operated(example, "safety.fence.x=[-2, 1]");
    robot.drive(7, 1, 0, 0, 0);
    assertThat(robot.x()).isBetween(0.6, 1.0);
    robot.drive(2, -0.3, 0, 0, 0);
    assertThat(robot.x()).isLessThan(0.6);
    assertThat(robot.isRunning()).isTrue();
  }

  @Test
  void itStopsShortOfWhatOnlyItsLidarKnows() {
    Operated robot =
        new Operated(
            "roomba",
            "lidar={type='ld06', port='/dev/ttyUSB1'}",
            "sim.obstacle=[{x=1, y=0.05, radius=0.2}]");
    robot.drive(5, 0.3, 0, 0, 0);
    assertThat(robot.robot.surroundings().leastGap()).isBetween(0.001, 0.1);
  }

  @Test
  void aTwistBeyondTheLimitsKeepsItsCurve() {
    Operated robot = new Operated("roomba");
    double[] limited =
        robot
            .scenario
            .robot()
            .vehicle()
            .handControl()
            .orElseThrow()
            .limited(new double[] {3, 0, 0, 6});
    robot.drive(2, limited);
    assertThat(Arrays.stream(robot.loop.guard().inForce()).max().orElseThrow())
        .isCloseTo(0.3, within(1e-9));
    Vec velocity = robot.truth().velocity();
    assertThat(velocity.x() / robot.truth().turnRate().z()).isCloseTo(0.5, within(0.05));
  }
}
