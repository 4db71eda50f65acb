package sidestep.app.internal.loop;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.scenario.Task;
import sidestep.controller.internal.kernel.Formula;
import sidestep.controller.internal.law.Braking;
import sidestep.controller.internal.law.HoldAtGoal;
import sidestep.controller.internal.law.Law;
import sidestep.controller.internal.law.Permitted;
import sidestep.controller.internal.law.Timing;
import sidestep.controller.internal.model.Model;
import sidestep.controller.internal.model.Vehicle;

/** What every law is wrapped in: the limit on reversing, rest at the goal, and room to brake. */
final class Restraints {
  private final Timing timing;
  private final Optional<Supplier<Formula>> permitted;
  private final Optional<Supplier<Formula>> holdBy;
  private final Optional<Braking.Code> braking;

  Restraints(Scenario scenario, Supplier<Formula> measures) {
    Vehicle vehicle = scenario.robot().vehicle();
    Model model = scenario.model();
    Task task = scenario.task();
    timing = scenario.control().timing();
    permitted =
        Optional.of(vehicle.permittedInputs())
            .filter(nearest -> !nearest.equals(model.inputs()))
            .map(nearest -> Formula.compile(List.of(), model.inputs(), nearest));
    boolean mayRest = task.when().isEmpty() || scenario.isServed() || !task.waypoints().isEmpty();
    holdBy = Optional.of(measures).filter(unused -> mayRest && vehicle.model().restsWithoutInput());
    braking =
        task.isCluttered() && !vehicle.brake().isEmpty()
            ? Optional.of(
                Braking.Code.compile(
                    model,
                    vehicle,
                    task.clearance(vehicle).minus(scenario.avoidance().kept()),
                    timing))
            : Optional.empty();
  }

  Law around(Law free, double[] inForce, double[] dials) {
    Law law = free;
    if (permitted.isPresent()) {
      law = new Permitted(law, permitted.get().get(), timing, inForce.length);
    }
    if (holdBy.isPresent()) {
      law = new HoldAtGoal(law, inForce.length, holdBy.get().get().reading(dials));
    }
    return braking.isPresent() ? new Braking(law, braking.get(), inForce) : law;
  }
}
