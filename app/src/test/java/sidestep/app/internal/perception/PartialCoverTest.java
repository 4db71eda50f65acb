package sidestep.app.internal.perception;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.controller.internal.scan.Beams;
import sidestep.controller.internal.scan.Scan;
import sidestep.controller.internal.scan.Transform;

class PartialCoverTest {
  private static final Transform STILL = new Transform(0, 0, 0);

  private final CoverDetector detector = new CoverDetector(new LidarMount(0, 0, 2 * Math.PI, 12));

  @ParameterizedTest
  @ValueSource(ints = {0, 40, 60, 80, 120})
  void aCoverOverAThirdIsNoticedWhereverInATurnItComes(int degreesInTheFirstTurn) {
    for (int degrees : new int[] {0, 0, 0, degreesInTheFirstTurn}) {
      turn(degrees);
      assertThat(detector.isCovered()).isFalse();
    }
    for (int i = 0; i < 3; i++) {
      turn(120);
    }
    assertThat(detector.isCovered()).isTrue();
  }

  /** A round room, with no returns from the last so many degrees of the turn. */
  private void turn(int degreesCovered) {
    float[] bearings = new float[360];
    float[] ranges = new float[360];
    for (int i = 0; i < 360; i++) {
      bearings[i] = (float) Math.toRadians(i - 179.5);
      ranges[i] = i < 360 - degreesCovered ? 2 : 0;
    }
    Scan scan = new Scan(bearings, ranges, List.of(STILL));
    detector.accepts(scan, new Beams(Beams.Body.NONE, 2 * Math.PI).of(scan), STILL);
  }
}
