package sidestep.controller.internal.navigation.design;

import java.util.List;
import java.util.function.Function;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.vehicle.TuningRequest;
import sidestep.controller.internal.navigation.vehicle.Vehicle;

/**
 * Makes a cost follow a point that the navigator moves, in place of the goal that it was made for.
 */
final class Aiming {
  private Aiming() {}

  /** A built-in model's cost, made anew for the parameters. */
  static Cost derived(Vehicle vehicle, TuningRequest request, boolean mayFace) {
    Function<Boolean, Cost> cost =
        faced ->
            Defaults.cost(vehicle, request.aimedAt(Setpoint.AIM_X.goal(vehicle.pose(), faced)));
    return mayFace
        ? chosen(Setpoint.CRUISING, cost.apply(true), cost.apply(false))
        : cost.apply(false);
  }

  /** A user's cost, which is taken to be least at a centre, moved to other targets. */
  static Cost shifted(Cost cost, Goal centre, Goal targets) {
    List<Expr> states = List.copyOf(targets.targets().keySet());
    return cost.substituting(
        states,
        states.stream()
            .map(
                state -> targets.error(state).plus(centre.targets().getOrDefault(state, Expr.ZERO)))
            .toList());
  }

  static Cost chosen(Setpoint flag, Cost atZero, Cost atOne) {
    return new Cost(
        flag.choose(atZero.running(), atOne.running()),
        flag.choose(atZero.terminal(), atOne.terminal()),
        atZero.effort());
  }
}
