package sidestep.controller.internal.navigation.design;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.navigation.vehicle.Robot;

/** How large a scenario's cost gets, so that weights left unset can follow it in any units. */
final class CostScale {
  private final Robot robot;
  private final List<double[]> starts;
  private final Formula rate;

  CostScale(Robot robot, Cost cost, double horizon, List<double[]> starts) {
    this.robot = robot;
    this.starts = starts;
    rate = cost.compileRate(robot.model(), horizon).get();
  }

  /** The largest cost of a second at the starts. */
  double atStarts() {
    return largest(starts);
  }

  /** The largest cost of a second at the starts, or on any side of a ball. */
  double around(double[] centre, double radius) {
    return largest(Stream.concat(starts.stream(), sides(centre, radius).stream()).toList());
  }

  /** The largest cost of a second at a distance from the goal, which is at 0 where it is free. */
  double fromGoal(Goal goal, double distance) {
    double[] centre =
        robot.pose().position().stream()
            .mapToDouble(
                axis ->
                    goal.has(axis) ? Graph.evaluate(goal.target(axis), List.of(Expr.TIME), 0) : 0)
            .toArray();
    return largest(sides(centre, distance));
  }

  private List<double[]> sides(double[] centre, double radius) {
    int[] position = robot.indices(robot.pose().position());
    List<double[]> probes = new ArrayList<>();
    for (int side = 0; side < 2 * centre.length; side++) {
      double[] probe = starts.get(0).clone();
      for (int axis = 0; axis < centre.length; axis++) {
        probe[position[axis]] = centre[axis];
      }
      probe[position[side / 2]] += side % 2 == 0 ? radius : -radius;
      probes.add(probe);
    }
    return probes;
  }

  private double largest(List<double[]> states) {
    return states.stream()
        .mapToDouble(state -> rate.at(0, state)[0])
        .filter(value -> value > 0 && Double.isFinite(value))
        .max()
        .orElse(1);
  }
}
