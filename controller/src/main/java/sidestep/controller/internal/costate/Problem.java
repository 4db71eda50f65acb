package sidestep.controller.internal.costate;

import java.util.List;
import java.util.function.Supplier;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.expression.Graph;
import sidestep.controller.internal.expression.Vectors;
import sidestep.controller.internal.kernel.Kernel;
import sidestep.controller.internal.kernel.Program;
import sidestep.controller.internal.model.Cost;
import sidestep.controller.internal.model.Model;

/** A model and its cost, differentiated and compiled. Immutable: threads share one. */
public final class Problem {
  private final Model model;
  private final Cost cost;
  final Supplier<Kernel> advance;
  final Supplier<Kernel> terminalCost;
  final Supplier<Kernel> terminalCostates;
  final Supplier<Kernel> costateRates;
  final Supplier<Kernel> needle;

  public Problem(Model model, Cost cost) {
    this.model = model;
    this.cost = cost;
    List<Expr> x = model.states();
    List<Expr> v = model.inputs();
    RungeKutta step = RungeKutta.step(model);
    CostateEquations equations = new CostateEquations(model, cost);
    List<Expr> p = equations.costates();
    List<Expr> nearby = Vectors.unknowns("nearby", x.size());

    advance =
        timed("advance")
            .scalar(RungeKutta.WIDTH)
            .reads(x)
            .reads(v)
            .writes(step.middle())
            .writes(step.end())
            .returns(stepCost(step))
            .compile();
    terminalCost = timed("terminalCost").reads(x).returns(cost.terminal()).compile();
    terminalCostates = timed("terminalCostates").reads(x).writes(equations.terminal()).compile();
    costateRates =
        timed("costateRates")
            .reads(x)
            .reads(v)
            .reads(p)
            .writes(equations.backwardRates())
            .compile();
    List<Expr> slopes = Vectors.concat(equations.gradientSlopeAt(nearby), equations.hessianSlope());
    needle =
        timed("needle")
            .reads(x)
            .reads(v)
            .reads(p)
            .reads(nearby)
            .writes(Vectors.concat(slopes, equations.curvature()))
            .compile();
  }

  public Model model() {
    return model;
  }

  public Cost cost() {
    return cost;
  }

  private static Program timed(String name) {
    return new Program(name).scalar(Expr.TIME);
  }

  /** Simpson's rule over one step. */
  private Expr stepCost(RungeKutta step) {
    Expr width = RungeKutta.WIDTH;
    Expr middle = runningCostAt(step.middle(), Expr.TIME.plus(width.over(2)));
    Expr end = runningCostAt(step.end(), Expr.TIME.plus(width));
    Expr mean = cost.running().plus(middle.times(4)).plus(end).over(6);
    return mean.plus(cost.effortRate(model.inputs())).times(width);
  }

  private Expr runningCostAt(List<Expr> state, Expr time) {
    return Graph.substitute(
        cost.running(),
        Vectors.concat(model.states(), List.of(Expr.TIME)),
        Vectors.concat(state, List.of(time)));
  }
}
