package sidestep.controller.internal.navigation.path;

import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.task.Pace;

/**
 * A corner of the straight lines that a path is smoothed from.
 *
 * @param tube how far the path may stray from it
 * @param pace along the line that leads to it
 * @param reached how many of the route's waypoints are passed by then
 */
record Vertex(Pose at, double tube, Pace pace, int reached, Role role) {
  /** What smoothing and repairs may do to a vertex. */
  enum Role {
    /** Both may leave it aside. */
    FREE,
    /** A free one that a search found, and that any other way round would serve for. */
    DETOUR,
    /** Smoothing may cut it by its tube, and a repair must pass where that leads. */
    WAYPOINT,
    /** A waypoint that is reached before any sharp turn begins. */
    APPROACHED,
    /** The path goes exactly through it, along the lines on either side. */
    PINNED,
    /** The robot comes to rest there. */
    HALT
  }

  Vertex with(Pose place, Role other) {
    return new Vertex(place, tube, pace, reached, other);
  }

  Vertex withTube(double other) {
    return new Vertex(at, other, pace, reached, role);
  }

  Knot knot(Pose pose) {
    return new Knot(
        pose, pace, reached, role != Role.FREE && role != Role.DETOUR, role == Role.HALT, tube);
  }
}
