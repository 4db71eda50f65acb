package sidestep.controller.internal.law.plan;

import sidestep.controller.internal.law.costate.Trajectory;

/** A law that changes another's inputs, and leaves its plan as it is. */
public abstract class LawFilter implements Law {
  protected final Law law;

  protected LawFilter(Law law) {
    this.law = law;
  }

  @Override
  public final double cost() {
    return law.cost();
  }

  @Override
  public final Trajectory expected() {
    return law.expected();
  }
}
