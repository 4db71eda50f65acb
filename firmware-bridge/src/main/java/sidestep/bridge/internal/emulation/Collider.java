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

  /** The direction of what the body touches, in radians to the left of ahead; NaN if nothing. */
  double contactBearing();
}
