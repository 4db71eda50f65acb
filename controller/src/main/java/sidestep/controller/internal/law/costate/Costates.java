package sidestep.controller.internal.law.costate;

import sidestep.controller.internal.law.kernel.Kernel;

/** ρ and Ω at every node of a trajectory. One thread; allocates nothing once built. */
public final class Costates {
  private final int states;
  private final double[][] at;
  private final Kernel terminal;
  private final CostateStep step;
  private final CostateStep rhoStep;

  public Costates(Problem problem, int steps) {
    states = problem.model().states().size();
    int width = problem.needles().costateCount() + problem.model().inputs().size();
    at = new double[steps + 1][width];
    terminal = problem.kernel(problem.needles().terminalCostates());
    step = problem.needles().costateStep().apply(problem.parameters());
    rhoStep = problem.needles().rhoStep().apply(problem.parameters());
  }

  /** Runs RK4 backward along a trajectory that has been rolled out. */
  public void integrate(Trajectory path) {
    start(path);
    for (int k = path.steps - 1; k >= 0; k--) {
      step.retreat(path, k, at[k + 1], at[k]);
    }
  }

  /**
   * Integrates ρ alone, at a fraction of the work. Ω stays as it was last integrated, but for the
   * first node, which moves with the clock.
   */
  public void integrateRho(Trajectory path) {
    start(path);
    for (int k = path.steps - 1; k > 0; k--) {
      rhoStep.retreat(path, k, at[k + 1], at[k]);
    }
    step.retreat(path, 0, at[1], at[0]);
  }

  private void start(Trajectory path) {
    double[] none = Kernel.UNUSED;
    terminal.run(
        path.time[path.steps], 0, path.state[path.steps], at[path.steps], none, none, none);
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
