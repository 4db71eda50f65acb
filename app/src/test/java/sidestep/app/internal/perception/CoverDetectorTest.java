package sidestep.app.internal.perception;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Transform;

/** A robot that turns on the spot, with a lidar of 12 m. Angles are in degrees. */
class CoverDetectorTest {
  private static final DoublePredicate BARE = bearing -> false;

  private double view;
  private CoverDetector detector;
  private double heading;

  private void fit(double degrees) {
    view = Math.toRadians(degrees);
    detector = new CoverDetector(new LidarMount(0, 0, view, 12));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 40, 60, 80, 120})
  void aCoverOverAThirdIsNoticedWhereverInATurnItComes(int inTheFirstTurn) {
    fit(360);
    for (int covered : new int[] {0, 0, 0, inTheFirstTurn}) {
      scan(0, direction -> 2, bearing -> bearing > 180 - covered);
      assertThat(detector.isCovered()).isFalse();
    }
    for (int i = 0; i < 3; i++) {
      scan(0, direction -> 2, bearing -> bearing > 60);
    }
    assertThat(detector.isCovered()).isTrue();
  }

  @RepeatedTest(100)
  void aCoverOverAThirdIsNoticedWhileTheRobotTurns(RepetitionInfo repetition) {
    Random random = new Random(new Random(repetition.getCurrentRepetition()).nextLong());
    double degrees = random.nextDouble(180, 360);
    fit(degrees);
    double turn = random.nextDouble(-25, 25);
    double walls = random.nextDouble(1, 10);
    double middle = degrees / 3 * random.nextDouble(-1, 1);
    for (int i = 0; i < 8; i++) {
      assertThat(scan(turn, direction -> walls, BARE)).isTrue();
    }
    for (int i = 0; i < 6; i++) {
      scan(turn, direction -> walls, bearing -> Math.abs(bearing - middle) < degrees / 6);
    }
    assertThat(detector.isCovered()).isTrue();
  }

  @RepeatedTest(100)
  void turningTowardOpenSpaceIsNoCover(RepetitionInfo repetition) {
    Random random = new Random(new Random(repetition.getCurrentRepetition()).nextLong());
    fit(random.nextDouble(180, 360));
    double turn = random.nextDouble(-40, 40);
    double wall = random.nextDouble(20, 160);
    for (int i = 0; i < 40; i++) {
      scan(turn, direction -> Math.abs(direction) < wall ? 3 : 0, BARE);
      assertThat(detector.isCovered()).isFalse();
    }
  }

  /** An RPLIDAR A1 sees nothing within 15 cm. */
  @Test
  void aThingThatComesTooNearToBeSeenIsNoCover() {
    fit(180);
    for (double range : new double[] {0.19, 0.17, 0.16, 0, 0, 0}) {
      assertThat(scan(0, direction -> Math.abs(direction) < 40 ? range : 2, BARE)).isTrue();
    }
  }

  /** Against the lidar's own turning, each scan then misses a third of the room. */
  @ParameterizedTest
  @ValueSource(ints = {-120, 120})
  void aFastSpinIsNoCover(int turn) {
    fit(360);
    for (int i = 0; i < 20; i++) {
      assertThat(scan(i < 3 ? 0 : turn, direction -> 2, BARE)).isTrue();
    }
  }

  /** The world gives the range in each direction, and 0 where there is nothing. */
  private boolean scan(double turn, DoubleUnaryOperator world, DoublePredicate covered) {
    float[] bearings = new float[360];
    float[] ranges = new float[360];
    for (int i = 0; i < 360; i++) {
      double bearing = i - 179.5;
      double direction = Math.IEEEremainder(heading + turn * i / 359 + bearing, 360);
      bearings[i] = (float) Math.toRadians(bearing);
      ranges[i] = covered.test(bearing) ? 0 : (float) world.applyAsDouble(direction);
    }
    heading += turn;
    List<Transform> smear =
        IntStream.range(0, 5).mapToObj(i -> facing(turn * (i - 4) / 4)).toList();
    Scan scan = new Scan(bearings, ranges, smear);
    return detector.accepts(
        scan, new Beams(Beams.Body.NONE, view).of(scan), facing(heading), beam -> false);
  }

  private static Transform facing(double degrees) {
    return new Transform(0, 0, Math.toRadians(degrees));
  }
}
