package sidestep.controller.internal.navigation.design;

import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.navigation.vehicle.Tuning;
import sidestep.controller.internal.navigation.vehicle.TuningRequest;
import sidestep.controller.internal.navigation.vehicle.Vehicle;

/** The settings of a law that follow from a vehicle's tuning, unless the user gives them. */
public final class Defaults {
  /** The most steps in any horizon. */
  public static final int MAX_STEPS = 5000;

  /** The paper's γ. */
  public static final double DESCENT = -15;

  /** It takes a longer look to see past an obstacle that no guide leads round. */
  private static final double PAST_OBSTACLES = 1.5;

  /** The second is taken only while the first gains much. */
  private static final int GUIDED_SWEEPS = 2;

  private Defaults() {}

  /**
   * The vehicle's tuning. A guide looks far ahead for it, so its horizon need then hold only a
   * manoeuvre.
   */
  public static Tuning tuning(Task task, TuningRequest request, double period) {
    Vehicle vehicle = task.robot().vehicle();
    if (!request.guided()) {
      return vehicle.tune(request);
    }
    Handling handling = vehicle.handling(task.tolerance()).orElseThrow();
    double horizon =
        handling.horizon()
            * handling.settlingAt(period)
            / handling.settling()
            * (task.world().hasUnplanned() ? PAST_OBSTACLES : 1);
    double range =
        Math.max(
            Math.max(2 * handling.length(), handling.unguided()),
            handling.reach(handling.horizon()));
    return new Tuning(cost(vehicle, request), horizon, handling.step(), GUIDED_SWEEPS, range);
  }

  static Cost cost(Vehicle vehicle, TuningRequest request) {
    return request.guided() ? vehicle.parkingCost(request) : vehicle.tune(request).cost();
  }

  public static double horizon(Tuning tuning, double period) {
    return Math.max(tuning.horizon(), 2 * period);
  }

  /** {@code longest} is the step that the robot's filters allow. */
  public static double step(Tuning tuning, double period, double horizon, double longest) {
    return Timing.stepNear(Math.min(Math.min(tuning.step(), horizon), longest), period);
  }
}
