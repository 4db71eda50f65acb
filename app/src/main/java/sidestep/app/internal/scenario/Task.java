package sidestep.app.internal.scenario;

import java.util.List;
import java.util.Optional;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.model.Goal;
import sidestep.controller.internal.model.Obstacle;
import sidestep.controller.internal.model.Pose;
import sidestep.controller.internal.model.Tolerance;

/**
 * What the robot is to do: {@code [goal]}, {@code [arrival]} and the obstacles.
 *
 * @param when the condition that ends the run, if arrival is not judged by the tolerances
 * @param timeout seconds
 * @param goalRestsAt seconds after which the goal stays where it is; infinite if it never does
 */
public record Task(
    Goal goal,
    Tolerance tolerance,
    Optional<Expr> when,
    double timeout,
    double goalRestsAt,
    List<Obstacle> obstacles) {
  /** The error as a share of the tolerances: at most 1 where both are met. */
  public Expr miss(Pose pose) {
    return goal.distance(pose)
        .over(tolerance.position())
        .max(goal.angle(pose).over(tolerance.heading()));
  }
}
