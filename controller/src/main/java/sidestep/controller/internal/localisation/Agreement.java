package sidestep.controller.internal.localisation;

import java.util.function.Consumer;
import sidestep.controller.internal.scan.Beams;

/**
 * How well a scan agrees with the map at a pose. A beam that ends short of the map's surface says
 * little, since furniture and people do that. One that goes through a wall speaks against the pose.
 */
final class Agreement {
  /** A scan with fewer returns than this has nothing in range. */
  static final int FEWEST_RETURNS = 12;

  private static final int MOST_BEAMS = 240;

  /** A beam that ends this far from a surface counts half, in metres. */
  private static final double NEAR = 0.04;

  /** A beam that ends this far behind a surface went through it. */
  private static final double BEHIND = 0.08;

  /** How far a beam that ends on nothing is followed, to see if the map has anything that way. */
  private static final double SIGHT = 10;

  private final SurfelMap map;
  private final Ray ray = new Ray();
  private final Consumer<Surfel> crossing = this::cross;
  private double depth;
  private boolean crossed;
  private boolean pierced;

  private int returns;
  private double closeness;
  private int matched;
  private int through;
  private int hidden;

  Agreement(SurfelMap map) {
    this.map = map;
  }

  Agreement of(Beams beams, Belief belief) {
    returns = 0;
    closeness = 0;
    matched = 0;
    through = 0;
    hidden = 0;
    depth = belief.mean[Belief.DEPTH];
    ray.place(belief.mean[Belief.X], belief.mean[Belief.Y], belief.mean[Belief.HEADING]);
    int stride = 1 + (beams.count() - 1) / MOST_BEAMS;
    for (int beam = 0; beam < beams.count(); beam += stride) {
      if (beams.hit(beam)) {
        ray.aim(beams, beam);
        judge(belief);
      }
    }
    return this;
  }

  private void judge(Belief belief) {
    double near = NEAR * map.coarseness();
    Surfel surfel = map.nearest(ray, 2.5 * near, depth);
    crossed = false;
    pierced = false;
    map.forAlong(ray, surfel == null ? Math.max(SIGHT, ray.range) : ray.range, width(), crossing);
    returns++;
    if (surfel != null) {
      double miss = belief.residual(ray, surfel) / near;
      closeness += (pierced ? 0.5 : 1) / (1 + miss * miss);
    }
    through += pierced ? 1 : 0;
    matched += !pierced && surfel != null ? 1 : 0;
    hidden += !pierced && surfel == null && crossed ? 1 : 0;
  }

  private void cross(Surfel surfel) {
    double facing = -surfel.facing(ray.directionX, ray.directionY);
    double along = ray.along(surfel);
    if (along > 0 && along < Math.max(SIGHT, ray.range) && ray.beside(surfel) < facing * width()) {
      crossed = true;
      double behind = -surfel.height(ray.endX, ray.endY) - depth - surfel.backing;
      pierced |= behind > BEHIND * map.coarseness();
    }
  }

  private static double width() {
    return 0.6 * Surfel.SPACING;
  }

  /** 1 if every beam ends on a surface, and below 0 if many go through. */
  double score() {
    return (closeness - through) / Math.max(1, returns);
  }

  /** Whether the scan and the map have next to nothing to compare, as in the open. */
  boolean isBlind() {
    return matched + through < FEWEST_RETURNS && hidden < Math.max(FEWEST_RETURNS, returns / 2);
  }

  /** Whether a pose that was right a moment ago may still be. */
  boolean isPlausible() {
    return matched >= 0.1 * returns && through <= 0.35 * (matched + through);
  }

  /** Whether the pose may be believed with nothing else to go by. */
  boolean isConvincing() {
    return matched >= Math.max(FEWEST_RETURNS, 0.3 * returns)
        && closeness >= 0.65 * matched
        && through <= 0.2 * (matched + through);
  }
}
