package sidestep.controller.internal.law.plan;

import java.util.function.Consumer;
import sidestep.controller.internal.law.costate.Trajectory;

/**
 * Reports a law whose numbers are no longer finite. No plan can be compared with one that costs
 * NaN, so such a law would play out its last plan blindly.
 */
public final class FiniteLaw extends LawFilter {
  private final FiniteCheck check;
  private final Consumer<String> fault;

  /** {@code fault} gets a message that names the expression. It must stop the robot. */
  public FiniteLaw(Law law, FiniteCheck check, Consumer<String> fault) {
    super(law);
    this.check = check;
    this.fault = fault;
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    Schedule schedule = law.update(state, seconds);
    Trajectory plan = law.expected();
    // The cost need not use every expression: a goal may serve only to judge arrival.
    String message = check.at(seconds, state, plan.input[0]);
    if (message != null) {
      fault.accept(message);
    } else if (!Double.isFinite(law.cost())
        || !FiniteCheck.isFinite(plan.state[plan.steps])
        || !FiniteCheck.isFinite(schedule.input(0))) {
      fault.accept(check.explain(plan));
    }
    return schedule;
  }
}
