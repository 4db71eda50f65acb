package sidestep.bench.ddp;

import java.util.List;
import java.util.function.Supplier;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.costate.RungeKutta;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Kernel;
import sidestep.controller.internal.law.kernel.Program;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Model;

/**
 * The derivatives of one RK4 step, x′ = F(x, u), and of its cost L, with respect to z = (x, u).
 * They come from the same expressions and compiler as Sidestep's own. Threads share one.
 */
public final class Linearisation {
  final Problem problem;

  /** Reads x and u; writes ∂F/∂z by rows, then ∂L/∂z. Exact, so that a line search can succeed. */
  final Supplier<Kernel> firstOrder;

  /**
   * Reads x, u and the next node's ∂V/∂x; writes ∂²L/∂z² and, for DDP, ∂²(Vₓ·F)/∂z², to first order
   * in the step.
   */
  final Supplier<Kernel> secondOrder;

  /** Reads x; writes Dm, then D²m. */
  final Supplier<Kernel> terminal;

  /** With {@code curvedDynamics} this is for DDP, and without for iLQG. */
  public Linearisation(Model model, Cost cost, boolean curvedDynamics) {
    problem = Problem.firstOrder(model, cost);
    Calculus calculus = new Calculus();
    List<Expr> x = model.states();
    List<Expr> u = model.inputs();
    List<Expr> z = Vectors.concat(x, u);
    RungeKutta step = RungeKutta.step(model);
    firstOrder =
        stepProgram("linearise")
            .reads(x)
            .reads(u)
            .writes(jacobian(calculus, step.end(), z))
            .writes(calculus.gradient(step.cost(model, cost), z))
            .compile();

    List<Expr> valueSlope = Vectors.unknowns("value", x.size());
    Expr hamiltonian =
        cost.running()
            .plus(cost.effortRate(u))
            .plus(curvedDynamics ? Vectors.dot(valueSlope, model.rates()) : Expr.ZERO);
    List<Expr> hessian =
        Vectors.times(jacobian(calculus, calculus.gradient(hamiltonian, z), z), RungeKutta.WIDTH);
    secondOrder =
        stepProgram("curve").reads(x).reads(u).reads(valueSlope).writes(hessian).compile();

    List<Expr> slope = calculus.gradient(cost.terminal(), x);
    terminal =
        stepProgram("terminal")
            .reads(x)
            .writes(slope)
            .writes(jacobian(calculus, slope, x))
            .compile();
  }

  private static Program stepProgram(String name) {
    return new Program(name).scalar(Expr.TIME).scalar(RungeKutta.WIDTH);
  }

  private static List<Expr> jacobian(
      Calculus calculus, List<Expr> functions, List<Expr> variables) {
    return functions.stream()
        .flatMap(function -> calculus.gradient(function, variables).stream())
        .toList();
  }
}
