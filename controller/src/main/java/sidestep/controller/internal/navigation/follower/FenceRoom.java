package sidestep.controller.internal.navigation.follower;

import java.util.List;
import java.util.Optional;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.navigation.task.Constraint;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Robot;

/**
 * The room that a robot has on every side, inside its task's limits on where it is. Allocates
 * nothing.
 */
final class FenceRoom {
  /** A straight fence that passes between two of them is 2% nearer than it seems. */
  private static final int BEARINGS = 16;

  private static final int BISECTIONS = 6;

  private final Formula gap;
  private final int[] position;
  private final double[] probe;

  private FenceRoom(Robot robot, Expr gap) {
    List<Expr> states = robot.model().states();
    this.gap = Formula.compile(states, List.of(), List.of(gap)).get();
    position = robot.indices(robot.pose().position());
    probe = new double[states.size()];
  }

  /** Empty if the task has no such limit. */
  static Optional<FenceRoom> of(Task task) {
    Robot robot = task.robot();
    List<Expr> variables = Vectors.concat(robot.model().states(), robot.model().inputs());
    return task.constraints().stream()
        .map(Constraint::gap)
        .filter(gap -> robot.pose().position().containsAll(Graph.occurring(gap, variables)))
        .reduce(Expr::min)
        .map(least -> new FenceRoom(robot, least));
  }

  /** The radius, up to the most, of a circle about a state that keeps within the limits. */
  double around(double[] state, double most) {
    if (fits(state, most)) {
      return most;
    }
    double radius = 0;
    for (int i = 1; i <= BISECTIONS; i++) {
      double wider = radius + most / (1 << i);
      radius = fits(state, wider) ? wider : radius;
    }
    return radius;
  }

  private boolean fits(double[] state, double radius) {
    System.arraycopy(state, 0, probe, 0, probe.length);
    for (int i = 0; i < BEARINGS; i++) {
      double bearing = 2 * Math.PI * i / BEARINGS;
      probe[position[0]] = state[position[0]] + radius * Elementary.cos(bearing);
      probe[position[1]] = state[position[1]] + radius * Elementary.sin(bearing);
      if (!(gap.at(0, probe)[0] >= 0)) {
        return false;
      }
    }
    return true;
  }
}
