package sidestep.controller.internal.law.model;

/** How near the goal counts as there: a distance, and an angle in radians. */
public record Tolerance(double position, double heading) {
  /** A robot is at rest while it moves by under this share of its tolerances in a second. */
  public static final double RESTING_SHARE = 0.25;
}
