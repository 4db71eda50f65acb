package sidestep.bridge.internal.emulation;

/** A body with two motors that take duties, and an encoder on each. Any thread. */
public interface EncodedMotors extends Body {
  /** Gives the motors on channels 0 and 1 their duties, from −1 to 1. */
  void setDuties(double first, double second);

  /** What the encoder on a channel has rolled, taking its wheel to be of the nominal size. */
  double travelMeters(int channel);

  /** Takes the nominal rim speed at full duty, unless the body knows better. */
  default void setFreeSpeed(double metersPerSecond) {}

  /** The direction of what it touches, in radians to the left of ahead; NaN if nothing. */
  default double contactBearing() {
    return Double.NaN;
  }
}
