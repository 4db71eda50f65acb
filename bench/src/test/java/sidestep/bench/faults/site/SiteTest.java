package sidestep.bench.faults.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.controller.internal.perception.world.Transform;

/** The judge's own geometry. */
class SiteTest {
  private static final Clutter.Box WALL = new Clutter.Box(2, -1, 2, 1);

  @Test
  void aRayMeetsTheNearSideOfAThingAhead() {
    assertThat(Clutter.of(WALL).range(new Transform(1, -0.5, Math.PI / 4)))
        .isCloseTo(Math.sqrt(2), within(1e-12));
    assertThat(Clutter.of(WALL).range(new Transform(1, 0.5, Math.PI / 4))).isInfinite();
    Clutter disc = Clutter.of(new Clutter.Disc(3, 0.3, 0.5));
    assertThat(disc.range(new Transform(0, 0, 0))).isCloseTo(2.6, within(1e-12));
    assertThat(disc.range(new Transform(0, 0, Math.PI))).isInfinite();
  }

  @Test
  void aLongRobotOverlapsAWallWhenAPointOfTheWallIsInsideIt() {
    Outline robot = new Outline(0.2, 0.6, 0.25, 0);
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      Transform at =
          new Transform(random.nextDouble(1, 3), random.nextDouble(-2, 2), random.nextDouble(7));
      double nearest = Double.POSITIVE_INFINITY;
      for (int millimeters = -1000; millimeters <= 1000; millimeters++) {
        Transform point = at.to(new Transform(2, millimeters / 1000.0, 0));
        nearest = Math.min(nearest, robot.gapTo(point.x(), point.y()));
      }
      double gap = Clutter.of(WALL).gap(robot, at);
      assertThat(gap).isLessThanOrEqualTo(nearest + 1e-12);
      assertThat(nearest < 0.001).isEqualTo(gap < 0.001);
    }
  }

  /** It goes a metre at a speed, with a view of the half ahead, and brakes at 1 m/s². */
  @ParameterizedTest
  @CsvSource({"1, false", "-1, true", "2, true"})
  void aRobotOutrunsItsSightBackwardOrTooFastForAWall(double speed, boolean outran) {
    SightMonitor monitor =
        new SightMonitor(
            new Site(Clutter.of(WALL)), Outline.round(0.2), new LidarMount(0, 0, Math.PI, 12), 1);
    for (int millis = 0; Math.abs(speed) * millis <= 1000; millis++) {
      monitor.look(new Transform(speed * millis / 1000, 0, 0), millis * 1_000_000L);
    }
    assertThat(monitor.outranItsSight()).isEqualTo(outran);
  }
}
