package sidestep.controller.internal.law.costate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Kernel;
import sidestep.controller.internal.law.kernel.Program;
import sidestep.controller.internal.law.model.Model;

/**
 * The chain rule across one RK4 step, over z = (x, u). With Z = ∂z(h)/∂z and M = ∂x(h/2)/∂z, it
 * takes slopes at the end and the middle back to the start, and Ω to ZᵀΩZ. One thread; allocates
 * nothing once built.
 */
interface StepTransition {
  /**
   * With more states and inputs than this, or more operations in its rates, one kernel would take
   * too long to compile.
   */
  int FEW_VARIABLES = 11;

  int FEW_OPERATIONS = 150;

  /**
   * Goes back across a step.
   *
   * @param slopes of the cost with respect to the state at the end, and then at the middle
   * @param rho gains the slope with respect to z that comes by the motion of those two states
   */
  void retreat(
      double[] state, double[] input, double h, double[] slopes, double[] rho, double[][] omega);

  static boolean isSmall(Model model) {
    return model.states().size() + model.inputs().size() <= FEW_VARIABLES
        && Graph.nodes(model.rates()).size() <= FEW_OPERATIONS;
  }

  /** Compiles once. The function makes an instance that reads a run's parameters. */
  static Function<double[], StepTransition> compile(Model model) {
    return isSmall(model) ? Fused.compile(model) : StagedTransition.compile(model);
  }

  /**
   * All of it in one kernel, which leaves out every zero. Its arrays end with Ω's upper triangle.
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Fused(Kernel kernel, double[] from, double[] to) implements StepTransition {
    static Function<double[], StepTransition> compile(Model model) {
      List<Expr> x = model.states();
      List<Expr> z = Vectors.concat(x, model.inputs());
      int size = z.size();
      RungeKutta step = RungeKutta.step(model);
      List<Expr> slopes = Vectors.unknowns("slope", 2 * x.size());
      List<Expr> omega = Vectors.unknowns("omega", size * (size + 1) / 2);
      List<Expr> moved =
          Vectors.concat(Vectors.minus(step.end(), x), Vectors.minus(step.middle(), x));
      List<Expr> end = Vectors.concat(step.end(), model.inputs());
      Calculus calculus = new Calculus();
      List<Expr> outputs =
          new ArrayList<>(
              Vectors.of(size, i -> Vectors.dot(slopes, calculus.column(moved, z.get(i)))));
      for (int i = 0; i < size; i++) {
        List<Expr> column = calculus.column(end, z.get(i));
        List<Expr> product =
            Vectors.of(
                size,
                r ->
                    Vectors.dot(
                        column,
                        Vectors.of(
                            size, c -> omega.get(CostateEquations.omegaIndex(size, r, c) - size))));
        z.subList(i, size)
            .forEach(other -> outputs.add(Vectors.dot(product, calculus.column(end, other))));
      }
      Supplier<Kernel> code =
          new Program("stepTransition")
              .scalar(RungeKutta.WIDTH)
              .reads(x)
              .reads(model.inputs())
              .reads(slopes)
              .reads(omega)
              .writes(outputs)
              .compile();
      int written = outputs.size();
      return parameters ->
          new Fused(
              code.get().reading(parameters), new double[written - size], new double[written]);
    }

    @Override
    public void retreat(
        double[] state, double[] input, double h, double[] slopes, double[] rho, double[][] omega) {
      int size = rho.length;
      for (int i = 0, at = 0; i < size; i++) {
        for (int j = i; j < size; j++) {
          from[at++] = omega[i][j];
        }
      }
      kernel.run(h, 0, state, input, slopes, from, to);
      for (int i = 0, at = size; i < size; i++) {
        rho[i] += to[i];
        for (int j = i; j < size; j++) {
          omega[i][j] = to[at];
          omega[j][i] = to[at++];
        }
      }
    }
  }
}
