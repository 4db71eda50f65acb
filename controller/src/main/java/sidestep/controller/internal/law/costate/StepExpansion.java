package sidestep.controller.internal.law.costate;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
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
 * the true minimum. Ω takes either the Gauss-Newton {@link Curvature}, which never curves down, or
 * the whole second-order terms D²l + Σ ρᵢ D²fⁱ, whose negative directions lead out of a saddle. One
 * thread; allocates nothing once built.
 */
public final class StepExpansion {

  /** ρ and Ω over z. Before {@link #retreat}, only their state blocks are read. */
  public final double[] rho;

  public final double[][] omega;

  private final int states;
  private final int size;
  private final StepTransition transition;
  private final SparseMatrix running;
  private final SparseMatrix terminal;

  /** D²(l + ρ·f), and then the rate that breaks ties. Its inputs are u and then ρ. */
  private final @Nullable SparseMatrix hamiltonian;

  private final double[] inputAndRho;

  /** The cost's slope in the state at the end of the step, and then in that at its middle. */
  private final double[] slopes;

  private final double[] meanCurvature;

  /** Compiles once. The function makes an instance that reads a run's parameters. */
  static Function<double[], StepExpansion> compile(Model model, Cost cost, Curvature curvature) {
    Calculus calculus = new Calculus();
    List<Expr> x = model.states();
    List<Expr> u = model.inputs();
    List<Expr> z = Vectors.concat(x, u);
    Expr effort = cost.effortRate(u);
    var transition = StepTransition.compile(model);
    var running =
        SparseMatrix.compile(
            x,
            u,
            curvature.plus(effort).hessian(calculus, z),
            calculus.gradient(cost.running().plus(effort), z));
    var terminal =
        SparseMatrix.compile(
            x,
            u,
            Curvature.of(cost.terminal()).hessian(calculus, z),
            calculus.gradient(cost.terminal(), z));
    List<Expr> rho = Vectors.unknowns("costate", x.size());
    Expr whole = cost.running().plus(effort).plus(Vectors.dot(rho, model.rates()));
    var hamiltonian =
        curvature
            .tieBreak()
            .map(
                tie ->
                    SparseMatrix.compile(
                        x,
                        Vectors.concat(u, rho),
                        Curvature.of(whole).hessian(calculus, z),
                        List.of(tie)));
    return parameters ->
        new StepExpansion(
            model,
            transition.apply(parameters),
            running.apply(parameters),
            terminal.apply(parameters),
            hamiltonian.map(code -> code.apply(parameters)).orElse(null));
  }

  private StepExpansion(
      Model model,
      StepTransition transition,
      SparseMatrix running,
      SparseMatrix terminal,
      @Nullable SparseMatrix hamiltonian) {
    this.hamiltonian = hamiltonian;
    this.transition = transition;
    this.running = running;
    this.terminal = terminal;
    states = model.states().size();
    size = states + model.inputs().size();
    rho = new double[size];
    inputAndRho = new double[size];
    omega = new double[size][size];
    slopes = new double[2 * states];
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

  public boolean hasSecondOrder() {
    return hamiltonian != null;
  }

  /** From node k + 1 to node k, with the Gauss-Newton curvature. */
  public void retreat(Trajectory path, int k) {
    sampleCost(path, k);
    retreat(path, k, running, meanCurvature);
  }

  /** From node k + 1 to node k, with the whole second-order terms as they are half-way. */
  public void retreatToSecondOrder(Trajectory path, int k) {
    SparseMatrix whole = requireNonNull(hamiltonian);
    int inputs = size - states;
    System.arraycopy(path.input[k], 0, inputAndRho, 0, inputs);
    sampleCost(path, k);
    System.arraycopy(slopes, 0, inputAndRho, inputs, states);
    retreat(
        path, k, whole, whole.at(path.time[k] + path.width(k) / 2, path.middle[k], inputAndRho));
  }

  /** The integral of {@link Curvature#tieBreak} along a plan, summed over the horizon. */
  public double tieBreak(Trajectory path) {
    SparseMatrix whole = requireNonNull(hamiltonian);
    double sum = 0;
    for (int k = 0; k < path.steps; k++) {
      System.arraycopy(path.input[k], 0, inputAndRho, 0, size - states);
      sum +=
          (path.steps - k) * whole.at(path.time[k], path.middle[k], inputAndRho)[whole.entries()];
    }
    return sum;
  }

  /**
   * Half of the interval's own curvature counts at its end, and half at its start. Carried across
   * the step, the first half gives the term Sh + (Sh)ᵀ of the paper's Γ.
   */
  private void retreat(Trajectory path, int k, SparseMatrix pattern, double[] curvature) {
    double h = path.width(k);
    for (int i = 0; i < size; i++) {
      Arrays.fill(omega[i], i < states ? states : 0, size, 0);
    }
    addToOmega(pattern, curvature, h / 2);
    transition.retreat(path.state[k], path.input[k], h, slopes, rho, omega);
    addToOmega(pattern, curvature, h / 2);
  }

  /**
   * Adds the cost's slopes at the step's end, middle and start to ρ, and averages its curvature.
   */
  private void sampleCost(Trajectory path, int k) {
    double h = path.width(k);
    Arrays.fill(rho, states, size, 0);
    Arrays.fill(meanCurvature, 0);
    sample(path.time[k + 1], path.state[k + 1], path.input[k], 1.0 / 6, h);
    System.arraycopy(rho, 0, slopes, 0, states);
    double[] values = sample(path.time[k] + h / 2, path.middle[k], path.input[k], 4.0 / 6, h);
    for (int i = 0; i < states; i++) {
      slopes[states + i] = 4.0 / 6 * h * values[running.entries() + i];
    }
    sample(path.time[k], path.state[k], path.input[k], 1.0 / 6, h);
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

  private void addToOmega(SparseMatrix pattern, double[] values, double factor) {
    for (int entry = 0; entry < pattern.entries(); entry++) {
      omega[pattern.row[entry]][pattern.column[entry]] += factor * values[entry];
    }
  }
}
