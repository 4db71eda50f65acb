package sidestep.controller.internal.perception.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.controller.internal.perception.world.Transform;

class PoseGraphTest {
  private static final int SIDE = 20;
  private static final DMatrixRMaj ERRORS = CommonOps_DDRM.diag(1e-4, 1e-4, 1e-5);

  private final PoseGraph graph = new PoseGraph();
  private final List<Transform> truth = new ArrayList<>(List.of(Transform.IDENTITY));

  /** Drives round a square of 20 m, a metre a node, with the errors that its edges state. */
  private void driveRound(long seed) {
    Random random = new Random(seed);
    graph.add(new Keyframe(Transform.IDENTITY, new float[2]));
    for (int node = 1; node <= 4 * SIDE; node++) {
      Transform step = new Transform(1, 0, node % SIDE == 0 ? Math.PI / 2 : 0);
      Transform seen =
          step.then(
              0.01 * random.nextGaussian(),
              0.01 * random.nextGaussian(),
              0.003 * random.nextGaussian());
      truth.add(truth.get(node - 1).then(step));
      graph.add(new Keyframe(graph.pose(node - 1).then(seen), new float[2]));
      graph.add(new Edge(node - 1, node, seen, ERRORS, true));
    }
  }

  private double error(int node) {
    return graph.pose(node).distance(truth.get(node));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aTrueClosureBringsTheEndsTogetherAndTheFirstNodeStays(long seed) {
    driveRound(seed);
    double doubt = graph.doubts(4 * SIDE)[0];
    assertThat(error(4 * SIDE)).isBetween(0.05, 3 * doubt);
    assertThat(graph.close(List.of(new Edge(0, 4 * SIDE, Transform.IDENTITY, ERRORS, false))))
        .isTrue();
    assertThat(error(4 * SIDE)).isLessThan(0.005);
    assertThat(error(0)).isLessThan(1e-6);
    assertThat(graph.doubts(4 * SIDE)[0]).isLessThan(0.02);
  }

  @Test
  void aClosureThatTheWayRoundRulesOutMovesNothing() {
    driveRound(1);
    Transform end = graph.pose(4 * SIDE);
    assertThat(graph.close(List.of(new Edge(4, 4 * SIDE, Transform.IDENTITY, ERRORS, false))))
        .isFalse();
    assertThat(graph.pose(4 * SIDE)).isEqualTo(end);
  }

  @Test
  void aFalseEdgeThatGotInGivesWayToTheTrueOnes() {
    driveRound(2);
    graph.add(
        new Edge(
            SIDE, 3 * SIDE, truth.get(SIDE).to(truth.get(3 * SIDE)).then(3, 0, 0), ERRORS, false));
    assertThat(graph.close(List.of(new Edge(0, 4 * SIDE, Transform.IDENTITY, ERRORS, false))))
        .isTrue();
    assertThat(error(3 * SIDE)).isLessThan(0.5);
    assertThat(graph.joins(SIDE, 3 * SIDE)).isFalse();
  }
}
