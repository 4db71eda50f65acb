package sidestep.bridge.internal.emulation;

/** Keeps one emulated body out of what is around it. Any thread; allocates nothing. */
public interface Collider {
  Collider NONE =
      new Collider() {
        @Override
        public boolean moveTo(double x, double y, double z, double heading, long nowNanos) {
          return true;
        }

        @Override
        public double contactBearing() {
          return Double.NaN;
        }
      };

  /**
   * Takes the body's next pose, or returns false if something is in the way. A body at rest calls
   * it too, since something may run into it.
   */
  boolean moveTo(double x, double y, double z, double heading, long nowNanos);

  /**
   * Whether there is a drop under a point that is so many metres ahead of the body and to its left.
   */
  default boolean isOverDrop(double ahead, double left) {
    return false;
  }

  /** Whether its contacts are over those of a charger. */
  default boolean isOnCharger() {
    return false;
  }

  /** Whether a wheel has gone over a drop. The body then moves no more. */
  default boolean hasFallen() {
    return false;
  }

  /** The direction of what the body touches, in radians to the left of ahead; NaN if nothing. */
  double contactBearing();
}
