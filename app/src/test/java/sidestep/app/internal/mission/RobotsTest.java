package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.bridge.internal.emulation.WaterBody;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

/** Every example robot, judged by its emulator's true pose. */
class RobotsTest {
  private static final int SEEDS = Integer.getInteger("seeds", 3);

  private static void report(String name, List<Double> values) {
    DoubleSummaryStatistics all =
        values.stream().mapToDouble(Double::doubleValue).summaryStatistics();
    System.out.printf(
        "figure %s: %d runs, least %.4g, mean %.4g, most %.4g%n",
        name, all.getCount(), all.getMin(), all.getAverage(), all.getMax());
  }

  @ParameterizedTest
  @ValueSource(strings = {"roboclaw", "arduino", "h-bridge"})
  void wheeledRobotsPark(String name) {
    Random random = new Random(1);
    List<Double> misses = new ArrayList<>();
    List<Double> times = new ArrayList<>();
    for (int i = 0; i < 4 * SEEDS; i++) {
      double[] goal =
          i < 2
              ? new double[] {0, 0.5, 0}
              : new double[] {
                random.nextDouble(-1.4, 1.4), random.nextDouble(-1.4, 1.4), random.nextDouble(-3, 3)
              };
      Emulated run =
          new Emulated(
              name + " sidestep",
              "sim.wheel_lag=" + (0.05 + 0.15 * (i % 2)),
              "goal={x=" + goal[0] + ",y=" + goal[1] + ",heading=" + goal[2] + "}");
      Result result = run.run();
      assertThat(result.outcome()).as(result.toString()).isEqualTo(Outcome.ARRIVED);
      assertThat(run.metersFrom(goal[0], goal[1])).isLessThan(0.01);
      assertThat(run.degreesFrom(goal[2])).isLessThan(2);
      misses.add(run.metersFrom(goal[0], goal[1]));
      times.add(result.seconds());
    }
    report(name + " m", misses);
    report(name + " s", times);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{type='bno055'}",
        "{type='mpu6050'}",
        "{type='bno055',mounting={roll='180 deg',heading='90 deg'}}",
        "{type='mpu6050',mounting={pitch='90 deg'}}"
      })
  void anImuKeepsTheHeadingTrueWhenAWheelSlips(String imu) {
    Emulated blind = new Emulated("roomba sidestep", "goal.x=1", "sim.wheel_slip=0.05");
    blind.run();
    assertThat(blind.degreesFrom(0)).isGreaterThan(5);
    List<Double> degrees = new ArrayList<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      Emulated run =
          new Emulated(
              "roomba sidestep",
              "goal.x=1",
              "sim.wheel_slip=0.05",
              "sim.seed=" + seed,
              "imu=" + imu);
      assertThat(run.run().outcome()).isEqualTo(Outcome.ARRIVED);
      degrees.add(run.degreesFrom(0));
    }
    report(imu + " deg, " + blind.degreesFrom(0) + " without", degrees);
    assertThat(degrees).allMatch(each -> each < 2);
  }

  static Stream<String> modelErrors() {
    return IntStream.range(0, 4 * SEEDS)
        .mapToObj(
            i ->
                "sim={seed="
                    + i
                    + ",mass_error="
                    + (i % 2 * 0.4 - 0.2)
                    + ",drag_error="
                    + (i / 2 % 2 * 0.4 - 0.2)
                    + "}");
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"bno055", "mpu6050"})
  void theSubmarineMovesAMetreSideways(String imu) {
    List<Double> misses = new ArrayList<>();
    List<Double> times = new ArrayList<>();
    modelErrors()
        .forEach(
            errors -> {
              Emulated run =
                  new Emulated("submarine sidestep-underwater", errors, "imu.type=" + imu);
              Result result = run.run();
              assertThat(result.outcome()).as(errors + result).isEqualTo(Outcome.ARRIVED);
              misses.add(
                  run.truePath.get(run.truePath.size() - 1).plus(new Vec(0, -1, 0)).length());
              times.add(result.seconds());
              assertThat(run.truth().velocity().length()).isLessThan(0.06);
            });
    report("submarine " + imu + " m", misses);
    report("submarine " + imu + " s", times);
    assertThat(misses).allMatch(each -> each < 0.1);
  }

  @Test
  @Tag("slow")
  void theBoatHoldsStationInACurrentThatItLearns() {
    List<Double> furthest = new ArrayList<>();
    modelErrors()
        .forEach(
            errors -> {
              Emulated run = new Emulated("boat hold-station", errors);
              Result result = run.run();
              assertThat(result.seconds()).as(result.toString()).isEqualTo(60);
              assertThat(result.state().get(7)).isCloseTo(0.2, within(0.08));
              furthest.add(run.truePath.stream().mapToDouble(Vec::length).max().orElseThrow());
            });
    report("boat m", furthest);
    assertThat(furthest).allMatch(each -> each < 0.3);
  }

  @Test
  void devicesFeedAUsersEquationsByName() {
    Emulated run = new Emulated("own-roomba");
    assertThat(run.run().outcome()).isEqualTo(Outcome.ARRIVED);
    assertThat(run.metersFrom(0.4, 0.2)).isLessThan(0.03);
  }

  @ParameterizedTest
  @CsvSource({"h-bridge, invert_right_motor", "h-bridge, invert_left_encoder"})
  void aMiswiredRobotStopsAndTheSameKeyMendsIt(String name, String key) {
    Result miswired = new Emulated(name + " sidestep", "sim.wiring." + key + "=true").run();
    assertThat(miswired.reason()).contains("does not follow its commands");
    assertThat(miswired.seconds()).isLessThan(1.5);
    Emulated mended =
        new Emulated(name + " sidestep", "sim.wiring." + key + "=true", "drive." + key + "=true");
    mended.run();
    assertThat(mended.metersFrom(0, 0.5)).isLessThan(0.01);
  }

  @ParameterizedTest
  @ValueSource(strings = {"roboclaw", "arduino"})
  void noKeyMendsAnEncoderThatIsReversedAgainstItsBoardsLoop(String name) {
    Emulated run =
        new Emulated(
            name + " sidestep",
            "sim.wiring.invert_right_encoder=true",
            "drive.invert_right_encoder=true");
    assertThat(run.run().reason()).contains("right wheel does not follow its commands");
    assertThat(run.metersFrom(0, 0)).isLessThan(0.3);
  }

  @Test
  void aSensorThatFallsSilentStopsTheThrustersByName() {
    Emulated run =
        new Emulated(
            "submarine sidestep-underwater",
            (board, body) ->
                board.clock(
                    now ->
                        board.chips(1).keySet().removeIf(address -> address == 0x76 && now > 4e9)));
    assertThat(run.run().reason()).contains("MS5837", "silent");
    assertThat(IntStream.range(0, 3).mapToDouble(((WaterBody) run.robot.body())::wantedThrust))
        .containsOnly(0.0);
  }
}
