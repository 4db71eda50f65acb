package sidestep.controller.internal.law.costate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Model;

class CostateStepTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void theFusedStepGivesTheSameBitsAsItsStages(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    RandomSystem system = new RandomSystem(random);
    Problem problem = system.problem();
    Model model = problem.model();
    Trajectory path = new Trajectory(problem, 1);
    path.setGrid(0.3, 0.3, 0.07);
    path.fillInputs(random.doubles(system.inputs, -1, 1).toArray());
    path.rollOut(random.doubles(system.states, -1, 1).toArray());
    CostateEquations equations = new CostateEquations(model, problem.cost(), true);
    List<Expr> costates = equations.costates();
    List<Expr> rates = equations.backwardRates();
    double[] from = random.doubles(costates.size() + system.inputs, -1, 1).toArray();
    double[] fused = new double[costates.size()];
    double[] staged = new double[costates.size()];

    CostateStep.Fused.compile(model, costates, rates)
        .apply(problem.parameters())
        .retreat(path, 0, from, fused);
    CostateStep.Staged.compile(model, costates, rates)
        .apply(problem.parameters())
        .retreat(path, 0, from, staged);

    assertThat(fused).containsExactly(staged).isNotEqualTo(Arrays.copyOf(from, fused.length));
  }
}
