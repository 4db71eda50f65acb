package sidestep.controller.internal.law.plan;

import sidestep.controller.internal.law.kernel.Formula;

/** Moves each of a law's inputs to the nearest that the vehicle permits. */
public final class InputProjection extends LawFilter {
  private final Formula nearest;
  private final Schedule schedule;

  /** {@code nearest} gives the permitted inputs in terms of any. */
  public InputProjection(Law law, Formula nearest, Timing timing, int inputs) {
    super(law);
    this.nearest = nearest;
    schedule = new Schedule(timing.stepsPerTick() + 2, inputs);
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    Schedule wanted = law.update(state, seconds);
    schedule.clear();
    for (int i = 0; i < wanted.segments(); i++) {
      schedule.add(wanted.offset(i), nearest.at(seconds, state, wanted.input(i)));
    }
    return schedule;
  }
}
