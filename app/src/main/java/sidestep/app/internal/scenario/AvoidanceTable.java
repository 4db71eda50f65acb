package sidestep.app.internal.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.expression.Graph;
import sidestep.controller.internal.expression.Vectors;
import sidestep.controller.internal.model.Goal;
import sidestep.controller.internal.model.Obstacle;

/** Reads {@code [avoidance]}, and turns obstacles into a penalty. */
final class AvoidanceTable {
  /**
   * Touching costs this many times what waiting does, so that going round or waiting is cheaper.
   */
  private static final double CONTACT_COST = 3;

  private AvoidanceTable() {}

  static Expr penalty(Table table, Robot robot, Task task, CostScale scale) {
    table.allowing("margin", "weight");
    Optional<Double> givenMargin =
        table.find("margin").map(v -> robot.units().positive(Dimension.LENGTH, v));
    Optional<Double> givenWeight = table.find("weight").map(v -> v.notNegative(Dimension.NUMBER));
    List<Expr> penalties = new ArrayList<>();
    for (Obstacle obstacle : task.obstacles()) {
      double reach = obstacle.radius() + robot.vehicle().radius();
      double margin = givenMargin.orElseGet(() -> margin(obstacle, reach, robot, task.goal()));
      double[] centre =
          obstacle.centre().stream()
              .mapToDouble(each -> Graph.evaluate(each, List.of(Expr.TIME), 0))
              .toArray();
      double weight =
          givenWeight.orElseGet(
              () ->
                  CONTACT_COST * scale.around(centre, reach + margin) / (margin * margin * margin));
      penalties.add(obstacle.penalty(robot.vehicle(), margin, weight));
    }
    return Vectors.sum(penalties);
  }

  /**
   * Half the distance between centres at contact, or less if that would push the robot off its
   * goal.
   */
  private static double margin(Obstacle obstacle, double reach, Robot robot, Goal goal) {
    List<Expr> position = robot.pose().position();
    Expr atGoal =
        Graph.substitute(
            obstacle.clearance(robot.vehicle()),
            position,
            position.stream().map(goal::target).toList());
    return atGoal.isConstant() && atGoal.value() > 0
        ? Math.max(reach / 20, Math.min(reach / 2, atGoal.value()))
        : reach / 2;
  }
}
