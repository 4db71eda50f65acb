package sidestep.controller.internal.law.costate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.kernel.Kernel;
import sidestep.controller.internal.law.kernel.Program;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Model;

/**
 * Takes ρ alone back across one interval of a plan, over z = (x, u). It gives the same exact
 * gradient as a {@link StepExpansion}, for about the work of three RK4 steps. One thread; allocates
 * nothing once built.
 */
public final class StepSlope {
  /** Before {@link #retreat}, only its state block is read. */
  public final double[] rho;

  private final Kernel transition;
  private final Formula running;
  private final Formula terminal;

  /** The cost's slope in the state at the end of the step, and then in that at its middle. */
  private final double[] slopes;

  private final double[] carried;

  private StepSlope(Model model, Kernel transition, Formula running, Formula terminal) {
    this.transition = transition;
    this.running = running;
    this.terminal = terminal;
    rho = new double[model.states().size() + model.inputs().size()];
    carried = new double[rho.length];
    slopes = new double[2 * model.states().size()];
  }

  /** Compiles once. The function makes an instance that reads a run's parameters. */
  static Function<double[], StepSlope> compile(Model model, Cost cost) {
    List<Expr> x = model.states();
    List<Expr> u = model.inputs();
    List<Expr> z = Vectors.concat(x, u);
    List<Expr> slopes = Vectors.unknowns("slope", 2 * x.size());
    Supplier<Kernel> transition =
        new Program("stepSlope")
            .scalar(RungeKutta.WIDTH)
            .reads(x)
            .reads(u)
            .reads(slopes)
            .writes(RungeKutta.adjoint(model, slopes))
            .compile();
    Calculus calculus = new Calculus();
    var running =
        Formula.compile(x, u, calculus.gradient(cost.running().plus(cost.effortRate(u)), z));
    var terminal = Formula.compile(x, List.of(), calculus.gradient(cost.terminal(), x));
    return parameters ->
        new StepSlope(
            model,
            transition.get().reading(parameters),
            running.get().reading(parameters),
            terminal.get().reading(parameters));
  }

  /** Sets ρ to that of the terminal cost. */
  public void start(Trajectory path) {
    double[] values = terminal.at(path.time[path.steps], path.state[path.steps]);
    System.arraycopy(values, 0, rho, 0, values.length);
  }

  /** From node k + 1 to node k. */
  public void retreat(Trajectory path, int k) {
    int states = slopes.length / 2;
    double h = path.width(k);
    double[] input = path.input[k];
    Arrays.fill(rho, states, rho.length, 0);
    add(running.at(path.time[k + 1], path.state[k + 1], input), h / 6);
    System.arraycopy(rho, 0, slopes, 0, states);
    double[] middle = running.at(path.time[k] + h / 2, path.middle[k], input);
    for (int i = 0; i < states; i++) {
      slopes[states + i] = 4 * h / 6 * middle[i];
    }
    add(middle, 4 * h / 6);
    add(running.at(path.time[k], path.state[k], input), h / 6);
    transition.run(h, 0, path.state[k], input, slopes, carried, Kernel.UNUSED);
    add(carried, 1);
  }

  private void add(double[] slope, double factor) {
    for (int i = 0; i < rho.length; i++) {
      rho[i] += factor * slope[i];
    }
  }
}
