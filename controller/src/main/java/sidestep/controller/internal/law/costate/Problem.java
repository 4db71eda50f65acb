package sidestep.controller.internal.law.costate;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Kernel;
import sidestep.controller.internal.law.kernel.Parameter;
import sidestep.controller.internal.law.kernel.Program;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Model;

/** A model and its cost, differentiated and compiled. Immutable: threads share one. */
public final class Problem {
  /** The kernels of the paper's costates and needle, in which every later input is fixed. */
  record Needles(
      int costateCount,
      Supplier<Kernel> terminalCostates,
      Function<double[], CostateStep> costateStep,
      Function<double[], CostateStep> rhoStep,
      Supplier<Kernel> needle) {
    static Needles compile(Model model, Cost cost, boolean secondOrder) {
      List<Expr> x = model.states();
      List<Expr> v = model.inputs();
      CostateEquations equations = new CostateEquations(model, cost, secondOrder);
      List<Expr> p = equations.costates();
      List<Expr> nearby = Vectors.unknowns("nearby", x.size());
      List<Expr> slopes =
          Vectors.concat(equations.gradientSlopeAt(nearby), equations.hessianSlope());
      return new Needles(
          p.size(),
          timed("terminalCostates").reads(x).writes(equations.terminal()).compile(),
          CostateStep.compile(model, p, equations.backwardRates()),
          CostateStep.compile(model, p, equations.rhoBackwardRate()),
          timed("needle")
              .reads(x)
              .reads(v)
              .reads(p)
              .reads(nearby)
              .writes(Vectors.concat(slopes, equations.curvature()))
              .compile());
    }
  }

  private record Code(
      Supplier<Kernel> advance,
      Supplier<Kernel> terminalCost,
      Optional<Needles> needles,
      Optional<Function<double[], StepExpansion>> expansion,
      Optional<Function<double[], StepSlope>> slope) {}

  private final Model model;
  private final Cost cost;
  private final Code code;
  private final double[] parameters;

  /** For open sweeps, and the paper's second-order law. The two must be {@link #isAffine}. */
  public Problem(Model model, Cost cost) {
    this(model, cost, compile(model, cost, Optional.of(Needles.compile(model, cost, true))));
  }

  private Problem(Model model, Cost cost, Code code) {
    this(model, cost, code, new double[Parameter.PLACES]);
  }

  private Problem(Model model, Cost cost, Code code, double[] parameters) {
    this.model = model;
    this.cost = cost;
    this.code = code;
    this.parameters = parameters;
  }

  /** For a law that needs only ρ and the MIG. */
  public static Problem firstOrder(Model model, Cost cost) {
    return new Problem(
        model, cost, compile(model, cost, Optional.of(Needles.compile(model, cost, false))));
  }

  /** For closed sweeps alone, which take any model and cost. */
  public static Problem closed(Model model, Cost cost, Curvature curvature) {
    return new Problem(model, cost, compile(model, cost, Optional.empty())).closing(curvature);
  }

  /**
   * With open sweeps if they fit, and closed ones if they do not or the plan may be {@code
   * sensitive}.
   */
  public static Problem forPlanLaw(Model model, Cost cost, Curvature curvature, boolean sensitive) {
    if (!isAffine(model, cost)) {
      return closed(model, cost, curvature);
    }
    Problem open = new Problem(model, cost);
    return sensitive ? open.closing(curvature) : open;
  }

  /** Whether the paper's needle fits: the model is affine, and no input is in the running cost. */
  public static boolean isAffine(Model model, Cost cost) {
    return model.isAffine() && Graph.occurring(cost.running(), model.inputs()).isEmpty();
  }

  private static Code compile(Model model, Cost cost, Optional<Needles> needles) {
    List<Expr> x = model.states();
    RungeKutta step = RungeKutta.step(model);
    return new Code(
        timed("advance")
            .scalar(RungeKutta.WIDTH)
            .reads(x)
            .reads(model.inputs())
            .startsWith(step.stages())
            .writes(step.middle())
            .writes(step.end())
            .returns(step.cost(model, cost))
            .compile(),
        timed("terminalCost").reads(x).returns(cost.terminal()).compile(),
        needles,
        Optional.empty(),
        Optional.empty());
  }

  /** A copy that can be swept closed as well. */
  private Problem closing(Curvature curvature) {
    var expansion = Optional.of(StepExpansion.compile(model, cost, curvature));
    return new Problem(
        model,
        cost,
        new Code(code.advance, code.terminalCost, code.needles, expansion, code.slope));
  }

  /**
   * A copy whose closed sweeps can keep their Ω for a while, if the model is so large that this
   * pays.
   */
  public Problem keepingOmega() {
    if (StepTransition.isSmall(model)) {
      return this;
    }
    var slope = Optional.of(StepSlope.compile(model, cost));
    return new Problem(
        model,
        cost,
        new Code(code.advance, code.terminalCost, code.needles, code.expansion, slope));
  }

  /** A copy that reads one run's parameters. Nothing is compiled again. */
  public Problem reading(double[] runParameters) {
    return new Problem(model, cost, code, runParameters);
  }

  public Model model() {
    return model;
  }

  public Cost cost() {
    return cost;
  }

  /** A live view of the parameters that its kernels read. */
  public double[] parameters() {
    return parameters;
  }

  public boolean isClosable() {
    return code.expansion.isPresent();
  }

  public boolean hasNeedles() {
    return code.needles.isPresent();
  }

  /** It must be {@link #isClosable}. */
  public StepExpansion newExpansion() {
    return code.expansion.orElseThrow().apply(parameters);
  }

  /** Present if its sweeps can {@linkplain #keepingOmega keep their Ω}. */
  public Optional<StepSlope> newSlope() {
    return code.slope.map(each -> each.apply(parameters));
  }

  Needles needles() {
    return code.needles.orElseThrow();
  }

  Kernel newAdvance() {
    return kernel(code.advance);
  }

  Kernel newTerminalCost() {
    return kernel(code.terminalCost);
  }

  Kernel kernel(Supplier<Kernel> compiled) {
    return compiled.get().reading(parameters);
  }

  private static Program timed(String name) {
    return new Program(name).scalar(Expr.TIME);
  }
}
