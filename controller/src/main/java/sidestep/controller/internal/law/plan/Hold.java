package sidestep.controller.internal.law.plan;

import sidestep.controller.internal.law.kernel.Formula;

/** Brakes in the place of a law while a condition holds. The law runs on, and so keeps its plan. */
public final class Hold extends LawFilter {
  /** Asked once a tick. */
  public interface Condition {
    boolean holds(double[] state, double seconds);
  }

  private final Formula brake;
  private final double[] inForce;
  private final Condition condition;
  private final Schedule braking;

  /** {@code brake} gives the inputs that stop the robot soonest, from those in force. */
  public Hold(Law law, Formula brake, double[] inForce, Condition condition) {
    super(law);
    this.brake = brake;
    this.inForce = inForce;
    this.condition = condition;
    braking = new Schedule(1, inForce.length);
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    Schedule planned = law.update(state, seconds);
    if (!condition.holds(state, seconds)) {
      return planned;
    }
    braking.clear();
    braking.add(0, brake.at(seconds, state, inForce));
    return braking;
  }
}
