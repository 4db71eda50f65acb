package sidestep.app.internal.loop;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.navigation.design.Autopilot;
import sidestep.controller.internal.navigation.navigator.Order;
import sidestep.controller.internal.navigation.navigator.RouteRequest;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.perception.estimate.FrameChange;
import sidestep.controller.internal.perception.estimate.PoseVerdict;

/**
 * Whoever steers a run from outside, as the control thread sees them. It never blocks or allocates.
 */
public interface Operator extends Autopilot.Router {
  Operator NONE = new Operator() {};

  /** The next order, once. */
  default @Nullable Order order() {
    return null;
  }

  /** Fills in what a person asks of this tick. */
  default void controls(Controls controls) {}

  /**
   * Hears that the estimate has just been put where a person said. Poses that were true before now
   * are refused from here on.
   *
   * @param correction what that did to the estimate
   * @param row the number of the first row that shows it
   */
  default void placed(FrameChange correction, long row) {}

  /** Copies out the next outside pose, laid out as {@link PoseFix} has it, once. */
  default boolean pose(double[] fix) {
    return false;
  }

  /**
   * Hears what became of the pose that it last gave.
   *
   * @param correction what that did to the estimate, if it was used
   * @param row the number of the first row that shows it
   */
  default void judged(PoseVerdict verdict, FrameChange correction, long row) {}

  /**
   * The route for a robot that has asked for one, or null if it is not ready. Simulated time can
   * wait for it, so this is the one method that may allocate there.
   */
  @Override
  default @Nullable Route route(RouteRequest request) {
    return request.plan();
  }

  default void show(Trajectory plan) {}
}
