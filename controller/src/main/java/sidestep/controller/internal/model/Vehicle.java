package sidestep.controller.internal.model;

/** A kind of robot: its equations, its shape, and how to steer it to a goal. */
public interface Vehicle {
  Model model();

  Pose pose();

  /** The radius of a ball that holds the body. */
  double radius();

  /** How near is near enough, when the user does not say. */
  Tolerance tolerance();

  Tuning tune(Brief brief);

  /** How fast any input may change, per second. */
  default double maxInputRate() {
    return Double.POSITIVE_INFINITY;
  }
}
