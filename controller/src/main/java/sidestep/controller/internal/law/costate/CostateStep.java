package sidestep.controller.internal.law.costate;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Op;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Kernel;
import sidestep.controller.internal.law.kernel.Program;
import sidestep.controller.internal.law.model.Model;

/**
 * One RK4 step of the costates, backward along a trajectory. Its two forms give the same bits. One
 * thread; allocates nothing once built.
 */
interface CostateStep {
  /** Rates of more operations than this gain too little from a kernel four times their size. */
  int SMALL = 400;

  /**
   * From node k + 1 to node k. A row holds the costates, and then has room for the inputs.
   *
   * @param to receives only those costates that the step has rates for
   */
  void retreat(Trajectory path, int k, double[] from, double[] to);

  /**
   * Compiles once. The function makes an instance that reads a run's parameters.
   *
   * @param rates of the first costates, as time runs backward
   */
  static Function<double[], CostateStep> compile(
      Model model, List<Expr> costates, List<Expr> rates) {
    return Graph.nodes(rates).size() <= SMALL
        ? Fused.compile(model, costates, rates)
        : Staged.compile(model, costates, rates);
  }

  /**
   * All four stages in one kernel. The middle two share what depends on the state alone, and the
   * processor overlaps the rest.
   */
  record Fused(Kernel kernel, int firstInput) implements CostateStep {
    /** The step's width over these is how far each later stage looks. */
    private static final double[] REACH = {2, 2, 1};

    /** The step's width over these is each stage's weight. */
    private static final double[] WEIGHT = {6, 3, 3, 6};

    static Function<double[], CostateStep> compile(
        Model model, List<Expr> costates, List<Expr> rates) {
      List<Expr> start = model.states();
      List<Expr> middle = Vectors.unknowns("middle", start.size());
      List<Expr> end = Vectors.unknowns("end", start.size());
      List<Expr> from = costates.subList(0, rates.size());
      Expr halfWay = Expr.verbatim(Op.ADD, Expr.TIME, widthOver(2));
      List<List<Expr>> points =
          List.of(
              point(end, Expr.verbatim(Op.ADD, Expr.TIME, RungeKutta.WIDTH)),
              point(middle, halfWay),
              point(middle, halfWay),
              point(start, Expr.TIME));
      List<Expr> arguments = Vectors.concat(point(start, Expr.TIME), from);
      List<Expr> stage = from;
      List<Expr> sum = from;
      for (int s = 0; s < WEIGHT.length; s++) {
        List<Expr> rate =
            Graph.substituteVerbatim(rates, arguments, Vectors.concat(points.get(s), stage));
        sum = moved(sum, rate, widthOver(WEIGHT[s]));
        stage = s < REACH.length ? moved(from, rate, widthOver(REACH[s])) : stage;
      }
      Supplier<Kernel> code =
          new Program("costateStep")
              .scalar(Expr.TIME)
              .scalar(RungeKutta.WIDTH)
              .reads(start)
              .reads(middle)
              .reads(end)
              .reads(Vectors.concat(costates, model.inputs()))
              .writes(sum)
              .compile();
      return parameters -> new Fused(code.get().reading(parameters), costates.size());
    }

    private static List<Expr> point(List<Expr> state, Expr time) {
      return Vectors.concat(state, List.of(time));
    }

    private static Expr widthOver(double divisor) {
      return Expr.verbatim(Op.DIVIDE, RungeKutta.WIDTH, Expr.constant(divisor));
    }

    private static List<Expr> moved(List<Expr> from, List<Expr> rate, Expr time) {
      return Vectors.of(
          from.size(),
          i -> Expr.verbatim(Op.ADD, from.get(i), Expr.verbatim(Op.MULTIPLY, time, rate.get(i))));
    }

    @Override
    public void retreat(Trajectory path, int k, double[] from, double[] to) {
      System.arraycopy(path.input[k], 0, from, firstInput, path.input[k].length);
      kernel.run(
          path.time[k], path.width(k), path.state[k], path.middle[k], path.state[k + 1], from, to);
    }
  }

  /** One kernel for the rates, which each stage calls. */
  final class Staged implements CostateStep {
    private final Kernel rates;
    private final double[] stage;
    private final double[] k1;
    private final double[] k2;
    private final double[] k3;
    private final double[] k4;

    private Staged(Kernel rates, int count) {
      this.rates = rates;
      stage = new double[count];
      k1 = new double[count];
      k2 = new double[count];
      k3 = new double[count];
      k4 = new double[count];
    }

    static Function<double[], CostateStep> compile(
        Model model, List<Expr> costates, List<Expr> rates) {
      Supplier<Kernel> code =
          new Program("costateRates")
              .scalar(Expr.TIME)
              .reads(model.states())
              .reads(model.inputs())
              .reads(costates)
              .writes(rates)
              .compile();
      int count = rates.size();
      return parameters -> new Staged(code.get().reading(parameters), count);
    }

    @Override
    public void retreat(Trajectory path, int k, double[] from, double[] to) {
      double[] none = Kernel.UNUSED;
      double h = path.width(k);
      double t = path.time[k];
      double[] v = path.input[k];
      rates.run(t + h, 0, path.state[k + 1], v, from, k1, none);
      move(from, h / 2, k1);
      rates.run(t + h / 2, 0, path.middle[k], v, stage, k2, none);
      move(from, h / 2, k2);
      rates.run(t + h / 2, 0, path.middle[k], v, stage, k3, none);
      move(from, h, k3);
      rates.run(t, 0, path.state[k], v, stage, k4, none);
      double outer = h / 6;
      double inner = h / 3;
      for (int i = 0; i < stage.length; i++) {
        to[i] = from[i] + outer * k1[i] + inner * k2[i] + inner * k3[i] + outer * k4[i];
      }
    }

    /** Sets the next stage. */
    private void move(double[] from, double seconds, double[] rate) {
      for (int i = 0; i < stage.length; i++) {
        stage[i] = from[i] + seconds * rate[i];
      }
    }
  }
}
