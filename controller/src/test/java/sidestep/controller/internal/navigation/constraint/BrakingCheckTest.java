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
import sidestep.controller.internal.perception.estimate.Estimator;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.world.Obstacle;
import sidestep.controller.internal.perception.world.World;

/** The braking check alone, between a law that charges straight ahead and a post. */
class BrakingCheckTest {
  private static final double PERIOD = 0.05;
  private static final double RADIUS = 0.1;
  private static final double KEPT = 0.01;

  /** Drives for ten seconds, and returns the true gap along x at each tick. */
  private static double[] gaps(
      double speed, double acceleration, double lag, double postX, double postY) {
    Differential wheels = new Differential(0.03, 0.15, RADIUS, speed, acceleration, speed, lag);
    Robot robot =
        new Robot(wheels, wheels.model(), Parametric.of(wheels.model()), 1, String::valueOf);
    Obstacle post = new Obstacle(Vectors.constants(postX, postY), 0.001);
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
            World.of(List.of(post), Optional.empty()),
            Optional.empty(),
            Optional.empty(),
            List.of());
    Supplier<Formula> brake =
        Formula.compile(robot.model().states(), robot.model().inputs(), wheels.brake());
    StateEstimate estimate = robot.newEstimate(Estimator.DIRECT, false, state -> true);
    double[] inForce = new double[2];
    Plant.SlewLimit slew =
        (command, wanted, nanos) -> {
          double most = acceleration * nanos / 1e9;
          boolean reached = Math.abs(wanted[0] - command[0]) <= most;
          Arrays.fill(
              command,
              reached ? wanted[0] : command[0] + Math.copySign(most, wanted[0] - command[0]));
          return reached;
        };
    Law braking =
        new Braking(
            new Charge(speed),
            Braking.Code.compile(task, KEPT, brake, new Timing(PERIOD, 1, PERIOD)),
            new Plant(estimate, inForce, slew, Plant.Lag.LEARNT, 0),
            new double[Parameter.PLACES],
            (seconds, state) -> Assertions.fail("a gap is not a number"));
    double[] gaps = new double[200];
    double x = 0;
    double trueSpeed = 0;
    for (int tick = 0; tick < gaps.length; tick++) {
      long nanos = tick * 50_000_000L;
      estimate.update(new double[] {x, 0, 0}, null, inForce, nanos, nanos);
      slew.move(inForce, braking.update(estimate.predicted(), nanos / 1e9).input(0), 50_000_000);
      double next = inForce[0] + (trueSpeed - inForce[0]) * Math.exp(-PERIOD / lag);
      x += inForce[0] * PERIOD - lag * (next - trueSpeed);
      trueSpeed = next;
      gaps[tick] = postX - x - RADIUS - 0.001;
    }
    return gaps;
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
