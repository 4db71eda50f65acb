package sidestep.controller.internal.perception.world;

import sidestep.controller.internal.law.expression.Elementary;

/** A pose on the floor, which is also the change from the body's axes to those that it is in. */
public record Transform(double x, double y, double heading) {
  public static final Transform IDENTITY = new Transform(0, 0, 0);

  /** Where a motion in this pose's own axes ends. */
  public Transform then(Transform motion) {
    return then(motion.x, motion.y, motion.heading);
  }

  /** Where a motion ends that goes so far ahead and to the left of this pose, and turns so far. */
  public Transform then(double ahead, double left, double turn) {
    double cos = Elementary.cos(heading);
    double sin = Elementary.sin(heading);
    return new Transform(
        x + cos * ahead - sin * left, y + sin * ahead + cos * left, heading + turn);
  }

  public Transform inverse() {
    double cos = Elementary.cos(heading);
    double sin = Elementary.sin(heading);
    return new Transform(-cos * x - sin * y, sin * x - cos * y, -heading);
  }

  /** The motion from this pose to another, in this one's axes, by the shorter turn. */
  public Transform to(Transform other) {
    Transform motion = inverse().then(other);
    return new Transform(motion.x, motion.y, Elementary.wrap(motion.heading));
  }

  public double distance(Transform other) {
    return Math.sqrt((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y));
  }
}
