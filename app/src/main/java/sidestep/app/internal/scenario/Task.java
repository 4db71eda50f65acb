package sidestep.app.internal.scenario;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.map.DistanceField;
import sidestep.controller.internal.model.Goal;
import sidestep.controller.internal.model.Obstacle;
import sidestep.controller.internal.model.Tolerance;
import sidestep.controller.internal.model.Vehicle;
import sidestep.controller.internal.route.Waypoint;

/**
 * What the robot is to do: {@code [goal]}, {@code [arrival]}, the waypoints and the obstacles.
 *
 * @param when the condition that ends the run, if arrival is not judged by the tolerances
 * @param timeout seconds
 * @param goalRestsAt seconds after which the goal stays where it is; infinite if it never does
 * @param waypoints those before the goal
 */
public record Task(
    Goal goal,
    Tolerance tolerance,
    Optional<Expr> when,
    double timeout,
    double goalRestsAt,
    List<Waypoint> waypoints,
    List<Obstacle> obstacles,
    Optional<DistanceField> map) {

  public boolean isCluttered() {
    return !obstacles.isEmpty() || map.isPresent();
  }

  /** The same without the obstacles that move. */
  Task withoutMoving() {
    return new Task(
        goal,
        tolerance,
        when,
        timeout,
        goalRestsAt,
        waypoints,
        obstacles.stream().filter(each -> !each.moves()).toList(),
        map);
  }

  /** The gap to the nearest obstacle, in the states and t. */
  public Expr clearance(Vehicle robot) {
    return Stream.concat(
            obstacles.stream().map(each -> each.clearances(robot)),
            map.stream().map(field -> field.clearances(robot)))
        .flatMap(List::stream)
        .reduce(Expr::min)
        .orElse(Expr.constant(Double.POSITIVE_INFINITY));
  }
}
