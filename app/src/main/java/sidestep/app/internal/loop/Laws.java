package sidestep.app.internal.loop;

import java.util.List;
import java.util.function.BooleanSupplier;
import sidestep.app.internal.scenario.Control;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.costate.Problem;
import sidestep.controller.internal.law.FirstOrderAction;
import sidestep.controller.internal.law.Law;
import sidestep.controller.internal.law.PlanLaw;
import sidestep.controller.internal.law.RampedLaw;
import sidestep.controller.internal.law.SecondOrderAction;
import sidestep.controller.internal.law.SingleNeedleLaw;
import sidestep.controller.internal.law.Timing;
import sidestep.controller.internal.model.InputRamp;
import sidestep.controller.internal.model.Model;

/** Makes a law for each run. What it compiles, it compiles once. */
public interface Laws {
  /**
   * Makes one.
   *
   * @param inForce a live view of the command that the motors last got
   * @param outOfTime says when a tick should be cut short
   */
  Law newLaw(double[] inForce, BooleanSupplier outOfTime);

  /** The law that the scenario names. */
  static Laws of(Scenario scenario) {
    Control control = scenario.control();
    Model model = scenario.model();
    Timing timing = control.timing();
    double[] idle = unboxed(control.defaultInput());
    double[] weights = unboxed(control.inputWeights());
    double maxRate = scenario.robot().vehicle().maxInputRate();
    if (control.law() == Control.Kind.PLAN && Double.isFinite(maxRate)) {
      Problem ramped = new Problem(InputRamp.of(model, maxRate, timing.step()), control.cost());
      return (inForce, outOfTime) ->
          new RampedLaw(
              new PlanLaw(ramped, timing, new double[idle.length], control.sweeps(), outOfTime),
              ramped,
              timing.period(),
              inForce);
    }
    if (control.law() == Control.Kind.PLAN) {
      Problem problem = new Problem(model, control.cost());
      return (inForce, outOfTime) ->
          new PlanLaw(problem, timing, idle, control.sweeps(), outOfTime);
    }
    if (control.law() == Control.Kind.SECOND_ORDER) {
      Problem problem = new Problem(model, control.cost().withoutEffort());
      return (inForce, outOfTime) ->
          new SingleNeedleLaw(
              problem, timing, idle, new SecondOrderAction(model, weights, control.needle()));
    }
    Problem problem = Problem.firstOrder(model, control.cost().withoutEffort());
    return (inForce, outOfTime) ->
        new SingleNeedleLaw(
            problem, timing, idle, new FirstOrderAction(weights, control.descent()));
  }

  private static double[] unboxed(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
