package sidestep.controller.internal.perception.localisation;

import org.jspecify.annotations.Nullable;

/** A surface element: a few centimetres of wall, which can be seen from one side. */
final class Surfel {
  /** The usual distance between neighbours on a wall, in metres. */
  static final double SPACING = 0.05;

  double x;
  double y;

  // The unit normal points to the side from which it is seen.
  double normalX;
  double normalY;

  /** The variance of the true surface about this one's line. */
  double roughness;

  /** How far the occupied cells go on behind the first; 0 for a solid block. */
  double backing;

  /** How many returns have been averaged into it, on a map that is being built. */
  int returns;

  /** Rises when it is seen, and falls when it is seen through. */
  int evidence;

  /** The next in its bucket of a {@link SurfelMap}. */
  @Nullable Surfel next;

  /** From the line to a point; above zero on the side that is seen. */
  double height(double pointX, double pointY) {
    return (pointX - x) * normalX + (pointY - y) * normalY;
  }

  /** Along the line to a point, positive anticlockwise from the normal. */
  double offset(double pointX, double pointY) {
    return (pointY - y) * normalX - (pointX - x) * normalY;
  }

  /** The cosine between its normal and a unit vector. */
  double facing(double directionX, double directionY) {
    return directionX * normalX + directionY * normalY;
  }
}
