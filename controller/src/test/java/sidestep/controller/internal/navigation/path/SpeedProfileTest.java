package sidestep.controller.internal.navigation.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sidestep.controller.internal.navigation.planner.Floors.ACCELERATION;
import static sidestep.controller.internal.navigation.planner.Floors.SPEED;
import static sidestep.controller.internal.navigation.planner.Floors.stop;
import static sidestep.controller.internal.navigation.planner.Floors.task;
import static sidestep.controller.internal.navigation.planner.Floors.via;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.navigation.planner.Floors;
import sidestep.controller.internal.navigation.task.Pace;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.world.Circle;

class SpeedProfileTest {
  private static final double STEP = 0.1;

  private static Trackable speeds(Task task, Waypoint... waypoints) {
    return Floors.plan(task, waypoints).legs().get(0).profile();
  }

  /** The travel of the left and right wheels in each step, over its time. */
  private static List<double[]> wheelSpeeds(SpeedProfile profile) {
    Progress progress = new Progress();
    progress.begin(profile, 0);
    List<double[]> speeds = new ArrayList<>(List.of(new double[2]));
    while (!progress.isAtEnd()) {
      double x = progress.get(0);
      double y = progress.get(1);
      double heading = progress.get(Path.HEADING);
      progress.advance(STEP);
      double ahead = Math.hypot(progress.get(0) - x, progress.get(1) - y);
      double turn = (progress.get(Path.HEADING) - heading) * Floors.ROBOT.lever();
      speeds.add(new double[] {(ahead - turn) / STEP, (ahead + turn) / STEP});
    }
    return speeds;
  }

  @Test
  void aStraightLineTakesLittleLongerThanATrapezium() {
    double least = 3 / SPEED + SPEED / ACCELERATION;
    assertThat(speeds(task(), stop(3, 0)).simulated().seconds()).isBetween(least, 1.02 * least);
  }

  @Test
  void neitherWheelPassesItsLimitsOnRandomRoutes() {
    Random random = new Random(2);
    for (int route = 0; route < 20; route++) {
      Waypoint[] waypoints =
          IntStream.range(0, 5)
              .mapToObj(
                  i ->
                      i == 4
                          ? stop(3, 3)
                          : via(
                              random.nextDouble(-2, 2),
                              random.nextDouble(-2, 2),
                              random.nextDouble(0.02, 0.3)))
              .toArray(Waypoint[]::new);
      List<double[]> speeds = wheelSpeeds(speeds(task(), waypoints).simulated());
      for (int k = 1; k < speeds.size(); k++) {
        for (int wheel = 0; wheel < 2; wheel++) {
          assertThat(Math.abs(speeds.get(k)[wheel])).isLessThan(SPEED * 1.001);
          // A path is straight between its knots, so one step can show more than the mean.
          assertThat(Math.abs(speeds.get(k)[wheel] - speeds.get(Math.max(0, k - 3))[wheel]))
              .isLessThan(1.1 * ACCELERATION * 3 * STEP);
        }
      }
    }
  }

  @Test
  void theCruiseSpeedIsReachedAndKept() {
    Waypoint slow = new Waypoint(List.of(2.0, 0.0), List.of(), new Pace(0.1, false));
    assertThat(
            wheelSpeeds(speeds(task(), slow).simulated()).stream()
                .mapToDouble(each -> each[0])
                .max()
                .orElseThrow())
        .isCloseTo(0.1, within(1e-6));
  }

  @Test
  void devicesGoSlowerThroughANarrowGap() {
    Trackable gap =
        speeds(task(new Circle(1, 2.19, 2), new Circle(1, -2.19, 2)), via(1, 0, 0.05), stop(3, 0));
    assertThat(gap.onDevices().seconds()).isGreaterThan(gap.simulated().seconds());
  }

  @Test
  void progressStopsAtABarrierAndGoesOnWhenItIsLifted() {
    Progress progress = new Progress();
    progress.begin(speeds(task(), stop(3, 0)).simulated(), 0);
    progress.stopAt(1);
    IntStream.range(0, 100).forEach(i -> progress.advance(STEP));
    assertThat(progress.sigma()).isBetween(0.99, 1.0 + 1e-9);
    progress.stopAt(Double.POSITIVE_INFINITY);
    progress.advance(10);
    assertThat(progress.isAtEnd()).isTrue();
  }
}
