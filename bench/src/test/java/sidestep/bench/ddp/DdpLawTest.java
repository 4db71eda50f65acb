package sidestep.bench.ddp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.Timing;

class DdpLawTest {
  @ParameterizedTest
  @CsvSource({"false, 10", "true, 10", "false, 0.5", "true, 0.5"})
  void solvesTheLinearQuadraticProblemWithinItsLimits(boolean curved, double limit) {
    // For ẋ = u and ½∫(x² + u²) dt the free optimum is u = −tanh(T)·x.
    Expr x = Expr.variable("x");
    Expr u = Expr.variable("u");
    Model model = Model.builder().input(u, Limits.symmetric(limit)).rate(x, u).build();
    Linearisation derivatives =
        new Linearisation(model, new Cost(x.squared().over(2), Expr.ZERO, List.of(1.0)), curved);
    Law law =
        new DdpLaw(derivatives, new Timing(0.005, 1, 0.005), new DdpLaw.Settings(10, 1e-9, 0.1));
    assertThat(law.update(new double[] {2}, 0).input(0)[0])
        .isCloseTo(Math.max(-limit, -2 * Math.tanh(1)), within(0.01));
  }
}
