package sidestep.controller.internal.navigation.design;

import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.LawFilter;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.navigation.navigator.HandDriving;
import sidestep.controller.internal.navigation.vehicle.HandControl;

/** Follows a person's twist in the place of a law, which runs on and so is ready to take over. */
final class HandOverride extends LawFilter {
  private final HandDriving hand;
  private final Law byHand;

  /**
   * Wraps a law.
   *
   * @param inputs from {@link #compile}
   * @param filters what the twist's inputs must pass that the law's have passed already
   */
  HandOverride(
      Law law, HandDriving hand, Formula inputs, double[] inForce, UnaryOperator<Law> filters) {
    super(law);
    this.hand = hand;
    double[] twist = hand.twist();
    double[] arguments = new double[inForce.length + twist.length];
    Schedule schedule = new Schedule(1, inForce.length);
    byHand =
        filters.apply(
            new LawFilter(law) {
              @Override
              public Schedule update(double[] state, double seconds) {
                System.arraycopy(inForce, 0, arguments, 0, inForce.length);
                System.arraycopy(twist, 0, arguments, inForce.length, twist.length);
                schedule.clear();
                schedule.add(0, inputs.at(seconds, state, arguments));
                return schedule;
              }
            });
  }

  static Supplier<Formula> compile(Model model, HandControl control) {
    return Formula.compile(
        model.states(), Vectors.concat(model.inputs(), HandControl.TWIST), control.inputs());
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    Schedule planned = law.update(state, seconds);
    return hand.isActive() ? byHand.update(state, seconds) : planned;
  }
}
