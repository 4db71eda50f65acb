package sidestep.controller.internal.navigation.search;

import sidestep.controller.internal.navigation.vehicle.Handling;

/**
 * A vehicle among its obstacles, as each stage of planning sees it. One thread.
 *
 * @param wanted the room to keep where there is that much
 * @param tolerance of the position at a stop
 */
public record Terrain(Handling handling, Clearance clearance, double wanted, double tolerance) {
  private static final int MOST_KNOTS = 100_000;

  /** The share of the wanted room that is left for errors of tracking, where it can be. */
  private static final double SPARE = 0.2;

  /** The longest step between the knots of a stretch of some length. */
  public double spacing(double length) {
    double usual = clearance.hasObstacles() ? handling.length() / 6 : 2 * handling.length();
    return Math.max(usual, length / MOST_KNOTS);
  }

  public double spare() {
    return SPARE * wanted;
  }

  /** A tube so wide that only the obstacles say how far a path may stray. */
  public double open() {
    return 10 * (handling.length() + wanted);
  }
}
