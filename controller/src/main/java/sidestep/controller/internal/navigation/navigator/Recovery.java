package sidestep.controller.internal.navigation.navigator;

import java.util.List;

/** What the navigator tries for a robot that is lost or getting nowhere. */
enum Recovery {
  /** Brake, and take a new path from here. */
  REPLAN,
  /** Head for the next waypoint by the parking terms alone. */
  LEAVE_PATH;

  /** They are tried in this order, and afresh for each waypoint. */
  static final List<Recovery> IN_ORDER = List.of(REPLAN, REPLAN, REPLAN, LEAVE_PATH);
}
