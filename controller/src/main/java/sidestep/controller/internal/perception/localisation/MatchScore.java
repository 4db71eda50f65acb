package sidestep.controller.internal.perception.localisation;

import java.util.function.Consumer;

/**
 * How well a scan agrees with the map at a pose. A beam that ends short of the map's surface says
 * little, since furniture and people do that. One that goes through a wall speaks against the pose.
 */
final class MatchScore {
  /** Fewer beams than this on the map's surfaces say nothing either way. */
  static final int FEWEST_BEAMS = 12;

  private static final int MOST_BEAMS = 240;

  /** A beam that ends this far from a surface counts half, in metres. */
  private static final double NEAR = 0.04;

  /** A beam that ends this far behind a surface went through it. */
  private static final double BEHIND = 0.08;

  /** How far a beam that ends on nothing is followed, to see if the map has anything that way. */
  private static final double SIGHT = 10;

  /** Any lidar sees most surfaces that are nearer than this. */
  private static final double SURE_SIGHT = 6;

  /**
   * A beam weighs as much as the length of surface that it stands for, up to this range. Otherwise
   * a sofa beside the robot would outvote the room.
   */
  private static final double FULL_WEIGHT_METERS = 3;

  /** A beam that goes through one surface to end on another has met glass, or a thing has gone. */
  private static final double PIERCED_SHARE = 0.8;

  private final SurfelMap map;
  private final Ray ray = new Ray();
  private final Consumer<Surfel> crossing = this::cross;
  private double depth;
  private boolean crossed;
  private boolean pierced;

  private int compared;

  // The beams' weights: of all returns, of those that end on a surface, of those that go through
  // one and end on none, and of those that end short of one.
  private double returns;
  private double matched;
  private double through;
  private double hidden;

  /** The matched weight, less for beams that end near a surface and not on it. */
  private double closeness;

  MatchScore(SurfelMap map) {
    this.map = map;
  }

  MatchScore of(PointCloud scan, PoseEstimate estimate) {
    compared = 0;
    returns = 0;
    closeness = 0;
    matched = 0;
    through = 0;
    hidden = 0;
    depth = estimate.mean[PoseEstimate.DEPTH];
    ray.place(
        estimate.mean[PoseEstimate.X],
        estimate.mean[PoseEstimate.Y],
        estimate.mean[PoseEstimate.HEADING]);
    for (int i = 0; i < scan.count; i += scan.stride(MOST_BEAMS)) {
      ray.aim(scan, i);
      judge(estimate);
    }
    return this;
  }

  private void judge(PoseEstimate estimate) {
    double near = NEAR * map.coarseness();
    // The map may have drawn a ragged wall as anything, so a beam may end on it at any angle.
    ray.onLine = false;
    Surfel surfel = map.nearest(ray, 2.5 * near, depth);
    crossed = false;
    pierced = false;
    map.forAlong(ray, surfel == null ? Math.max(SIGHT, ray.range) : ray.range, width(), crossing);
    double weight = Math.min(ray.range, FULL_WEIGHT_METERS);
    returns += weight;
    compared += surfel != null || pierced ? 1 : 0;
    if (surfel != null) {
      double miss = estimate.residual(ray, surfel) / (near + surfel.backing / 4);
      closeness += weight * (pierced ? PIERCED_SHARE : 1) / (1 + miss * miss);
      matched += weight;
    } else if (pierced) {
      through += weight;
    } else if (crossed) {
      hidden += weight;
    }
  }

  /** The share of the view from which nothing came back, though the map has a surface near by. */
  double missing(PointCloud scan, PoseEstimate estimate) {
    ray.place(
        estimate.mean[PoseEstimate.X],
        estimate.mean[PoseEstimate.Y],
        estimate.mean[PoseEstimate.HEADING]);
    int missing = 0;
    for (int i = 0; i < scan.noReturnCount; i++) {
      ray.aim(scan.noReturnBearings[i], SURE_SIGHT);
      pierced = false;
      map.forAlong(ray, ray.range, width(), crossing);
      missing += pierced ? 1 : 0;
    }
    return missing / Math.max(1.0, scan.sampledBearings);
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
  double value() {
    return (closeness - through) / Math.max(1, returns);
  }

  /** The score among the beams for which the map has something to say. */
  double fit() {
    return (closeness - through) / Math.max(1, matched + through + hidden);
  }

  /** Whether the scan and the map have next to nothing to compare, as in the open. */
  boolean isBlind() {
    return compared < FEWEST_BEAMS
        && hidden < Math.max(FEWEST_BEAMS * FULL_WEIGHT_METERS, returns / 2);
  }

  /** Whether more beams go through the map's surfaces than a door or a moved chair explains. */
  boolean seesThroughWalls() {
    return through > 0.07 * matched;
  }

  /** Whether a pose that was right a moment ago may still be. */
  boolean isPlausible() {
    return matched >= 0.25 * (matched + through + hidden) && through <= 0.35 * (matched + through);
  }

  /** Whether a pose may be taken up that is about where the robot was expected. */
  boolean isConvincing() {
    return compared >= FEWEST_BEAMS && fit() >= 0.42 && through <= 0.2 * matched;
  }

  /** Whether a pose may be taken up on this scan's word alone. */
  boolean isCompelling() {
    return isConvincing() && value() >= 0.62 && !seesThroughWalls();
  }
}
