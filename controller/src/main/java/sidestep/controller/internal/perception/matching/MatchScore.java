package sidestep.controller.internal.perception.matching;

/**
 * How well scans agree with the map, as sums of their beams' weights. A beam that ends short of the
 * map's surface says little, since furniture and people do that. One that goes through a wall
 * speaks against the pose.
 *
 * @param compared how many beams ended on a surface or went through one
 * @param returns of all that came back
 * @param matched of those that end on a surface
 * @param closeness the matched weight, less for beams that end near a surface and not on it
 * @param through of those that go through a surface and end on none
 * @param throughFirm the part of that which goes through a surface that has often been seen
 * @param hidden of those that end short of one
 */
public record MatchScore(
    int compared,
    double returns,
    double matched,
    double closeness,
    double through,
    double throughFirm,
    double hidden) {
  /** Fewer beams than this on the map's surfaces say nothing either way. */
  public static final int FEWEST_BEAMS = 12;

  /**
   * A beam weighs as much as the length of surface that it stands for, up to this range. Otherwise
   * a sofa beside the robot would outvote the room.
   */
  static final double FULL_WEIGHT_METERS = 3;

  MatchScore plus(MatchScore other) {
    return new MatchScore(
        compared + other.compared,
        returns + other.returns,
        matched + other.matched,
        closeness + other.closeness,
        through + other.through,
        throughFirm + other.throughFirm,
        hidden + other.hidden);
  }

  /** 1 if every beam ends on a surface, and below 0 if many go through. */
  public double value() {
    return (closeness - through) / Math.max(1, returns);
  }

  /** The score among the beams for which the map has something to say. */
  public double fit() {
    return (closeness - through) / Math.max(1, matched + through + hidden);
  }

  /** Whether the scan and the map have next to nothing to compare, as in the open. */
  public boolean isBlind() {
    return compared < FEWEST_BEAMS
        && hidden < Math.max(FEWEST_BEAMS * FULL_WEIGHT_METERS, returns / 2);
  }

  /** Whether more beams go through the map's surfaces than a door or a moved chair explains. */
  public boolean seesThroughWalls() {
    return through > 0.07 * matched;
  }

  /** Whether a pose that was right a moment ago may still be. */
  public boolean isPlausible() {
    return matched >= 0.25 * (matched + through + hidden) && through <= 0.35 * (matched + through);
  }

  /** Whether it may still be, on a map whose newer parts may be wrong or out of date. */
  public boolean isPlausibleAmidChange() {
    return throughFirm <= 0.35 * (matched + through);
  }

  /** Whether a pose may be taken up that is about where the robot was expected. */
  public boolean isConvincing() {
    return compared >= FEWEST_BEAMS && fit() >= 0.5 && through <= 0.2 * matched;
  }

  /** Whether a pose may be taken up on the scans' word alone. */
  public boolean isCompelling() {
    return isConvincing() && value() >= 0.62 && !seesThroughWalls();
  }
}
