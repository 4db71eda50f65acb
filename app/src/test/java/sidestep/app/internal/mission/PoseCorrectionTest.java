package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.mission.Filmed.Camera;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

/** What outside poses do to a run, judged by the true body. -Dposes=N runs N seeds a robot. */
class PoseCorrectionTest {
  private static final String POST = "obstacle=[{x=1,y=0,radius=0.2}]";

  /** {@code within} is the robot's tolerance, with room for the cameras' noise. */
  private record Task(String files, double x, double y, double within, String... overrides) {
    @Override
    public String toString() {
      return files;
    }
  }

  static Stream<Arguments> robotsAndSeeds() {
    return Stream.of(
            new Task("roomba", 2, 1, 0.03, "goal={x=2,y=1,heading=0}", "sim.wheel_slip=0.03"),
            new Task("car", 3, 1, 0.08, "goal={x=3,y=1}", "arrival.position=5 cm"),
            new Task("boat", 3, 1, 0.15, "goal={x=3,y=1}", "arrival.position=10 cm"),
            new Task("submarine", 3, 1, 0.15, "goal={x=3,y=1,z=0}", "arrival.position=10 cm"),
            new Task("own-roomba", 0.4, 0.2, 0.05, "arrival.timeout=120"))
        .flatMap(
            task ->
                IntStream.range(0, Integer.getInteger("poses", 1))
                    .mapToObj(seed -> Arguments.of(task, seed)));
  }

  private static UnaryOperator<double[]> outliers(Random random, double share, boolean heading) {
    return pose -> {
      double off = random.nextDouble() < share ? random.nextDouble(0.7, 4) : 0;
      double bearing = random.nextDouble(2 * Math.PI);
      return new double[] {
        pose[0] + off * Math.cos(bearing),
        pose[1] + off * Math.sin(bearing),
        heading ? pose[2] : Double.NaN
      };
    };
  }

  @ParameterizedTest
  @MethodSource("robotsAndSeeds")
  void anyRobotTrulyArrivesUnderTwoFaultyCameras(Task task, int seed) {
    Random random = new Random(new Random(task.files().hashCode() + seed).nextLong());
    Filmed run = new Filmed(false, task.files(), task.overrides());
    run.frame =
        new double[] {random.nextDouble(-1, 0), random.nextDouble(-1, 1), random.nextDouble(-3, 3)};
    run.cameras.add(
        new Camera(
            random.nextDouble(4, 30),
            random.nextDouble(0.3),
            random.nextDouble(0.004),
            outliers(random, random.nextDouble(0.3), random.nextBoolean())));
    run.cameras.add(
        new Camera(
            random.nextDouble(1, 4),
            random.nextDouble(1.5),
            random.nextDouble(0.004),
            outliers(random, random.nextDouble(0.3), true)));
    run.runFor(5);
    run.worstError = 0;
    assertThat(run.finish().outcome()).isEqualTo(Outcome.ARRIVED);
    assertThat(run.metersFrom(task.x(), task.y())).isLessThan(task.within());
    assertThat(run.worstError).as("less than any outlier").isLessThan(0.35);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 5, 40})
  void outliersThatDisagreeNeverTeleportTheRobot(double hertz) {
    Filmed run =
        new Filmed(false, "roomba", "goal={x=4,y=0}", "safety.blind_distance=unlimited")
            .watched(hertz, 0.1);
    run.runFor(3);
    run.cameras.set(0, new Camera(hertz, 0.1, 0.001, outliers(new Random(1), 1, true)));
    assertThat(run.finish().outcome()).isEqualTo(Outcome.ARRIVED);
    assertThat(run.worstError).isLessThan(0.1);
  }

  @Test
  void aSlowLateCameraCountsBesideAFastCoarseOne() {
    Filmed run = new Filmed(true, "roomba").watched(1, 0.8);
    run.cameras.add(
        new Camera(20, 0, 0.3, pose -> new double[] {run.truth()[0] + 0.1, pose[1], pose[2]}));
    run.runFor(10);
    assertThat(run.error()).isLessThan(0.02);
  }

  @Test
  void aFastCameraInAnotherFrameDoesNotOustASlowOne() {
    Filmed run = new Filmed(true, "roomba").watched(1, 0.3);
    run.runFor(4);
    run.cameras.add(new Camera(20, 0, 0.001, pose -> new double[] {pose[0] + 1, pose[1], 0}));
    run.runFor(10);
    assertThat(run.worstError).isLessThan(0.02);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 1, 0.635})
  void anIdleRobotThatIsCarriedOverOrOntoAnObstacleHasNotCollided(double x) {
    Filmed run = new Filmed(true, "roomba", POST).watched(5, 0.1);
    run.runFor(2);
    run.frame[0] = x;
    assertThat(run.runFor(2)).isTrue();
    assertThat(run.error()).isLessThan(0.01);
    assertThat(run.runFor(10)).isTrue();
  }

  @Test
  void aRobotThatIsFoundDrivingInsideAnObstacleHasCollided() {
    Filmed run = new Filmed(false, "roomba", "goal={x=6,y=0}", "obstacle=[{x=3,y=3,radius=1}]");
    run.watched(5, 0.1).runFor(2);
    run.frame = new double[] {1.6, 3, 0};
    assertThat(run.finish().outcome()).isEqualTo(Outcome.COLLIDED);
  }

  @Test
  void aJumpPassesNoWaypoint() {
    Filmed run = new Filmed(false, "roomba", "waypoint=[{x=2,y=0}]", "goal={x=4,y=0}");
    run.watched(5, 0.1).runFor(1);
    run.frame[0] = 3;
    double nearest = Double.POSITIVE_INFINITY;
    while (run.runFor(0.05)) {
      nearest = Math.min(nearest, run.metersFrom(2, 0));
    }
    assertThat(nearest).isLessThan(0.3);
    assertThat(run.finish().outcome()).isEqualTo(Outcome.ARRIVED);
  }

  @Test
  void aJumpAwayFromTheGoalIsNoStall() {
    Filmed run = new Filmed(false, "roomba", "goal={x=1,y=0}", "arrival.patience=3");
    run.watched(5, 0.1).runFor(3);
    run.frame[0] = -3;
    assertThat(run.finish().outcome()).isEqualTo(Outcome.ARRIVED);
    assertThat(run.metersFrom(1, 0)).isLessThan(0.02);
  }

  @Test
  void wheelsThatSpinOnTheSpotAreAStall() {
    Filmed run = new Filmed(false, "roomba", "goal={x=2,y=0}");
    run.cameras.add(new Camera(5, 0.1, 0.001, pose -> new double[] {0, 0, pose[2]}));
    assertThat(run.finish().outcome()).isEqualTo(Outcome.STALLED);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.6, 3.1})
  void aBoatHoldsStationInATurnedFrame(double turn) {
    Filmed run = new Filmed(false, "boat hold-station").watched(5, 0.2);
    run.frame[2] = turn;
    run.runFor(45);
    double worst = 0;
    while (run.runFor(0.1)) {
      worst = Math.max(worst, run.metersFrom(0, 0));
    }
    System.out.printf("held station to %.1f mm%n", 1000 * worst);
    assertThat(worst).isPositive().isLessThan(0.02);
  }

  @Test
  void aBoatThatAnswersANoisyCameraAtItsGoalHasArrived() {
    Filmed run = new Filmed(false, "boat", "goal={x=1,y=0}", "arrival.position=10 cm");
    run.cameras.add(new Camera(20, 0.1, 0.008, pose -> pose));
    assertThat(run.finish().outcome()).isEqualTo(Outcome.ARRIVED);
    assertThat(run.metersFrom(1, 0)).isLessThan(0.1);
    assertThat(run.robot.body().motion().velocity().length()).isLessThan(0.05);
  }

  @Test
  void anIdleBoatStaysWhereItIsWhenTheFrameIsSet() {
    Filmed run = new Filmed(true, "boat");
    run.runFor(1);
    run.frame = new double[] {5, 3, 1};
    run.watched(5, 0.1).runFor(15);
    assertThat(run.metersFrom(5, 3)).isLessThan(0.1);
  }

  /** The strays are on the goal, inside the obstacle, and outside the fence. */
  @ParameterizedTest
  @ValueSource(doubles = {2, 1, 50})
  void aStrayFirstPoseNeitherEndsTheRunNorBlocksTheGoodOnes(double x) {
    Filmed run =
        new Filmed(false, "roomba", "goal={x=2,y=0}", POST, "start.y=0.1", "safety.fence.x=[-3,3]");
    run.runFor(0.5);
    run.report(x, 0, 0);
    assertThat(run.runFor(x > 3 ? 5 : 1)).isTrue();
    assertThat(run.metersFrom(0, 0.1)).as("it waits").isLessThan(0.2);
    run.watched(5, 0).runFor(0.25);
    assertThat(run.error()).isLessThan(0.01);
    Result result = run.finish();
    assertThat(result.outcome()).isEqualTo(Outcome.ARRIVED);
    assertThat(result.maxDistance()).isLessThan(2.1);
    assertThat(run.metersFrom(2, 0)).isLessThan(0.02);
  }

  /** A turn on the spot gains no distance, so only its cost shows that it gets on. */
  @Test
  void aNewGoalDoesNotInheritTheOldOnesCost() {
    Filmed run = new Filmed(true, "roomba", "robot.max_speed=0.03", "arrival.patience=3");
    run.runFor(0.1);
    run.send(0.05, 0, 0);
    assertThat(run.awaitGoal()).isEqualTo(Outcome.ARRIVED);
    run.send(0.05, 0, 3);
    assertThat(run.awaitGoal()).isEqualTo(Outcome.ARRIVED);
    assertThat(run.truth()[2]).isBetween(2.9, 3.1);
  }

  @Test
  void aNewLegDoesNotInheritTheOldOnesCost() {
    Filmed run =
        new Filmed(
            false,
            "roomba",
            "robot.max_speed=0.03",
            "arrival.patience=3",
            "waypoint=[{x=0.05,y=0,heading=0},{x=0.05,y=0,heading=3}]",
            "goal={x=0.05,y=0,heading=1}");
    assertThat(run.finish().outcome()).isEqualTo(Outcome.ARRIVED);
    assertThat(run.truth()[2]).isBetween(0.9, 1.1);
  }

  @Test
  void whenPosesCeaseItHaltsWithinAFewMetresAndGoesOnWhenTheyAreBack() {
    Filmed run = new Filmed(false, "roomba", "goal={x=8,y=0}").watched(5, 0.1);
    run.runFor(3);
    Camera camera = run.cameras.remove(0);
    run.runFor(40);
    assertThat(run.truth()[0]).isBetween(3.0, 4.5);
    run.cameras.add(camera);
    assertThat(run.finish().outcome()).isEqualTo(Outcome.ARRIVED);
  }
}
