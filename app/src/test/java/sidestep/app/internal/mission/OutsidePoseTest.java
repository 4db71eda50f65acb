package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.loop.Operator;
import sidestep.bridge.internal.emulation.Body;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.perception.estimate.PoseFix;

/** A camera that sees the emulator's true pose at 5 Hz, with noise, and reports it 200 ms later. */
class OutsidePoseTest {
  private static final String ROUTE = "waypoint=[{x=3,y=0},{x=3,y=2},{x=0,y=2}]";
  private static final long PERIOD_NANOS = 200_000_000;

  private static final class Camera implements Operator {
    private final Emulated run;
    private final Random random;
    private final boolean seesHeading;
    private double[] seen;
    private long seenNanos;
    private int count;

    Camera(Emulated run, long seed, boolean seesHeading) {
      this.run = run;
      this.seesHeading = seesHeading;
      random = new Random(seed);
    }

    @Override
    public boolean pose(double[] fix) {
      long now = run.robot.nanos();
      if (seen != null && now - seenNanos < PERIOD_NANOS) {
        return false;
      }
      boolean reports = seen != null;
      if (reports) {
        System.arraycopy(Arrays.copyOf(seen, fix.length), 0, fix, 0, fix.length);
        fix[PoseFix.AGE] = (now - seenNanos) / 1e9;
      }
      Body.Motion truth = run.truth();
      double blunder = ++count % 40 == 0 ? 1.5 : 0;
      seen =
          new double[] {
            0,
            truth.position().x() + 0.001 * random.nextGaussian() + blunder,
            truth.position().y() + 0.001 * random.nextGaussian(),
            seesHeading ? truth.attitude().heading() + 0.002 * random.nextGaussian() : Double.NaN,
            0.005,
            0.01
          };
      seenNanos = now;
      return reports;
    }
  }

  private static Emulated slipping() {
    return new Emulated(
        "roomba", ROUTE, "goal={x=0,y=0,heading=0}", "sim.wheel_slip=0.03", "arrival.timeout=120");
  }

  @ParameterizedTest
  @CsvSource({"1, true", "2, true", "3, true", "4, false"})
  void aSlippingRobotDocksAfterTenMetres(long seed, boolean seesHeading) {
    Emulated run = slipping();
    assertThat(run.run(new Camera(run, seed, seesHeading)).outcome()).isEqualTo(Outcome.ARRIVED);
    System.out.printf(
        "docked %.1f mm and %.2f degrees off%n", 1000 * run.metersFrom(0, 0), run.degreesFrom(0));
    assertThat(run.metersFrom(0, 0)).isLessThan(0.01);
    assertThat(run.degreesFrom(0)).isLessThan(seesHeading ? 2 : 5);
  }

  @Test
  void withoutTheCameraItEndsFarAway() {
    Emulated run = slipping();
    run.run();
    assertThat(run.metersFrom(0, 0)).isGreaterThan(0.3);
  }

  @Test
  void aSubmarineThatStartedElsewhereFindsTheTrueGoal() {
    Emulated run = new Emulated("submarine sidestep-underwater");
    Camera turned = new Camera(run, 1, true);
    // In the camera's frame the world is turned by a quarter, so the goal at y = 1 is at x = 1.
    Operator camera =
        new Operator() {
          @Override
          public boolean pose(double[] fix) {
            boolean reports = turned.pose(fix);
            double x = fix[PoseFix.X];
            fix[PoseFix.X] = -fix[PoseFix.Y];
            fix[PoseFix.Y] = x;
            fix[PoseFix.HEADING] += Math.PI / 2;
            return reports;
          }
        };
    assertThat(run.run(camera).outcome()).isEqualTo(Outcome.ARRIVED);
    assertThat(Math.hypot(run.truth().position().x() - 1, run.truth().position().y()))
        .isLessThan(0.1);
    assertThat(run.degreesFrom(-Math.PI / 2)).isLessThan(10);
  }
}
