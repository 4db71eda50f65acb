package sidestep.controller.internal.navigation.navigator;

import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.navigation.task.Command;
import sidestep.controller.internal.perception.estimate.Doubt;

/**
 * A {@link Command} that is ready for the control thread.
 *
 * @param id rises from 1
 * @param route what was planned for it; {@link Route#NONE} cancels the goal
 * @param last whether the run ends with it
 */
public record Order(long id, Route route, boolean last) {
  public Order(long id, Route route) {
    this(id, route, false);
  }

  /**
   * Plans it in the task's own world, for a robot in a state and under some inputs. On a large map
   * that takes seconds.
   *
   * @throws NoWay if there is no route
   */
  public static Order of(long id, Command command, Course course, double[] state, double[] input) {
    return new Order(
        id,
        command instanceof Command.Go go
            ? course.planner().plan(course.task().world(), go, state, input, Doubt.NONE)
            : Route.NONE);
  }

  public Order asLast() {
    return new Order(id, route, true);
  }

  public boolean cancels() {
    return route.waypoints().isEmpty();
  }
}
