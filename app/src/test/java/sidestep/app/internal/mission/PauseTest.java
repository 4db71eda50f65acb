package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.loop.Mode;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.realtime.PostedPose;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.controller.internal.perception.estimate.PoseVerdict;

@Tag("slow")
class PauseTest {
  private static double distance(Vec a, Vec b) {
    return a.plus(b.times(-1)).length();
  }

  @ParameterizedTest
  @CsvSource({"roomba, 0.02", "car, 0.06", "boat, 0.4"})
  void aPausedRobotRestsPastItsTimeoutAndThenArrives(String example, double near) {
    Operated robot = new Operated(example, "goal.x=2", "goal.y=0", "arrival.timeout=20");
    robot.pass(1.5);
    robot.mailbox.pause();
    robot.pass(3);
    Vec rest = robot.truth().position();
    assertThat(rest.x()).isBetween(0.1, 1.7);
    robot.pass(20);
    assertThat(robot.mode()).isEqualTo(Mode.PAUSED);
    assertThat(distance(robot.truth().position(), rest)).isLessThan(near);
    robot.mailbox.resume();
    robot.awaitArrival();
    assertThat(distance(robot.truth().position(), new Vec(2, 0, 0))).isLessThan(near);
  }

  @Test
  void aRouteGoesOnFromItsNextWaypointAfterADetourByHand() {
    Operated robot = new Operated("roomba", "waypoint=[{x=0.5, y=0}, {x=1.5, y=0}, {x=1.5, y=1}]");
    robot.await(() -> robot.x() > 0.7);
    robot.drive(2, 0.2, 0, 0, 0.8);
    robot.pass(1);
    assertThat(robot.mode()).isEqualTo(Mode.PAUSED);
    robot.mailbox.resume();
    robot.await(
        () -> {
          assertThat(robot.x()).isGreaterThan(0.7);
          return distance(robot.truth().position(), new Vec(1.5, 0, 0)) < 0.1;
        });
    robot.awaitArrival();
    assertThat(distance(robot.truth().position(), new Vec(1.5, 1, 0))).isLessThan(0.03);
  }

  @Test
  void aWrittenCostIsPausedAndResumedToo() {
    Operated robot = new Operated("own-roomba");
    robot.pass(1);
    robot.mailbox.pause();
    robot.pass(10);
    assertThat(robot.isPowered()).isFalse();
    assertThat(robot.x()).isLessThan(0.2);
    robot.mailbox.resume();
    robot.awaitArrival();
    assertThat(distance(robot.truth().position(), new Vec(0.4, 0.2, 0))).isLessThan(0.04);
  }

  @Test
  void aGoalThatMovesIsCaughtUpWith() {
    Operated robot = new Operated("roomba", "goal.x=0.05 * t", "goal.y=0");
    robot.pass(2);
    robot.mailbox.pause();
    robot.pass(6);
    assertThat(robot.x()).isLessThan(0.15);
    robot.mailbox.resume();
    robot.pass(8);
    assertThat(robot.x()).isCloseTo(0.05 * robot.row[Row.TIME], within(0.05));
  }

  @Test
  void aPersonsPoseOverrulesACameraAndThosePosesStillOnTheirWay() {
    Operated robot = new Operated("roomba");
    for (int i = 0; i < 10; i++) {
      robot.mailbox.post(new PostedPose(new double[] {0, 0, 0, 0, 0.005, 0.01}, System.nanoTime()));
      robot.pass(0.1);
    }
    robot.send("{'x': 1, 'y': 0}");
    robot.mailbox.place(new PostedPose(new double[] {0, 5, -3, 2, 0, 0}, 0));
    robot.pass(0.05);
    assertThat(robot.mode()).isEqualTo(Mode.PAUSED);
    PostedPose late =
        new PostedPose(new double[] {0, 0, 0, 0, 0.005, 0.01}, System.nanoTime() - 500_000_000);
    robot.mailbox.post(late);
    robot.pass(1);
    assertThat(late.verdict()).contains(PoseVerdict.OUT_OF_TIME);

    double from = robot.x();
    robot.drive(2, 0.2, 0, 0, 0);
    robot.pass(1);
    double driven = robot.x() - from;
    assertThat(robot.row[Row.FIRST_STATE]).isCloseTo(5 + driven * Math.cos(2), within(0.02));
    assertThat(robot.row[Row.FIRST_STATE + 1]).isCloseTo(-3 + driven * Math.sin(2), within(0.02));
  }
}
