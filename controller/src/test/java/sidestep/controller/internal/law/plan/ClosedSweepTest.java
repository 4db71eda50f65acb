package sidestep.controller.internal.law.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.controller.internal.law.costate.Curvature;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;

class ClosedSweepTest {
  private static final Expr X = Expr.variable("x");
  private static final Expr U = Expr.variable("u");

  private static Trajectory swept(Model model, Cost cost, int steps, double start) {
    Problem problem = Problem.closed(model, cost, Curvature.of(cost.running()));
    Trajectory path = new Trajectory(problem, steps);
    path.setGrid(0, 0, 0.01);
    ClosedSweep sweep = new ClosedSweep(problem, steps);
    double left = path.rollOut(new double[] {start});
    for (int i = 0; i < 60; i++) {
      double before = left;
      left = sweep.improve(path, left);
      assertThat(left).isLessThanOrEqualTo(before);
    }
    assertThat(sweep.isConverged()).isTrue();
    return path;
  }

  @Test
  void findsTheRegulatorOfASystemThatGrowsAMillionfoldOverTheHorizon() {
    // For ẋ = ax + u and ½∫(x² + u²) dt the optimum is u = −Px, with P = a + √(a² + 1).
    double riccati = 3 + Math.sqrt(10);
    Model model =
        Model.builder().input(U, Limits.symmetric(50)).rate(X, X.times(3).plus(U)).build();
    Trajectory path =
        swept(
            model,
            new Cost(X.squared().over(2), X.squared().times(riccati / 2), List.of(1.0)),
            500,
            1);
    assertThat(path.cost()).isCloseTo(riccati / 2, within(2e-3));
    double[] input = {0};
    path.feedback.steer(0, new double[] {1}, input);
    assertThat(input[0]).isCloseTo(-riccati, within(0.15));
    // The feedback alone brings it home from another start.
    path.rollOut(new double[] {2});
    assertThat(path.state[500][0]).isCloseTo(0, within(1e-4));
  }

  /** For ẋ = u, ẏ = v, ż = xv − yu, the slope at rest is zero, and only a loop changes z. */
  @ParameterizedTest
  @ValueSource(ints = {-1, 1})
  void onlyASecondOrderSweepLeavesASaddleAndATieGoesTheWayThatIsAsked(int sign) {
    Expr v = Expr.variable("v");
    Expr y = Expr.variable("y");
    Expr z = Expr.variable("z");
    Model model =
        Model.builder()
            .input(U, Limits.symmetric(1))
            .input(v, Limits.symmetric(1))
            .rate(X, U)
            .rate(y, v)
            .rate(z, X.times(v).minus(y.times(U)))
            .build();
    Cost cost = new Cost(z.minus(1).squared(), Expr.ZERO, List.of(0.01, 0.01));
    Problem problem =
        Problem.closed(model, cost, Curvature.of(cost.running()).withSecondOrder(X.times(sign)));
    Trajectory path = new Trajectory(problem, 20);
    path.setGrid(0, 0, 0.1);
    ClosedSweep sweep = new ClosedSweep(problem, 20);
    double atRest = path.rollOut(new double[3]);

    assertThat(sweep.improve(path, atRest)).isEqualTo(atRest);
    assertThat(sweep.improveToSecondOrder(path, atRest)).isLessThan(0.95 * atRest);
    double early = IntStream.range(0, 20).mapToDouble(k -> (20 - k) * path.middle(k)[0]).sum();
    assertThat(sign * early).isNegative();
  }

  @Test
  void aCostThatCurvesDownInTheInputSendsItToTheBetterLimit() {
    Model model = Model.builder().input(U, new Limits(-2, 1)).rate(X, U).build();
    Trajectory path =
        swept(
            model,
            Cost.withoutEffort(U.squared().negated().minus(U.over(10)), Expr.ZERO, 1),
            10,
            0);
    assertThat(path.input[0][0]).isEqualTo(-2);
  }
}
