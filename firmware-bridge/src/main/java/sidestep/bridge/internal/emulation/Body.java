package sidestep.bridge.internal.emulation;

import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;

/** The truth that emulated sensors look at. Any thread. */
public interface Body {
  double GRAVITY = 9.81;

  /**
   * A moment of it.
   *
   * @param velocity over the ground, in the body's axes
   * @param turnRate in the body's axes
   */
  record Motion(Vec position, Rotation attitude, Vec velocity, Vec turnRate) {}

  void advanceTo(long nowNanos);

  Motion motion();

  /** From now on it moves only where the collider lets it. A scripted motion ignores that. */
  default void confine(Collider collider) {}

  /**
   * What an accelerometer on it feels, in m/s²: gravity and the pull of a turn, unless it knows
   * more.
   */
  default Vec specificForce() {
    Motion now = motion();
    return now.attitude()
        .inverse()
        .apply(Vec.UP)
        .times(GRAVITY)
        .plus(now.turnRate().cross(now.velocity()));
  }

  default Motion at(long nowNanos) {
    advanceTo(nowNanos);
    return motion();
  }
}
