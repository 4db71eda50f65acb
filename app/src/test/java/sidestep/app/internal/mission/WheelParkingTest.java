package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

/** Seeded poses within 1 m, on motors with friction and backlash, judged by the true body. */
class WheelParkingTest {
  private static final int POSES = Integer.getInteger("poses", 3);
  private static final int SEED = Integer.getInteger("seed", 1);

  @ParameterizedTest
  @CsvSource({
    "arduino, 330, false",
    "arduino, 660, false",
    "arduino, 1320, false",
    "arduino, 3436, false",
    "arduino, 8400, false",
    "h-bridge, 1320, false",
    "roboclaw, 3200, false",
    "arduino, 660, true",
    "arduino, 3436, true",
    "h-bridge, 1320, true",
    "arduino-sketch, 330, true",
    "arduino-sketch, 3500, true",
    "roboclaw, 3200, true"
  })
  void trulyParksWithNoFalseFault(String drive, int countsPerTurn, boolean otherMotors) {
    Random random = new Random(31L * SEED + countsPerTurn);
    int parked = 0;
    double worstMeters = 0;
    double worstDegrees = 0;
    double seconds = 0;
    for (int pose = 0; pose < POSES; pose++) {
      double range = Math.sqrt(random.nextDouble());
      double bearing = random.nextDouble(2 * Math.PI);
      double x = range * Math.cos(bearing);
      double y = range * Math.sin(bearing);
      double heading = random.nextDouble(-Math.PI, Math.PI);
      List<String> settings = otherMotors ? motors(random) : new ArrayList<>();
      settings.add(0, "sim.wheel_lag=" + (otherMotors ? random.nextDouble(0.04, 0.25) : 0.08));
      settings.add("drive.counts_per_turn=" + countsPerTurn);
      settings.add("goal={x=" + x + ",y=" + y + ",heading=" + heading + "}");
      Emulated run = new Emulated(drive + " sidestep", settings.toArray(String[]::new));
      Result result = run.run();
      if (result.outcome() == Outcome.ARRIVED
          && run.metersFrom(x, y) < 0.01
          && run.degreesFrom(heading) < 2) {
        parked++;
      } else {
        System.out.printf(
            "missed: %s %s, %.1f mm, %.1f deg, %s%n",
            result.outcome(),
            result.reason(),
            1e3 * run.metersFrom(x, y),
            run.degreesFrom(heading),
            settings);
      }
      assertThat(result.outcome()).as("%s: %s", settings, result).isNotEqualTo(Outcome.FAULT);
      worstMeters = Math.max(worstMeters, run.metersFrom(x, y));
      worstDegrees = Math.max(worstDegrees, run.degreesFrom(heading));
      seconds += result.seconds();
    }
    System.out.printf(
        "figure %s, %d counts, %s: %d of %d, worst %.1f mm and %.1f deg, mean %.1f s%n",
        drive,
        countsPerTurn,
        otherMotors ? "other motors" : "hobby motor",
        parked,
        POSES,
        1e3 * worstMeters,
        worstDegrees,
        seconds / POSES);
    assertThat(parked).isGreaterThanOrEqualTo((int) Math.ceil(0.95 * POSES));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sim.motor_speed_error=5", "drive.free_speed=300 rpm"})
  void aCautiousSpeedLimitOnFastMotorsDoesNotShakeTheArduinosLoop(String motors) {
    Emulated run =
        new Emulated(
            "arduino sidestep", "robot.max_speed=0.05", "sim.wheel_lag=0.05", "goal.y=0.1", motors);
    assertThat(run.run().outcome()).isEqualTo(Outcome.ARRIVED);
    assertThat(run.metersFrom(0, 0.1)).isLessThan(0.01);
  }

  private static List<String> motors(Random random) {
    double deadBand = random.nextDouble(0.03, 0.3);
    return new ArrayList<>(
        List.of(
            "sim.motor_dead_band=" + deadBand,
            "sim.motor_friction=" + deadBand * random.nextDouble(0.5, 1),
            "sim.motor_imbalance=" + random.nextDouble(-0.1, 0.1),
            "sim.motor_backlash=" + Math.toRadians(random.nextDouble(2)),
            "sim.motor_delay=" + random.nextDouble(0.02),
            "sim.motor_speed_error=" + random.nextDouble(-0.1, 0.6)));
  }
}
