package sidestep.controller.internal.navigation.navigator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class ProgressCheckerTest {
  private static final double STRIDE = 0.25;

  /** The seconds without progress after ten seconds of a cost and a distance. */
  private static double stuck(
      ProgressChecker detector,
      double from,
      DoubleUnaryOperator cost,
      DoubleUnaryOperator distance) {
    double stuck = 0;
    for (int tick = 0; tick <= 200; tick++) {
      double t = tick * 0.05;
      stuck = detector.update(from + t, cost.applyAsDouble(t), distance.applyAsDouble(t));
    }
    return stuck;
  }

  @Test
  void standingAndDitheringAreNoProgress() {
    assertThat(stuck(new ProgressChecker(STRIDE, false), 0, t -> 5, t -> 1)).isGreaterThan(9.8);
    assertThat(
            stuck(
                new ProgressChecker(STRIDE, false),
                0,
                t -> 5 + Math.sin(9 * t),
                t -> 1 + 0.1 * Math.sin(9 * t)))
        .isGreaterThan(8);
  }

  @Test
  void aFallingCostIsProgressThoughTheDistanceGrows() {
    assertThat(stuck(new ProgressChecker(STRIDE, false), 0, t -> 20 - t, t -> 1 + t))
        .isLessThan(0.5);
  }

  @Test
  void aStrideIsProgressHoweverLongTheWay() {
    assertThat(stuck(new ProgressChecker(STRIDE, false), 0, t -> 5, t -> 1000 - 0.5 * t))
        .isLessThan(0.6);
  }

  @Test
  void onlyALawThatRoamsMayGoTheWrongWay() {
    assertThat(stuck(new ProgressChecker(STRIDE, true), 0, Math::exp, t -> 1 + t)).isLessThan(0.2);
    assertThat(stuck(new ProgressChecker(STRIDE, false), 0, Math::exp, t -> 1 + t))
        .isGreaterThan(9.8);
  }

  @Test
  void aNewGoalDoesNotInheritTheOldOnesCost() {
    ProgressChecker detector = new ProgressChecker(STRIDE, false);
    stuck(detector, 0, t -> 0, t -> 0);
    detector.restart(10);
    assertThat(stuck(detector, 10, t -> t < 0.08 ? 0 : 20 - t, t -> 1)).isLessThan(0.5);
  }

  @Test
  void beingSetBackIsExcusedOnlyAfterAGain() {
    ProgressChecker detector = new ProgressChecker(STRIDE, false);
    stuck(detector, 0, t -> 5, t -> 1);
    detector.setBack(10);
    assertThat(stuck(detector, 10, t -> 5, t -> 1)).isLessThan(10.1);
    detector.setBack(20);
    assertThat(stuck(detector, 20, t -> 5, t -> 1)).isGreaterThan(19);
  }
}
