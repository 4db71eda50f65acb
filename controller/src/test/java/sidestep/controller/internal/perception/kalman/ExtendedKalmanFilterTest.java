package sidestep.controller.internal.perception.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;

class ExtendedKalmanFilterTest {
  private static final Expr X = Expr.variable("x");
  private static final Expr Z = Expr.variable("z");

  private final ExtendedKalmanFilter filter =
      new ExtendedKalmanFilter(
          Model.builder()
              .input(Expr.variable("u"), Limits.symmetric(1))
              .rate(X, Expr.variable("u"))
              .build(),
          new double[1],
          List.of(new ExtendedKalmanFilter.ProcessNoise(1, 2)),
          List.of(Z),
          List.of(new ExtendedKalmanFilter.Observation(X.minus(Z), 1)));

  @Test
  void weighsPredictionAndReadingByTheirVariances() {
    // After half a second x = 1 with a variance of 1 + 4/2, so a reading gets three quarters of the
    // say.
    filter.predict(new double[] {2}, 0.5);
    filter.correct(0, new double[] {5});
    assertThat(filter.state()[0]).isCloseTo(4, within(1e-12));
  }

  @Test
  void rejectsAnOutlierButYieldsToManyInARow() {
    assertThat(IntStream.range(0, 5).mapToObj(i -> filter.correct(0, new double[] {100})))
        .containsExactly(false, false, false, false, true);
    assertThat(filter.correct(0, new double[] {Double.NaN})).isFalse();
    assertThat(filter.state()[0]).isEqualTo(50);
  }
}
