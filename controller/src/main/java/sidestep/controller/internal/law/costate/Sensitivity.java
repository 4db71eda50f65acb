package sidestep.controller.internal.law.costate;

/** J, ρ, Ω and the needle at the start of one horizon, along a constant default control. */
public final class Sensitivity {
  private final Trajectory path;
  private final Costates costates;
  private final Needle needle;

  public Sensitivity(Problem problem, double horizonSeconds, int steps, double[] defaultInput) {
    path = new Trajectory(problem, steps);
    costates = new Costates(problem, steps);
    needle = new Needle(problem);
    path.setGrid(0, 0, horizonSeconds / steps);
    path.fillInputs(defaultInput);
  }

  /** Evaluates from a state at t = 0. */
  public Sensitivity at(double[] state) {
    path.rollOut(state);
    costates.integrate(path);
    needle.evaluate(path, costates, 0, state);
    return this;
  }

  public double cost() {
    return path.cost();
  }

  public double rho(int i) {
    return costates.rho(0, i);
  }

  public double omega(int i, int j) {
    return costates.omega(0, i, j);
  }

  public Needle needle() {
    return needle;
  }
}
