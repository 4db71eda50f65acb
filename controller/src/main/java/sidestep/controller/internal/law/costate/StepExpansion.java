package sidestep.controller.internal.law.costate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Model;

/**
 * Takes ρ and Ω back across one interval of a plan, with the inputs added to the state: z = (x, u).
 * The input blocks of the result are the gradient g, the curvature H and the cross term G of a
 * needle that fills the interval.
 *
 * <p>The gradient is exactly that of the plan's RK4 step and Simpson's rule, so sweeps converge on
 * the true minimum. Ω leaves out Σ ρᵢ D²fⁱ, and so cannot lose its sign to rounding on an unstable
 * system. One thread; allocates nothing once built.
 */
public final class StepExpansion {
  // For each RK4 stage: how far the one before moves its state, and its share of the end state and
  // of the middle one.
  private static final double[] REACH = {0, 0.5, 0.5, 1};
  private static final double[] TO_END = {1.0 / 6, 2.0 / 6, 2.0 / 6, 1.0 / 6};
  private static final double[] TO_MIDDLE = {5.0 / 24, 4.0 / 24, 4.0 / 24, -1.0 / 24};

  /** ρ and Ω over z. Before {@link #retreat}, only their state blocks are read. */
  public final double[] rho;

  public final double[][] omega;

  private final int states;
  private final int size;
  private final SparseMatrix rates;
  private final SparseMatrix running;
  private final SparseMatrix terminal;

  /** ∂kₛ/∂z for each stage's rates kₛ. */
  private final double[][][] stageSlopes;

  /** ∂x(h)/∂z. */
  private final double[][] transition;

  private final double[][] product;
  private final RowSum sum;
  private final double[] stage;
  private final double[] atEnd;
  private final double[] atMiddle;
  private final double[] meanCurvature;

  /** Compiles once. The function makes an instance that reads a run's parameters. */
  static Function<double[], StepExpansion> compile(Model model, Cost cost, Curvature curvature) {
    Calculus calculus = new Calculus();
    List<Expr> z = Vectors.concat(model.states(), model.inputs());
    Expr effort = cost.effortRate(model.inputs());
    var rates =
        SparseMatrix.compile(
            model,
            model.rates().stream().map(f -> calculus.gradient(f, z)).toList(),
            model.rates());
    var running =
        SparseMatrix.compile(
            model,
            curvature.plus(effort).hessian(calculus, z),
            calculus.gradient(cost.running().plus(effort), z));
    var terminal =
        SparseMatrix.compile(
            model,
            Curvature.of(cost.terminal()).hessian(calculus, z),
            calculus.gradient(cost.terminal(), z));
    return parameters ->
        new StepExpansion(
            model, rates.apply(parameters), running.apply(parameters), terminal.apply(parameters));
  }

  private StepExpansion(
      Model model, SparseMatrix rates, SparseMatrix running, SparseMatrix terminal) {
    this.rates = rates;
    this.running = running;
    this.terminal = terminal;
    states = model.states().size();
    size = states + model.inputs().size();
    rho = new double[size];
    omega = new double[size][size];
    stageSlopes = new double[REACH.length][states][size];
    transition = new double[states][size];
    product = new double[size][size];
    sum = new RowSum(size);
    stage = new double[states];
    atEnd = new double[states];
    atMiddle = new double[states];
    meanCurvature = new double[running.entries()];
  }

  /** Sets ρ and Ω to those of the terminal cost. */
  public void start(Trajectory path) {
    int last = path.steps;
    double[] values = terminal.at(path.time[last], path.state[last], path.input[last - 1]);
    System.arraycopy(values, terminal.entries(), rho, 0, size);
    for (double[] row : omega) {
      Arrays.fill(row, 0);
    }
    addToOmega(terminal, values, 1);
  }

  /** From node k + 1 to node k. */
  public void retreat(Trajectory path, int k) {
    double h = path.width(k);
    differentiateStep(path.state[k], path.input[k], h);
    retreatRho(path, k, h);
    for (int i = 0; i < size; i++) {
      Arrays.fill(omega[i], i < states ? states : 0, size, 0);
    }
    // Half of the interval's own curvature counts at its end, and half at its start.
    addToOmega(running, meanCurvature, h / 2);
    retreatOmega();
    addToOmega(running, meanCurvature, h / 2);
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

  /** The chain rule through the step's start, middle and end. It also averages the curvature. */
  private void retreatRho(Trajectory path, int k, double h) {
    Arrays.fill(rho, states, size, 0);
    Arrays.fill(meanCurvature, 0);
    sample(path.time[k + 1], path.state[k + 1], path.input[k], 1.0 / 6, h);
    System.arraycopy(rho, 0, atEnd, 0, states);
    double[] values = sample(path.time[k] + h / 2, path.middle[k], path.input[k], 4.0 / 6, h);
    for (int i = 0; i < states; i++) {
      atMiddle[i] = 4.0 / 6 * h * values[running.entries() + i];
    }
    sample(path.time[k], path.state[k], path.input[k], 1.0 / 6, h);
    sum.into(rho);
    for (int s = 0; s < REACH.length; s++) {
      for (int i = 0; i < states; i++) {
        sum.add(h * (TO_END[s] * atEnd[i] + TO_MIDDLE[s] * atMiddle[i]), stageSlopes[s][i]);
      }
    }
    sum.finish();
  }

  private double[] sample(double seconds, double[] state, double[] input, double share, double h) {
    double[] values = running.at(seconds, state, input);
    for (int entry = 0; entry < meanCurvature.length; entry++) {
      meanCurvature[entry] += share * values[entry];
    }
    for (int i = 0; i < size; i++) {
      rho[i] += share * h * values[running.entries() + i];
    }
    return values;
  }

  /** Ω ← ZᵀΩZ, where Z is the transition with the inputs' own rows of the identity below it. */
  private void retreatOmega() {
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

  private void addToOmega(SparseMatrix pattern, double[] values, double factor) {
    for (int entry = 0; entry < pattern.entries(); entry++) {
      omega[pattern.row[entry]][pattern.column[entry]] += factor * values[entry];
    }
  }
}
