package sidestep.controller.internal.navigation.navigator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sidestep.controller.internal.navigation.planner.Floors.stop;
import static sidestep.controller.internal.navigation.planner.Floors.via;

import java.util.List;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.law.model.Adaptive;
import sidestep.controller.internal.navigation.constraint.CollisionMonitor;
import sidestep.controller.internal.navigation.constraint.Plant;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.Floors;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.task.Command;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.estimate.FixSources;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.Predictor;

/** There is no law here: a test puts the robot where it likes. */
class NavigatorTest {
  private static final double PERIOD = 0.05;
  private static final Course COURSE = Floors.course(Floors.task());
  private static final NavigatorCode CODE = NavigatorCode.compile(COURSE, true);

  private final double[] pose = new double[3];
  private final double[] inForce = new double[2];
  private final StateEstimate estimate =
      COURSE
          .task()
          .robot()
          .newEstimate(Estimator.DIRECT, Predictor.NONE, false, FixSources.USUAL, state -> true);
  private final Navigator navigator =
      new Navigator(
          CODE,
          pose,
          new Plant(estimate, inForce, (command, wanted, nanos) -> true, Plant.Lag.MODELLED, 0),
          CollisionMonitor.compile(COURSE.task()).get(),
          false);
  private double seconds;
  private boolean answers = true;
  private int requests;

  private void send(Waypoint... waypoints) {
    navigator.obey(Order.of(1, new Command(List.of(waypoints)), COURSE, pose, inForce), seconds);
  }

  private void tick() {
    long nanos = Math.round(seconds * 1e9);
    estimate.update(pose, null, inForce, nanos, nanos);
    RouteRequest request = navigator.request();
    if (request != null && answers) {
      requests++;
      navigator.resume(request.plan(), seconds);
    }
    navigator.update(seconds);
    navigator.judge(1);
    seconds += PERIOD;
  }

  /** Leaves the robot where it is for a time, or until its goal ends. Returns how long that was. */
  private double stand(double longest) {
    double began = seconds;
    while (seconds - began < longest && navigator.lastGoal() == null) {
      tick();
    }
    return seconds - began;
  }

  /** Moves the robot along x at 0.25 m/s. */
  private void driveTo(double x) {
    while (pose[0] < x) {
      pose[0] = Math.min(x, pose[0] + 0.25 * PERIOD);
      tick();
    }
  }

  private boolean isSet(Setpoint flag) {
    return navigator.parameters()[flag.index()] > 0;
  }

  @Test
  void itArrivesOnlyOnceTheRobotRestsAtTheGoal() {
    send(via(1, 0, 0.1), stop(2, 0));
    driveTo(1.5);
    assertThat(navigator.reached()).isOne();
    driveTo(2);
    assertThat(navigator.lastGoal()).isNull();
    stand(1);
    assertThat(navigator.lastGoal()).isEqualTo(Outcome.ARRIVED);
    assertThat(navigator.result(Outcome.ARRIVED, null, seconds, 0).pathsPlanned()).isOne();
  }

  @Test
  void theParkingTermsComeIntoTheHorizonWithTheEndOfThePath() {
    double[] parameters = navigator.parameters();
    send(stop(3, 0));
    driveTo(1);
    assertThat(parameters[Setpoint.PARKED_SECONDS.index()]).isGreaterThan(seconds + 2.4);
    driveTo(2.7);
    assertThat(parameters[Setpoint.PARKED_SECONDS.index()]).isBetween(seconds + 1, seconds + 2);
    assertThat(parameters[Setpoint.AIM_X.index()]).isEqualTo(3);
  }

  @Test
  void aRobotThatIsHeldGetsEachRecoveryAndThenStalls() {
    send(stop(3, 0));
    assertThat(stand(60)).isBetween(4 * 4 + 8.0, 4 * 4 + 10.0);
    assertThat(navigator.lastGoal()).isEqualTo(Outcome.STALLED);
    assertThat(requests).isEqualTo(3);
  }

  @Test
  void holdUpsThatAreFarApartNeverUseUpTheRecoveries() {
    send(stop(8, 0));
    for (int holdUp = 1; holdUp <= 6; holdUp++) {
      driveTo(holdUp);
      stand(5);
      assertThat(requests).isEqualTo(holdUp);
    }
  }

  @Test
  void aStallDoesNotCarryOverIntoTheNextGoal() {
    send(stop(3, 0));
    double first = stand(60);
    send(stop(3, 1));
    assertThat(stand(60)).isCloseTo(first, within(1.0));
    assertThat(requests).isEqualTo(6);
  }

  @Test
  void aRobotThatIsFarOffItsPathBrakesUntilItHasANewOne() {
    send(stop(3, 0));
    driveTo(1);
    answers = false;
    pose[1] = 1;
    stand(20);
    assertThat(isSet(Setpoint.WAITING)).isTrue();
    assertThat(navigator.lastGoal()).isNull();
    answers = true;
    tick();
    assertThat(isSet(Setpoint.WAITING)).isFalse();
    assertThat(navigator.route().line(new Pose(0, 0, 0, 0)).get(0).y()).isEqualTo(1);
  }

  @Test
  void aRobotThatMissesAWaypointIsSentBackForIt() {
    send(via(1, 0, 0.05), stop(3, 0));
    pose[1] = 0.1;
    driveTo(1.6);
    assertThat(navigator.reached()).isZero();
    assertThat(requests).isOne();
    assertThat(navigator.route().waypoints()).hasSize(2);
  }

  @Test
  void aPauseKeepsTheGoalAndItsTimeAndGoesOnByANewPath() {
    send(stop(3, 0));
    driveTo(1);
    navigator.pause(seconds);
    stand(700);
    assertThat(navigator.isPaused()).isTrue();
    assertThat(isSet(Setpoint.WAITING)).isTrue();
    navigator.proceed(seconds);
    driveTo(3);
    stand(1);
    assertThat(requests).isOne();
    assertThat(navigator.lastGoal()).isEqualTo(Outcome.ARRIVED);
  }

  @Test
  void aCancelledGoalLeavesTheRobotAimedAtWhereItIs() {
    send(stop(3, 0));
    driveTo(1);
    navigator.obey(Order.cancel(2), seconds);
    assertThat(navigator.lastGoal()).isEqualTo(Outcome.INTERRUPTED);
    assertThat(navigator.route()).isEqualTo(Route.NONE);
    assertThat(navigator.parameters()[Setpoint.AIM_X.index()]).isEqualTo(1);
    assertThat(navigator.parameters()[Setpoint.PARKED_SECONDS.index()]).isZero();
  }

  @Test
  void theSetpointsLeaveRoomForWhatTheLawAdapts() {
    assertThat(Setpoint.values().length).isLessThanOrEqualTo(Adaptive.TERMINAL_WEIGHT);
  }
}
