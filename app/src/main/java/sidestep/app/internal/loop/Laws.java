package sidestep.app.internal.loop;

import sidestep.app.internal.scenario.Control;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.costate.Problem;
import sidestep.controller.internal.law.Law;
import sidestep.controller.internal.law.PlanLaw;
import sidestep.controller.internal.law.RampedLaw;
import sidestep.controller.internal.law.Timing;
import sidestep.controller.internal.model.InputRamp;
import sidestep.controller.internal.model.Model;

/** Compiles a scenario's law once, and makes a workspace for each run. */
final class Laws {
  private final Control control;
  private final Problem problem;
  private final boolean ramped;

  Laws(Scenario scenario) {
    control = scenario.control();
    double maxRate = scenario.robot().vehicle().maxInputRate();
    ramped = Double.isFinite(maxRate);
    Model model = scenario.model();
    problem =
        new Problem(
            ramped ? InputRamp.of(model, maxRate, control.timing().step()) : model, control.cost());
  }

  /** {@code inForce} is a live view of the command that the motors last got. */
  Law newLaw(double[] inForce) {
    Timing timing = control.timing();
    if (ramped) {
      Law planner = new PlanLaw(problem, timing, new double[inForce.length], control.sweeps());
      return new RampedLaw(planner, problem, timing.period(), inForce);
    }
    double[] idle = control.defaultInput().stream().mapToDouble(Double::doubleValue).toArray();
    return new PlanLaw(problem, timing, idle, control.sweeps());
  }
}
