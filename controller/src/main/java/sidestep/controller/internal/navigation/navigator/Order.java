package sidestep.controller.internal.navigation.navigator;

import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.navigation.task.Command;
import sidestep.controller.internal.perception.estimate.Doubt;
import sidestep.controller.internal.perception.zone.Zones;

/** What another thread asks of the control thread, with all the slow work done. */
public sealed interface Order {
  /** It rises from 1. Changes of the zones are numbered apart. */
  long id();

  /** Take a route, under the zones that it was planned for. */
  record Go(long id, Route route, Zones zones) implements Order {}

  /**
   * End the present goal, and come to rest.
   *
   * @param last whether the run ends with it
   */
  record End(long id, Outcome outcome, String reason, boolean last) implements Order {}

  /** Keep to other zones from now on. */
  record Rezone(long id, Zones zones) implements Order {}

  static Order cancel(long id) {
    return new End(id, Outcome.INTERRUPTED, "", false);
  }

  /**
   * Plans a command in the task's own world, for a robot in a state and under some inputs. On a
   * large map that takes seconds.
   *
   * @throws NoWay if there is no route
   */
  static Order of(long id, Command command, Course course, double[] state, double[] input) {
    return of(id, command, course, course.task().world().zones(), state, input);
  }

  /** Plans a command under other zones than the task's own. */
  static Order of(
      long id, Command command, Course course, Zones zones, double[] state, double[] input) {
    var world = course.task().world().under(zones);
    return new Go(id, course.planner().plan(world, command, state, input, Doubt.NONE), zones);
  }
}
