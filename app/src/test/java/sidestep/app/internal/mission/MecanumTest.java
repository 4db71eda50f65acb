package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.navigation.navigator.Outcome;

/** Mecanum robots through two real RoboClaw drivers, judged by the emulated body. */
class MecanumTest {
  private static final int ROBOTS = Integer.getInteger("robots", 6);

  @Test
  void theExampleSlidesSidewaysWithoutTurning() {
    Emulated run = new Emulated("mecanum sidestep");
    assertThat(run.run().outcome()).isEqualTo(Outcome.ARRIVED);
    assertThat(run.metersFrom(0, 0.5)).isLessThan(0.01);
    assertThat(run.degreesFrom(0)).isLessThan(2);
    assertThat(run.truePath).allMatch(at -> Math.abs(at.x()) < 0.01);
  }

  static IntStream seeds() {
    return IntStream.range(0, ROBOTS).map(i -> i + 1000 * Integer.getInteger("seed", 1));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anyRobotParksFromAnyPoseByANearlyStraightPath(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double track = random.nextDouble(0.12, 0.7);
    double wheel = track * random.nextDouble(0.12, 0.22);
    double speed = wheel * random.nextDouble(5, 20);
    double x = random.nextDouble(-1, 1);
    double y = random.nextDouble(-1, 1);
    double heading = random.nextDouble(-3, 3);
    List<String> settings =
        new ArrayList<>(
            List.of(
                "robot.track_width=" + track,
                "robot.wheelbase=" + track * random.nextDouble(0.7, 1.4),
                "robot.wheel_radius=" + wheel,
                "robot.max_speed=" + speed,
                "robot.max_acceleration=" + speed / random.nextDouble(0.2, 1.5),
                "drive.counts_per_turn=" + (660 << random.nextInt(4)),
                "sim.wheel_lag=" + random.nextDouble(0.05, 0.2),
                "goal={x=" + x + ", y=" + y + ", heading=" + heading + "}"));
    if (random.nextBoolean()) {
      settings.add("imu.type=" + (random.nextBoolean() ? "mpu6050" : "bno055"));
    }
    Emulated run = new Emulated("mecanum", settings.toArray(String[]::new));
    assertThat(run.run().outcome()).as("%s", settings).isEqualTo(Outcome.ARRIVED);
    assertThat(run.metersFrom(x, y)).as("%s", settings).isLessThan(0.01);
    assertThat(run.degreesFrom(heading)).as("%s", settings).isLessThan(2);
    double length =
        IntStream.range(1, run.truePath.size())
            .mapToDouble(i -> run.truePath.get(i).plus(run.truePath.get(i - 1).times(-1)).length())
            .sum();
    assertThat(length).as("%s", settings).isLessThan(1.2 * Math.hypot(x, y) + 0.1);
  }

  @Test
  void itsAxlesNeverPushAgainstEachOtherOnTheWayOutOfATrap() {
    Scenario scenario = Emulated.scenario("mecanum u-trap");
    int first = Row.of(scenario.model()).firstInput();
    Recorder noScrubbing =
        row ->
            assertThat(row[first] + row[first + 1] - row[first + 2] - row[first + 3])
                .isCloseTo(0, within(1e-9));
    ControlLoop loop =
        Mission.of(scenario)
            .simulate(scenario.starts().single(), new StopLatch(), noScrubbing, new TickMetrics());
    loop.run();
    assertThat(loop.result().outcome()).isEqualTo(Outcome.ARRIVED);
    assertThat(loop.result().clearance()).isPositive();
  }

  @Test
  void aGyroKeepsTheHeadingWhenAWheelSlips() {
    Emulated blind = new Emulated("mecanum sidestep", "sim.wheel_slip=0.1", "goal.x=1");
    Emulated aided =
        new Emulated("mecanum sidestep", "sim.wheel_slip=0.1", "goal.x=1", "imu.type=mpu6050");
    blind.run();
    aided.run();
    assertThat(blind.degreesFrom(0)).isGreaterThan(5);
    assertThat(aided.degreesFrom(0)).isLessThan(2);
  }

  @Test
  void aFaultOnOneAxleIsNamedAndStopsBoth() {
    Emulated run = new Emulated("mecanum sidestep", "sim.wiring.rear.invert_left_encoder=true");
    assertThat(run.run().reason()).startsWith("[drive.rear] the left wheel");
    run.robot.waitUntil(run.robot.nanos() + 1_000_000_000);
    assertThat(run.robot.devices().areStopped()).isTrue();
    assertThat(run.truth().velocity().length() + run.truth().turnRate().length()).isLessThan(1e-3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          drive.type=roomba            | cannot drive four mecanum wheels
          drive.port=/dev/ttyS0        | unknown key drive.port
          drive.rear.port=/dev/ttyACM0 | and so does drive.front.port
          drive.rear.bad=9600          | did you mean baud?
          robot.wheelbase=300          | a bare number is in m
          sim.wiring.swap_motors=true  | use one of front, rear
          """)
  void aMistakeIsExplained(String setting, String complaint) {
    assertThatThrownBy(() -> Emulated.scenario("mecanum", setting))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(complaint);
  }
}
