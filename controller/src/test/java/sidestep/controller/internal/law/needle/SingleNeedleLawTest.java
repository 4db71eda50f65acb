package sidestep.controller.internal.law.needle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.costate.Sensitivity;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.law.plan.Timing;

class SingleNeedleLawTest {
  private static final Expr X = Expr.variable("x");
  private static final Expr Y = Expr.variable("y");
  private static final Expr U = Expr.variable("u");
  private static final Expr W = Expr.variable("w");

  /** ẋ = u + w and ẏ = w with m = ½(x² + y²), so that ρ = x(T) and Ω = I in closed form. */
  private static final Model PLANE =
      Model.builder()
          .input(U, Limits.symmetric(100))
          .input(W, Limits.symmetric(100))
          .rate(X, U.plus(W))
          .rate(Y, W)
          .build();

  private static final Problem PROBLEM =
      new Problem(PLANE, Cost.withoutEffort(Expr.ZERO, X.squared().plus(Y.squared()).over(2), 2));
  private static final double[] V = {0.5, -1};
  private static final double[] WEIGHTS = {2, 3};
  private static final SimpleMatrix H = new SimpleMatrix(new double[][] {{1, 1}, {0, 1}});
  private static final SimpleMatrix END =
      new SimpleMatrix(new double[] {1, 2}).plus(H.mult(new SimpleMatrix(V)));
  private static final SimpleMatrix C = H.transpose().mult(END);

  private static double[] chosenBy(Action action) {
    Sensitivity at = new Sensitivity(PROBLEM, 1, 4, V).at(new double[] {1, 2});
    double[] u = new double[2];
    action.choose(at.needle(), at.cost(), V, u);
    return u;
  }

  @Test
  void theFirstOrderActionIsThePapersFormula() {
    SimpleMatrix lambda = C.mult(C.transpose());
    double alpha = -5 * END.dot(END) / 2;
    SimpleMatrix expected =
        lambda
            .plus(SimpleMatrix.diag(WEIGHTS))
            .solve(lambda.mult(new SimpleMatrix(V)).plus(C.scale(alpha)));
    assertThat(chosenBy(new FirstOrderAction(WEIGHTS, -5)))
        .containsExactly(expected.getDDRM().data, within(1e-12));
  }

  @Test
  void theSecondOrderActionIsThePapersFormula() {
    SimpleMatrix halfGamma = H.transpose().mult(H).scale(0.3 * 0.3);
    SimpleMatrix expected =
        halfGamma
            .plus(SimpleMatrix.diag(WEIGHTS))
            .solve(halfGamma.mult(new SimpleMatrix(V)).minus(C.scale(0.3)));
    assertThat(chosenBy(new SecondOrderAction(PLANE, WEIGHTS, 0.3)))
        .containsExactly(expected.getDDRM().data, within(1e-12));
  }

  @Test
  void theLineSearchHalvesUntilTheCostFallsAndThenReturnsToTheDefault() {
    // From x = 1, u = −20 for 0.25 s or 0.125 s overshoots to −4 or −1.5; 0.0625 s leaves −0.25.
    Law law =
        new SingleNeedleLaw(
            PROBLEM, new Timing(0.25, 1, 0.5), new double[2], (needle, cost, v, u) -> u[0] = -20);
    Schedule schedule = law.update(new double[] {1, 0}, 3);
    assertThat(schedule.segments()).isEqualTo(2);
    assertThat(schedule.input(0)).containsExactly(-20, 0);
    assertThat(schedule.offset(1)).isEqualTo(0.0625);
    assertThat(schedule.input(1)).containsExactly(0, 0);
    assertThat(law.cost()).isCloseTo(0.25 * 0.25 / 2, within(1e-12));
  }

  @Test
  void theNeedleWaitsForTheMostNegativeGradient() {
    // With l = (t − 0.15)·x, ρ(τ) = ∫(t − 0.15) dt from τ is greatest at τ = 0.15.
    Problem timed =
        new Problem(PLANE, Cost.withoutEffort(Expr.TIME.minus(0.15).times(X), Expr.ZERO, 2));
    Schedule schedule =
        new SingleNeedleLaw(
                timed, new Timing(0.25, 1, 0.05), new double[2], (needle, cost, v, u) -> u[0] = -1)
            .update(new double[2], 0);
    assertThat(schedule.input(0)).containsExactly(0, 0);
    assertThat(schedule.offset(1)).isCloseTo(0.15, within(1e-12));
    assertThat(schedule.input(1)).containsExactly(-1, 0);
  }

  @Test
  void saturationKeepsTheDirectionFromTheDefault() {
    double[] u = {5, -2, -3};
    SingleNeedleLaw.saturate(
        u, new double[] {1, 0, 0}, new double[] {-2, -2, 0}, new double[] {2, 2, 2});
    assertThat(u).containsExactly(2, -0.5, 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 7})
  void eigenvectorsRebuildTheirMatrix(int size) {
    Random random = new Random(size);
    SymmetricEigen eigen = new SymmetricEigen(size);
    for (int trial = 0; trial < 200; trial++) {
      SimpleMatrix half =
          new SimpleMatrix(
              size, size, true, random.ints(size * size, -2, 3).asDoubleStream().toArray());
      double[] matrix = half.plus(half.transpose()).getDDRM().data;
      eigen.decompose(matrix);
      double[] rebuilt =
          IntStream.range(0, size * size)
              .mapToDouble(
                  k ->
                      IntStream.range(0, size)
                          .mapToDouble(
                              e ->
                                  eigen.vector(e, k / size)
                                      * eigen.value(e)
                                      * eigen.vector(e, k % size))
                          .sum())
              .toArray();
      assertThat(rebuilt).containsExactly(matrix, within(1e-12));
    }
  }
}
