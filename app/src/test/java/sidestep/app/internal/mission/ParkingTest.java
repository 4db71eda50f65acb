package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sidestep.bridge.internal.drive.roomba.RoombaEmulator;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

/** Judges by the emulator's true pose, with a lag that the controller is not told. */
class ParkingTest {
  private static final int GOALS = Integer.getInteger("goals", 150);

  private record Miss(double seconds, double meters, double degrees) {}

  private static Miss park(Random random, double lag, double x, double y, double heading) {
    // The counts start anywhere near a wrap, and anywhere between two steps.
    BiConsumer<EmulatedBoard, Body> counts =
        (board, body) ->
            board.plug(
                "/dev/ttyUSB0",
                new RoombaEmulator(
                    (WheeledBody) body,
                    0.036,
                    random.nextDouble(-100, 100),
                    random.nextDouble(32_700, 32_800)));
    Emulated robot =
        new Emulated(
            "roomba sidestep",
            counts,
            "sim.wheel_lag=" + lag,
            "goal.x=" + x,
            "goal.y=" + y,
            "goal.heading=" + heading);
    Result result = robot.run();
    Miss miss = new Miss(result.seconds(), robot.metersFrom(x, y), robot.degreesFrom(heading));
    String trial = "goal " + x + ", " + y + ", " + heading + " at lag " + lag + ": " + miss;
    assertThat(result.outcome()).as(trial).isEqualTo(Outcome.ARRIVED);
    // Three counts that are lost at a reversal put it a centimetre to the side after two metres.
    assertThat(miss.meters()).as(trial).isLessThan(Math.max(0.01, 0.007 * Math.hypot(x, y)));
    assertThat(miss.degrees()).as(trial).isLessThan(2);
    return miss;
  }

  private static double report(String name, List<Miss> misses) {
    DoubleSummaryStatistics seconds =
        misses.stream().mapToDouble(Miss::seconds).summaryStatistics();
    System.out.printf(
        "%s: %d runs, mean %.2f s, worst %.2f s, %.1f mm, %.2f deg%n",
        name,
        misses.size(),
        seconds.getAverage(),
        seconds.getMax(),
        1000 * misses.stream().mapToDouble(Miss::meters).max().orElseThrow(),
        misses.stream().mapToDouble(Miss::degrees).max().orElseThrow());
    return seconds.getMax();
  }

  @Test
  void sidestepsHalfAMetreAtEveryLag() {
    Random random = new Random(1);
    List<Miss> misses =
        IntStream.rangeClosed(10, 40).mapToObj(i -> park(random, i * 0.005, 0, 0.5, 0)).toList();
    assertThat(report("sidestep", misses)).isLessThan(12);
  }

  @Test
  @Tag("slow")
  void reachesAnyPoseWithinTwoMetres() {
    Random random = new Random(Long.getLong("seed", 1));
    List<Miss> misses = new ArrayList<>();
    for (int i = 0; i < GOALS; i++) {
      // Every third goal is square to the start, where symmetry makes saddles.
      double range = 2 * (i % 4 == 0 ? 1 : Math.pow(random.nextDouble(), i % 4));
      DoubleSupplier angle =
          i % 3 == 0
              ? () -> random.nextInt(-1, 3) * Math.PI / 2
              : () -> random.nextDouble(-Math.PI, Math.PI);
      double bearing = angle.getAsDouble();
      misses.add(
          park(
              random,
              random.nextDouble(0.05, 0.2),
              Math.rint(1e6 * range * Math.cos(bearing)) / 1e6,
              Math.rint(1e6 * range * Math.sin(bearing)) / 1e6,
              angle.getAsDouble()));
    }
    assertThat(report("any pose", misses)).isLessThan(20);
  }
}
