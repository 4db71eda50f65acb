package sidestep.controller.internal.navigation.constraint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.kernel.Parameter;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Parametric;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.task.Driving;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.navigation.vehicle.differential.Differential;
import sidestep.controller.internal.perception.costmap.LiveMap;
import sidestep.controller.internal.perception.estimate.FixSources;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.world.Mover;
import sidestep.controller.internal.perception.world.Obstacle;
import sidestep.controller.internal.perception.world.World;

/** The braking check alone, between a law that charges straight ahead and a post or walkers. */
class BrakingCheckTest {
  private static final double PERIOD = 0.05;
  private static final double RADIUS = 0.1;
  private static final double KEPT = 0.01;

  /** Drives for ten seconds, and returns the true gap along x at each tick. */
  private static double[] gaps(
      double speed, double acceleration, double lag, double postX, double postY) {
    Obstacle post = new Obstacle(Vectors.constants(postX, postY), 0.001);
    return Arrays.stream(places(speed, acceleration, lag, List.of(post), List.of()))
        .map(x -> postX - x - RADIUS - 0.001)
        .toArray();
  }

  /** The true x after each tick of ten seconds, under the check for posts or else for walkers. */
  private static double[] places(
      double speed, double acceleration, double lag, List<Obstacle> posts, List<Mover> walkers) {
    Differential wheels = new Differential(0.03, 0.15, RADIUS, speed, acceleration, speed, lag);
    Robot robot =
        new Robot(wheels, wheels.model(), Parametric.of(wheels.model()), 1, String::valueOf);
    LiveMap live = LiveMap.open(0, 0, robot.footprint(), speed, acceleration);
    Task task =
        new Task(
            robot,
            new Goal(Map.of()),
            wheels.tolerance(),
            Optional.empty(),
            0,
            10,
            true,
            0,
            List.of(),
            Driving.DEFAULT,
            World.of(posts, Optional.empty()),
            Optional.empty(),
            Optional.of(live).filter(unused -> posts.isEmpty()),
            List.of());
    Supplier<Formula> brake =
        Formula.compile(robot.model().states(), robot.model().inputs(), wheels.brake());
    StateEstimate estimate =
        robot.newEstimate(Estimator.DIRECT, false, FixSources.USUAL, state -> true);
    double[] inForce = new double[2];
    Plant.SlewLimit slew = slewLimit(acceleration);
    Timing timing = new Timing(PERIOD, 1, PERIOD);
    double[] parameters = new double[Parameter.PLACES];
    Law braking =
        new Braking(
            new Charge(speed),
            posts.isEmpty()
                ? Braking.Code.ofTracks(task, KEPT, brake, timing)
                : Braking.Code.compile(task, KEPT, brake, timing),
            new Plant(estimate, inForce, slew, Plant.Lag.LEARNT, 0),
            parameters,
            (seconds, state) -> Assertions.fail("a gap is not a number"));
    double[] places = new double[200];
    double x = 0;
    double trueSpeed = 0;
    for (int tick = 0; tick < places.length; tick++) {
      long nanos = tick * 50_000_000L;
      double now = nanos / 1e9;
      live.movers()
          .of(parameters)
          .set(
              walkers.stream()
                  .map(
                      each ->
                          new Mover(
                              now,
                              each.xAt(now),
                              each.yAt(now),
                              each.velocityX(),
                              each.velocityY(),
                              each.radius()))
                  .toList());
      estimate.update(new double[] {x, 0, 0}, null, inForce, nanos, nanos);
      slew.move(inForce, braking.update(estimate.predicted(), now).input(0), 50_000_000);
      double next = inForce[0] + (trueSpeed - inForce[0]) * Math.exp(-PERIOD / lag);
      x += inForce[0] * PERIOD - lag * (next - trueSpeed);
      trueSpeed = next;
      places[tick] = x;
    }
    return places;
  }

  private static Plant.SlewLimit slewLimit(double acceleration) {
    return (command, wanted, nanos) -> {
      double most = acceleration * nanos / 1e9;
      boolean reached = Math.abs(wanted[0] - command[0]) <= most;
      Arrays.fill(
          command, reached ? wanted[0] : command[0] + Math.copySign(most, wanted[0] - command[0]));
      return reached;
    };
  }

  @Test
  void anyRobotComesCloseAndStopsShort() {
    SplittableRandom random = new SplittableRandom(1);
    for (int robot = 0; robot < 30; robot++) {
      double speed = random.nextDouble(0.3, 6);
      double lag = random.nextBoolean() ? 0 : random.nextDouble(0.04, 0.3);
      double[] gaps =
          gaps(speed, speed / random.nextDouble(0.1, 2), lag, random.nextDouble(0.3, 2), 0);
      assertThat(Arrays.stream(gaps).min().orElseThrow())
          .as("robot " + robot)
          .isBetween(0.9 * KEPT, 2 * KEPT);
    }
  }

  @Test
  void aPostBesideTheWayDoesNotSlowIt() {
    double[] gaps = gaps(1, 2, 0, 1, RADIUS + 3 * KEPT);
    // Ten ticks of speeding up by 0.1 m/s lose 0.225 m against full speed.
    assertThat(gaps[0] + 0.005 - gaps[199]).isCloseTo(10 - 0.225, within(1e-9));
  }

  @Test
  void aRobotThatIsTooNearAlreadyComesNoNearer() {
    assertThat(Arrays.stream(gaps(1, 2, 0, RADIUS + 0.005, 0)).min().orElseThrow())
        .isCloseTo(0.004, within(1e-9));
  }

  /** The walker comes from 4 m ahead at 1 m/s, and may be a little to one side. */
  @ParameterizedTest
  @CsvSource({"0, 0", "0.25, 0", "0, 0.1"})
  void itStandsByTheTimeThatAWalkerReachesIt(double aside, double lag) {
    double[] x = places(1, 1, lag, List.of(), List.of(new Mover(0, 4, aside, -1, 0, 0.2)));
    int tick = 0;
    while (Math.hypot(4 - (tick + 1) * PERIOD - x[tick], aside) > RADIUS + 0.2) {
      tick++;
    }
    assertThat(x[tick]).isGreaterThan(1);
    assertThat((x[tick] - x[tick - 1]) / PERIOD).isLessThan(0.05);
  }

  @Test
  void aWalkerWhoCatchesUpDoesNotSlowIt() {
    Mover farOff = new Mover(0, 0, 5, 1, 0, 0.2);
    double[] x = places(1, 2, 0, List.of(), List.of(farOff, new Mover(0, -1.2, 0, 1.1, 0, 0.2)));
    // Ten ticks of speeding up lose 0.225 m. After 6 s the walker is 7.5 cm behind its back.
    assertThat(x[119]).isCloseTo(6 - 0.225, within(1e-9));
  }

  @Test
  void itDoesNotFleeOneWalkerIntoAnother() {
    Mover behind = new Mover(0, -0.4, 0, 0.05, 0, 0.2);
    Mover ahead = new Mover(0, 0.6, 0, 0, 0, 0.2);
    double[] x = places(1, 2, 0, List.of(), List.of(behind, ahead));
    assertThat(x[199]).isBetween(0.1, 0.6 - 0.2 - RADIUS);
  }

  private record Charge(double speed) implements Law {
    @Override
    public Schedule update(double[] state, double seconds) {
      Schedule schedule = new Schedule(1, 2);
      schedule.add(0, new double[] {speed, speed});
      return schedule;
    }

    @Override
    public double cost() {
      return 0;
    }

    @Override
    public Trajectory expected() {
      throw new UnsupportedOperationException();
    }
  }
}
