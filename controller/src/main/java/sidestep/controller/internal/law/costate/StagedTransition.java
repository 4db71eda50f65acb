package sidestep.controller.internal.law.costate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Model;

/**
 * A {@link StepTransition} for a large model: the Jacobian of its rates at each stage, and loops.
 */
final class StagedTransition implements StepTransition {
  private static final double[] REACH = unboxed(RungeKutta.REACH);
  private static final double[] TO_END = unboxed(RungeKutta.TO_END);
  private static final double[] TO_MIDDLE = unboxed(RungeKutta.TO_MIDDLE);

  private final int states;
  private final int size;
  private final SparseMatrix rates;

  /** ∂kₛ/∂z for each stage's rates kₛ. */
  private final double[][][] stageSlopes;

  /** ∂x(h)/∂z. */
  private final double[][] transition;

  private final double[][] product;
  private final RowSum sum;
  private final double[] stage;

  private StagedTransition(Model model, SparseMatrix rates) {
    this.rates = rates;
    states = model.states().size();
    size = states + model.inputs().size();
    stageSlopes = new double[REACH.length][states][size];
    transition = new double[states][size];
    product = new double[size][size];
    sum = new RowSum(size);
    stage = new double[states];
  }

  static Function<double[], StepTransition> compile(Model model) {
    Calculus calculus = new Calculus();
    List<Expr> z = Vectors.concat(model.states(), model.inputs());
    var rates =
        SparseMatrix.compile(
            model.states(),
            model.inputs(),
            model.rates().stream().map(f -> calculus.gradient(f, z)).toList(),
            model.rates());
    return parameters -> new StagedTransition(model, rates.apply(parameters));
  }

  @Override
  public void retreat(
      double[] state, double[] input, double h, double[] slopes, double[] rho, double[][] omega) {
    differentiateStep(state, input, h);
    sum.into(rho);
    for (int s = 0; s < REACH.length; s++) {
      for (int i = 0; i < states; i++) {
        sum.add(h * (TO_END[s] * slopes[i] + TO_MIDDLE[s] * slopes[states + i]), stageSlopes[s][i]);
      }
    }
    sum.finish();
    retreatOmega(omega);
  }

  /** kₛ = f(x + c·h·kₛ₋₁, u), so ∂kₛ/∂z = Df + c·h·Dₓf·∂kₛ₋₁/∂z. */
  private void differentiateStep(double[] state, double[] input, double h) {
    System.arraycopy(state, 0, stage, 0, states);
    for (int s = 0; s < REACH.length; s++) {
      double[] values = rates.at(0, stage, input);
      double[][] slopes = stageSlopes[s];
      for (double[] row : slopes) {
        Arrays.fill(row, 0);
      }
      for (int entry = 0; entry < rates.entries(); entry++) {
        int column = rates.column[entry];
        double[] row = slopes[rates.row[entry]];
        if (entry == 0 || rates.row[entry] != rates.row[entry - 1]) {
          sum.into(row);
        }
        row[column] += values[entry];
        if (s > 0 && column < states) {
          sum.add(REACH[s] * h * values[entry], stageSlopes[s - 1][column]);
        }
      }
      sum.finish();
      for (int i = 0; s + 1 < REACH.length && i < states; i++) {
        stage[i] = state[i] + REACH[s + 1] * h * values[rates.entries() + i];
      }
    }
    for (int i = 0; i < states; i++) {
      Arrays.fill(transition[i], 0);
      transition[i][i] = 1;
      sum.into(transition[i]);
      for (int s = 0; s < REACH.length; s++) {
        sum.add(h * TO_END[s], stageSlopes[s][i]);
      }
    }
    sum.finish();
  }

  /** Ω ← ZᵀΩZ, where Z is the transition with the inputs' own rows of the identity below it. */
  private void retreatOmega(double[][] omega) {
    for (int i = 0; i < size; i++) {
      Arrays.fill(product[i], 0, states, 0);
      System.arraycopy(omega[i], states, product[i], states, size - states);
      sum.into(product[i]);
      for (int r = 0; r < states; r++) {
        sum.add(omega[i][r], transition[r]);
      }
    }
    for (int i = 0; i < size; i++) {
      sum.into(omega[i]);
      if (i < states) {
        Arrays.fill(omega[i], 0);
      } else {
        System.arraycopy(product[i], 0, omega[i], 0, size);
      }
      for (int r = 0; r < states; r++) {
        sum.add(transition[r][i], product[r]);
      }
    }
    sum.finish();
    // Rounding would make an unstable system's Ω more lopsided at every step.
    for (int i = 1; i < size; i++) {
      for (int j = 0; j < i; j++) {
        omega[i][j] = omega[j][i];
      }
    }
  }

  private static double[] unboxed(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
