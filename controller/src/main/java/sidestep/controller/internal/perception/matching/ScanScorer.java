package sidestep.controller.internal.perception.matching;

import java.util.function.Consumer;

/** Follows a scan's beams through the map, for its {@link MatchScore}. A workspace. */
final class ScanScorer {
  private static final int MOST_BEAMS = 240;

  /** A beam that ends this far from a surface counts half, in metres. */
  private static final double NEAR = 0.04;

  /** A beam that ends this far behind a surface went through it. */
  private static final double BEHIND = 0.08;

  /** How far a beam that ends on nothing is followed, to see if the map has anything that way. */
  private static final double SIGHT = 10;

  /** Any lidar sees most surfaces that are nearer than this. */
  private static final double SURE_SIGHT = 6;

  /** A beam that goes through one surface to end on another has met glass, or a thing has gone. */
  private static final double PIERCED_SHARE = 0.8;

  private static final double WIDTH = 0.6 * Surfel.SPACING;

  private final SurfelMap map;
  private final Ray ray = new Ray();
  private final Consumer<Surfel> crossing = this::cross;
  private double depth;
  private boolean crossed;
  private boolean pierced;
  private boolean piercedFirm;

  ScanScorer(SurfelMap map) {
    this.map = map;
  }

  MatchScore of(PointCloud scan, Alignment alignment) {
    place(alignment);
    double near = NEAR * map.coarseness();
    int compared = 0;
    double returns = 0;
    double matched = 0;
    double closeness = 0;
    double through = 0;
    double throughFirm = 0;
    double hidden = 0;
    for (int i = 0; i < scan.count; i += scan.stride(MOST_BEAMS)) {
      ray.aim(scan, i);
      // The map may have drawn a ragged wall as anything, so a beam may end on it at any angle.
      ray.onLine = false;
      Surfel surfel = map.nearest(ray, 2.5 * near, depth);
      follow(surfel == null ? Math.max(SIGHT, ray.range) : ray.range);
      double weight = Math.min(ray.range, MatchScore.FULL_WEIGHT_METERS);
      returns += weight;
      compared += surfel != null || pierced ? 1 : 0;
      if (surfel != null) {
        double miss = alignment.residual(ray, surfel) / (near + surfel.backing / 4);
        closeness += weight * (pierced ? PIERCED_SHARE : 1) / (1 + miss * miss);
        matched += weight;
      } else if (pierced) {
        through += weight;
        throughFirm += piercedFirm ? weight : 0;
      } else if (crossed) {
        hidden += weight;
      }
    }
    return new MatchScore(compared, returns, matched, closeness, through, throughFirm, hidden);
  }

  /** The share of the view from which nothing came back, though the map has a surface near by. */
  double missing(PointCloud scan, Alignment alignment) {
    place(alignment);
    int missing = 0;
    for (int i = 0; i < scan.noReturnCount; i++) {
      ray.aim(scan.noReturnBearings[i], SURE_SIGHT);
      follow(ray.range);
      missing += pierced ? 1 : 0;
    }
    return missing / Math.max(1.0, scan.sampledBearings);
  }

  private void place(Alignment alignment) {
    depth = alignment.mean[Alignment.DEPTH];
    ray.place(
        alignment.mean[Alignment.X],
        alignment.mean[Alignment.Y],
        alignment.mean[Alignment.HEADING]);
  }

  private void follow(double length) {
    crossed = false;
    pierced = false;
    piercedFirm = false;
    map.forAlong(ray, length, WIDTH, crossing);
  }

  private void cross(Surfel surfel) {
    double facing = -surfel.facing(ray.directionX, ray.directionY);
    double along = ray.along(surfel);
    if (along > 0
        && along < Math.max(SIGHT, ray.range)
        && ray.beside(surfel) < Math.abs(facing) * WIDTH) {
      crossed |= facing > 0;
      // A beam cannot come through a wall from its far side either, though that side is unknown.
      double height = surfel.height(ray.endX, ray.endY);
      double behind = facing > 0 ? -height - depth - surfel.backing : height;
      boolean passed = behind > BEHIND * map.coarseness();
      pierced |= passed;
      piercedFirm |= passed && surfel.returns == Surfel.SETTLED;
    }
  }
}
