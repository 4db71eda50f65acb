package sidestep.controller.internal.law.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.costate.Sensitivity;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.navigation.vehicle.TuningRequest;
import sidestep.controller.internal.navigation.vehicle.WeightFactors;
import sidestep.controller.internal.navigation.vehicle.differential.Differential;

class PlanLawTest {
  private static final Expr X = Expr.variable("x");
  private static final Expr U = Expr.variable("u");

  @Test
  void convergesToTheLinearQuadraticRegulator() {
    // For ẋ = u and ½∫(x² + u²) dt the optimum is u = −tanh(T)·x, at a cost of ½·tanh(T)·x².
    Model model = Model.builder().input(U, Limits.symmetric(10)).rate(X, U).build();
    Problem problem = new Problem(model, new Cost(X.squared().over(2), Expr.ZERO, List.of(1.0)));
    Law law = new PlanLaw(problem, new Timing(0.005, 1, 0.005), new double[1], 50, () -> false);
    assertThat(law.update(new double[] {2}, 0).input(0)[0])
        .isCloseTo(-2 * Math.tanh(1), within(0.01));
    assertThat(law.cost()).isCloseTo(2 * Math.tanh(1), within(1e-4));
  }

  @Test
  void leavesTheSaddleBesideTheGoalAndNeverRaisesItsCost() {
    Differential robot = new Differential(0.036, 0.235, 0.17, 0.3, 0.8, 0.3, 0.1);
    Goal origin =
        new Goal(robot.model().states().stream().collect(Collectors.toMap(x -> x, x -> Expr.ZERO)));
    Problem problem =
        new Problem(
            robot.model(),
            robot
                .tune(
                    new TuningRequest(
                        origin, robot.tolerance(), new WeightFactors(1, 1, 1), false, false))
                .cost());
    double[] beside = {0, 0.5, 0};
    Sensitivity still = new Sensitivity(problem, 2, 20, new double[2]).at(beside);
    assertThat(still.needle().mig(new double[] {0.3, -0.1})).isZero();

    Law law = new PlanLaw(problem, new Timing(0.05, 2, 0.1), new double[2], 1, () -> false);
    double cost = still.cost();
    for (int i = 0; i < 50; i++) {
      law.update(beside, 0);
      assertThat(law.cost()).isLessThanOrEqualTo(cost);
      cost = law.cost();
    }
    assertThat(cost).isLessThan(0.9 * still.cost());
  }

  @Test
  void crossesAPureBracketThatNoSingleNeedleCan() {
    List<Expr> s = Vectors.variables("x", "y", "z");
    Expr w = Expr.variable("w");
    Model model =
        Model.builder()
            .input(U, Limits.symmetric(1))
            .input(w, Limits.symmetric(1))
            .rates(s, List.of(U, w, X.times(w).minus(s.get(1).times(U))))
            .build();
    Problem problem = new Problem(model, Cost.withoutEffort(Vectors.squaredNorm(s), Expr.ZERO, 2));
    Law law = new PlanLaw(problem, new Timing(0.05, 3, 0.05), new double[2], 1, () -> false);
    double[] above = {0, 0, 1};
    law.update(above, 0);
    assertThat(law.cost()).isCloseTo(3, within(1e-12));
    IntStream.range(0, 40).forEach(tick -> law.update(above, 0));
    assertThat(law.cost()).isLessThan(2.5);
  }

  @Test
  void ticksThatAreCutShortKeepAValidPlanAndStillImproveIt() {
    Model model = Model.builder().input(U, Limits.symmetric(10)).rate(X, U).build();
    Problem problem = new Problem(model, new Cost(X.squared().over(2), Expr.ZERO, List.of(1.0)));
    Law law = new PlanLaw(problem, new Timing(0.005, 1, 0.005), new double[1], 50, () -> true);
    law.update(new double[] {2}, 0);
    assertThat(law.cost()).isBetween(2 * Math.tanh(1) + 1e-3, 2.0);
    IntStream.range(0, 50).forEach(tick -> law.update(new double[] {2}, 0));
    assertThat(law.cost()).isCloseTo(2 * Math.tanh(1), within(1e-4));
  }

  @Test
  void aStepShorterThanThePeriodGivesSeveralSegments() {
    Model model = Model.builder().input(U, Limits.symmetric(1)).rate(X, U).build();
    Problem problem = new Problem(model, new Cost(X.squared(), Expr.ZERO, List.of(1.0)));
    Schedule schedule =
        new PlanLaw(problem, new Timing(0.2, 1, 0.05), new double[1], 1, () -> false)
            .update(new double[] {0.1}, 0.4);
    assertThat(schedule.segments()).isEqualTo(4);
    assertThat(schedule.offset(3)).isCloseTo(0.15, within(1e-12));
  }
}
