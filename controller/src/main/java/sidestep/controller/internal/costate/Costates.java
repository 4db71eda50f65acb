package sidestep.controller.internal.costate;

import sidestep.controller.internal.kernel.Kernel;

/** ρ and Ω at every node of a trajectory. One thread; allocates nothing once built. */
public final class Costates {
  private final int states;
  private final double[][] at;
  private final double[] stage;
  private final double[] rate;
  private final Kernel terminal;
  private final Kernel rates;

  public Costates(Problem problem, int steps) {
    states = problem.model().states().size();
    at = new double[steps + 1][problem.costateCount];
    stage = new double[problem.costateCount];
    rate = new double[problem.costateCount];
    terminal = problem.terminalCostates.get();
    rates = problem.costateRates.get();
  }

  /** Runs RK4 backward along a trajectory that has been rolled out. */
  public void integrate(Trajectory path) {
    int last = path.steps;
    double[] none = Kernel.UNUSED;
    terminal.run(path.time[last], 0, path.state[last], at[last], none, none, none);
    for (int k = last - 1; k >= 0; k--) {
      double h = path.width(k);
      double t = path.time[k];
      double[] v = path.input[k];
      double[] from = at[k + 1];
      double[] to = at[k];
      rates.run(t + h, 0, path.state[k + 1], v, from, rate, none);
      step(stage, from, h / 2);
      step(to, from, h / 6);
      rates.run(t + h / 2, 0, path.middle[k], v, stage, rate, none);
      step(stage, from, h / 2);
      step(to, to, h / 3);
      rates.run(t + h / 2, 0, path.middle[k], v, stage, rate, none);
      step(stage, from, h);
      step(to, to, h / 3);
      rates.run(t, 0, path.state[k], v, stage, rate, none);
      step(to, to, h / 6);
    }
  }

  private void step(double[] result, double[] base, double width) {
    for (int i = 0; i < rate.length; i++) {
      result[i] = base[i] + width * rate[i];
    }
  }

  public double rho(int node, int i) {
    return at[node][i];
  }

  public double omega(int node, int i, int j) {
    return at[node][CostateEquations.omegaIndex(states, i, j)];
  }

  double[] packed(int node) {
    return at[node];
  }
}
