package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.command.Cli;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Operator;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.navigation.navigator.Order;
import sidestep.controller.internal.navigation.navigator.Outcome;

/** The braking check, judged by where the robot truly goes between its ticks. */
class BrakingTest {
  @Test
  void aMicromouseAtThreeMetresASecondGetsThroughItsMaze() {
    Cli run = Cli.run("sim --json app/src/test/resources/cases/tiny-fast-collides/case.toml");
    assertThat(run.json().get("outcome").getAsString()).isEqualTo("arrived");
    assertThat(run.number("clearance")).isPositive();
  }

  /** Nothing but braking keeps it off a row of pins, and it moves up to 7 radii in a tick. */
  @Test
  void aRobotThatMovesMoreThanItsSizeInATickDoesNotJumpThroughAFence() {
    double radius = 0.02;
    double track = 0.035;
    for (int seed = 0; seed < 4; seed++) {
      Random random = new Random(seed);
      double fence = random.nextDouble(0.8, 1.5);
      String pins =
          IntStream.rangeClosed(-3, 3)
              .mapToObj(i -> "{x=" + fence + ", y=" + 0.03 * i + ", radius=0.001}")
              .collect(Collectors.joining(",", "obstacle=[", "]"));
      Scenario scenario =
          Emulated.scenario(
              "roboclaw",
              "robot.radius=" + radius,
              "robot.track_width=" + track,
              "robot.wheel_radius=0.01",
              "robot.max_speed=" + random.nextDouble(2, 3),
              "robot.max_acceleration=" + random.nextDouble(10, 60),
              "controller.period=0.1",
              "goal={x=3, y=0}",
              "avoidance.weight=0",
              "arrival.timeout=3",
              pins);
      List<double[]> rows = new ArrayList<>();
      Mission.of(scenario)
          .simulate(new double[3], new StopLatch(), row -> rows.add(row.clone()), new TickMetrics())
          .run();

      double nearest = Double.POSITIVE_INFINITY;
      for (double[] row : rows.subList(0, rows.size() - 1)) {
        double[] at = Arrays.copyOfRange(row, Row.FIRST_STATE, Row.FIRST_STATE + 5);
        for (int i = 0; i < 1000; i++) {
          at[0] += 1e-4 * (at[3] + at[4]) / 2 * Math.cos(at[2]);
          at[1] += 1e-4 * (at[3] + at[4]) / 2 * Math.sin(at[2]);
          at[2] += 1e-4 * (at[4] - at[3]) / track;
          double pin = 0.03 * Math.max(-3, Math.min(3, Math.rint(at[1] / 0.03)));
          nearest = Math.min(nearest, Math.hypot(at[0] - fence, at[1] - pin));
        }
      }
      assertThat(nearest - radius - 0.001).as("seed " + seed).isBetween(0.0, radius);
    }
  }

  @ParameterizedTest
  @CsvSource({"0.8, 0.12", "0.2, 0.05", "0.4, 0.2"})
  void ownEquationsStopShortThoughTheDriveLimitsAcceleration(double acceleration, double lag) {
    Emulated run =
        new Emulated(
            "own-roomba",
            "cost.running=(x - 120)^2 + y^2 + 300 * heading^2",
            "arrival={when='x > 118', timeout=12}",
            "obstacle=[{x=60, y=0, radius=10}]",
            "avoidance.weight=0",
            "robot.radius=17",
            "robot.limits={speed=[-28, 28], turn=[-0.8, 0.8]}",
            "drive.max_acceleration=" + acceleration,
            "sim.wheel_lag=" + lag);
    assertThat(run.run().outcome()).isIn(Outcome.STALLED, Outcome.TIMEOUT);
    run.truePath.add(run.truth().position());
    double nearest =
        run.truePath.stream()
            .mapToDouble(at -> Math.hypot(at.x() - 0.6, at.y()))
            .min()
            .orElseThrow();
    assertThat(nearest - 0.27).isBetween(0.0, 0.03);
  }

  @Test
  void aCarThatIsCancelledInABendDoesNotWaitForItsSteering() {
    Scenario served =
        Scenario.of(
            Emulated.scenario("car", "goal={x=0, y=3}", "robot.max_steering_rate=20 deg/s")
                .settings(),
            true);
    List<double[]> rows = new ArrayList<>();
    int speed = Row.FIRST_STATE + 3;
    int[] cancelledAt = {0};
    Operator inTheBend =
        new Operator() {
          @Override
          public Order order() {
            double[] last = rows.isEmpty() ? new double[speed + 2] : rows.get(rows.size() - 1);
            if (cancelledAt[0] > 0
                || Math.abs(last[speed]) < 0.25
                || Math.abs(last[speed + 1]) < 0.4) {
              return null;
            }
            cancelledAt[0] = rows.size();
            return Order.cancel(1);
          }
        };
    Mission.of(served)
        .simulate(
            new double[3],
            new StopLatch(),
            io -> io.operatedBy(inTheBend),
            row -> rows.add(row.clone()),
            new TickMetrics())
        .runWhile(() -> rows.size() < 200);

    assertThat(cancelledAt[0]).isBetween(1, 150);
    // At 1 m/s², each tick of 50 ms takes off 0.05 m/s.
    int ticks = (int) Math.ceil(Math.abs(rows.get(cancelledAt[0] - 1)[speed]) / 0.05);
    assertThat(rows.subList(cancelledAt[0] + ticks, rows.size())).allMatch(row -> row[speed] == 0);
  }

  /** The bound on a gap has some slack, which a robot must not be able to spend tick after tick. */
  @Test
  void somethingThatMovesFarAwayDoesNotLetItCreepIntoAPost() {
    Scenario scenario =
        Emulated.scenario(
            "roboclaw",
            "robot.radius=0.085",
            "robot.track_width=0.14",
            "goal={x=0.6, y=0}",
            "avoidance.weight=0",
            "arrival.timeout=10",
            "obstacle=[{x=0.3, y=0, radius=0.01}, {x='100 + 0.3 * t', y=100, radius=1}]");
    ControlLoop loop =
        Mission.of(scenario)
            .simulate(new double[3], new StopLatch(), Recorder.NONE, new TickMetrics());
    loop.run();
    assertThat(loop.result().clearance()).isBetween(0.002, 0.01);
  }
}
