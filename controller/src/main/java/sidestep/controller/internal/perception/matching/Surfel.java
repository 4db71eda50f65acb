package sidestep.controller.internal.perception.matching;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.perception.world.Transform;

/** A surface element: a few centimetres of wall, which can be seen from one side. */
public final class Surfel {
  /** The usual distance between neighbours on a wall, in metres. */
  public static final double SPACING = 0.05;

  /** It stays put after so many returns. Otherwise a map could follow a pose's error. */
  public static final int SETTLED = 60;

  public double x;
  public double y;

  // The unit normal points to the side from which it is seen.
  public double normalX;
  public double normalY;

  /** The variance of the true surface about this one's line. */
  public double roughness;

  /** How far the occupied cells go on behind the first; 0 for a solid block. */
  public double backing;

  /** How many returns have been averaged into it, on a map that is being built. */
  public int returns;

  /** Rises when it is seen, and falls when it is seen through. */
  public int evidence;

  /** The node of the pose graph that it moves with. */
  public int node;

  /** The next in its bucket of a {@link SurfelMap}. */
  @Nullable Surfel next;

  /** A copy that is in no map. */
  public Surfel copy() {
    Surfel copy = new Surfel();
    copy.x = x;
    copy.y = y;
    copy.normalX = normalX;
    copy.normalY = normalY;
    copy.roughness = roughness;
    copy.backing = backing;
    copy.returns = returns;
    copy.evidence = evidence;
    copy.node = node;
    return copy;
  }

  /** Moves it as a change of frame does. It must be in no map meanwhile. */
  public Surfel move(Transform change) {
    Transform moved = change.then(x, y, 0);
    Transform normal = new Transform(0, 0, change.heading()).then(normalX, normalY, 0);
    x = moved.x();
    y = moved.y();
    normalX = normal.x();
    normalY = normal.y();
    return this;
  }

  /** From the line to a point; above zero on the side that is seen. */
  public double height(double pointX, double pointY) {
    return (pointX - x) * normalX + (pointY - y) * normalY;
  }

  /** Along the line to a point, positive anticlockwise from the normal. */
  public double offset(double pointX, double pointY) {
    return (pointY - y) * normalX - (pointX - x) * normalY;
  }

  /** The cosine between its normal and a unit vector. */
  public double facing(double directionX, double directionY) {
    return directionX * normalX + directionY * normalY;
  }
}
