package sidestep.controller.internal.navigation.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AnalyticExpansionTest {
  @Test
  void everyShotEndsAtItsPoseAndOneOfThemIsAllForward() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      Pose from =
          new Pose(random.nextGaussian(), random.nextGaussian(), 0, random.nextDouble(-9, 9));
      Pose to = new Pose(random.nextGaussian(), random.nextGaussian(), 0, random.nextDouble(-9, 9));
      List<Move[]> shots = AnalyticExpansion.onArcs(from, to, random.nextDouble(0.1, 2));
      assertThat(shots).anyMatch(shot -> Stream.of(shot).allMatch(move -> move.forward() >= 0));
      shots.addAll(AnalyticExpansion.onTheSpot(from, to));
      for (Move[] shot : shots) {
        Pose end = shot[2].from(shot[1].from(shot[0].from(from)));
        assertThat(end.distance(to) + Math.abs(end.turn(to))).isLessThan(1e-7);
      }
    }
  }
}
