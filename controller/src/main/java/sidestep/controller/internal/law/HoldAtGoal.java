package sidestep.controller.internal.law;

import sidestep.controller.internal.costate.Trajectory;
import sidestep.controller.internal.kernel.Formula;

/**
 * Gives zero input once the robot is well inside its tolerances, so that it comes to a true rest
 * and does not creep. Only for a robot that stays where it is without input.
 */
public final class HoldAtGoal implements Law {
  /** The share of the tolerances that a held robot is within. The rest is for sensor error. */
  public static final double RELEASE = 0.6;

  private static final double CAPTURE = 0.4;

  private final Law law;
  private final Formula miss;

  private final Schedule rest;
  private boolean holding;

  /** The first output of {@code miss} is the error as a share of the tolerances. */
  public HoldAtGoal(Law law, int inputs, Formula miss) {
    this.law = law;
    this.miss = miss;

    rest = new Schedule(1, inputs);
    rest.add(0, new double[inputs]);
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    Schedule planned = law.update(state, seconds);
    holding = miss.at(seconds, state)[0] < (holding ? RELEASE : CAPTURE);
    return holding ? rest : planned;
  }

  @Override
  public double cost() {
    return law.cost();
  }

  @Override
  public Trajectory expected() {
    return law.expected();
  }
}
