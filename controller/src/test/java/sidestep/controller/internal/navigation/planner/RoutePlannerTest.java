package sidestep.controller.internal.navigation.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static sidestep.controller.internal.navigation.planner.Floors.RADIUS;
import static sidestep.controller.internal.navigation.planner.Floors.plan;
import static sidestep.controller.internal.navigation.planner.Floors.stop;
import static sidestep.controller.internal.navigation.planner.Floors.task;
import static sidestep.controller.internal.navigation.planner.Floors.via;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.controller.internal.navigation.path.NoWay;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.task.Pace;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.world.Circle;

class RoutePlannerTest {
  private static final Pose START = new Pose(0, 0, 0, 0);

  @Test
  void aGoalThatTheHorizonSeesOnOpenFloorGetsNoPath() {
    assertThat(plan(task(), stop(0, 0.5)).legs().get(0).path()).isNull();
    assertThat(plan(task(), stop(0, 2)).legs().get(0).path()).isNotNull();
    assertThat(plan(task(new Circle(0.4, 0.25, 0.1)), stop(0, 0.5)).legs().get(0).path())
        .isNotNull();
  }

  @Test
  void aPathLeavesTheFirstTurnToTheLawUnlessTheRobotMustGoSlowly() {
    Waypoint slow = new Waypoint(List.of(0.0, 2.0), List.of(), new Pace(0.1, false));
    assertThat(plan(task(), stop(0, 2)).line(START).get(0).heading())
        .isCloseTo(Math.PI / 2, within(1e-9));
    assertThat(plan(task(), slow).line(START).get(0).heading()).isZero();
  }

  @Test
  void pathsKeepClearOfRandomPillarsAndEndAtTheGoal() {
    Random random = new Random(1);
    for (int world = 0; world < 10; world++) {
      Circle[] pillars =
          Stream.generate(
                  () ->
                      new Circle(
                          random.nextDouble(1, 4),
                          random.nextDouble(-1, 1),
                          random.nextDouble(0.05, 0.4)))
              .limit(5)
              .toArray(Circle[]::new);
      List<Pose> line = plan(task(pillars), stop(5, 0)).line(START);
      assertThat(line.get(line.size() - 1).distance(new Pose(5, 0, 0, 0))).isLessThan(1e-6);
      for (Circle pillar : pillars) {
        assertThat(line).allMatch(pose -> pillar.distance(pose.x(), pose.y()) > RADIUS);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.1, 0.5})
  void aCornerIsRoundedWithinItsWaypointsRadius(double radius) {
    Pose corner = new Pose(2, 0, 0, 0);
    List<Pose> line = plan(task(), via(2, 0, radius), stop(2, 2)).line(START);
    assertThat(line.stream().mapToDouble(corner::distance).min().orElseThrow())
        .isBetween(1e-3, radius);
  }

  @Test
  void eachStopEndsALeg() {
    Route route = plan(task(), via(1, 0, 0.1), stop(2, 0), stop(2, 3));
    assertThat(route.legs()).extracting(Leg::stop).containsExactly(1, 2);
    assertThat(route.seconds()).isBetween(5 / Floors.SPEED, 5 / Floors.SPEED + 2);
  }

  @Test
  void aRefusalNamesTheWaypoint() {
    assertThatThrownBy(() -> plan(task(new Circle(2, 0, 0.3)), stop(1, 1), stop(2, 0.4)))
        .isInstanceOfSatisfying(NoWay.class, e -> assertThat(e.place()).isEqualTo(1))
        .hasMessageContaining("inside an obstacle");
    Circle[] ring =
        IntStream.range(0, 12)
            .mapToObj(
                i -> new Circle(3 + Math.cos(i * Math.PI / 6), Math.sin(i * Math.PI / 6), 0.2))
            .toArray(Circle[]::new);
    assertThatThrownBy(() -> plan(task(ring), stop(3, 0)))
        .hasMessageContaining("cannot be reached");
  }
}
