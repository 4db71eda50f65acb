package sidestep.controller.internal.perception.localisation;

import java.util.Comparator;
import sidestep.controller.internal.perception.matching.Alignment;
import sidestep.controller.internal.perception.matching.Match;
import sidestep.controller.internal.perception.matching.MatchScore;
import sidestep.controller.internal.perception.matching.PointCloud;
import sidestep.controller.internal.perception.matching.PoseSearch;
import sidestep.controller.internal.perception.matching.ScanMatcher;
import sidestep.controller.internal.perception.matching.SurfelMap;
import sidestep.controller.internal.perception.matching.Trail;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Matches each scan from where the estimator expects the robot, and says whether it fits there.
 * When the map and the wheels disagree, an earlier scan decides: a robot that slips or is carried
 * moves against that too, and things that have been shifted differ only from the map.
 */
final class ScanTracker {
  // Standard deviations of what a slipping wheel or a shove does between two scans.
  private static final double SLIP_METERS = 0.05;
  private static final double SLIP_RADIANS = 0.05;

  /** Scores that differ by less than this are the same, but for noise. */
  private static final double NOISE = 0.02;

  /** Scores that differ by this much are of different things. */
  private static final double CLEAR = 0.1;

  /** A score that leaves no room for a much better place. */
  private static final double EXCELLENT = 0.8;

  /**
   * The least that a scan scores on one from the same place a moment before. A robot that is
   * carried off often finds a wall or a corner that fits, but no more than that.
   */
  private static final double SAME_PLACE = 0.68;

  /** A correction of so many deviations says that either the wheels or the map are wrong. */
  private static final double SURPRISE = 4;

  /** A robot brakes within this, once its scans have broken off. A recording goes on. */
  private static final double BRAKING_METERS = 3;

  /** With nothing to match, the odometry is followed until its error may be this large. */
  private static final double MOST_BLIND_METERS = 0.5;

  private static final double WIDEST_METERS = 1.25;
  private static final int CANDIDATES = 6;

  /** How a scan bears on the estimate. */
  enum Verdict {
    FITS,
    /** It fits near by, but not within what the odometry allows. */
    SLIPPED,
    BLIND,
    /** It does not follow on from the scans before, as when the robot is carried off. */
    BROKEN,
    /** It follows on from them, but the map does not have what they show. */
    FADED;

    boolean fits() {
      return this == FITS || this == SLIPPED;
    }
  }

  record Step(PointCloud scan, Match match, Verdict verdict) {}

  private final ScanMatcher matcher;
  private final PoseSearch search;
  private final boolean changes;
  private Verdict verdict = Verdict.FITS;

  /** Whether the wheels were followed at the last scan, against the map. */
  private boolean overruled;

  // The last two scans that followed on. The later may have been half way through a change.
  private Step earlier;
  private Step later;

  /**
   * Begins from a pose that a search has found. On a map that {@code changes}, scans that fit less
   * and less may show where it is out of date.
   */
  ScanTracker(SurfelMap map, boolean changes, PointCloud scan, Alignment found) {
    this.changes = changes;
    matcher = new ScanMatcher(map);
    search = new PoseSearch(map);
    later = new Step(scan, matcher.match(scan, found), Verdict.FITS);
    earlier = later;
  }

  Match latest() {
    return later.match;
  }

  /** Hears that the map has moved, and the robot with it, to a pose. */
  void carryTo(Transform pose) {
    Alignment moved = later.match.posterior().at(pose, later.match.posterior().covariance);
    later = new Step(later.scan, new Match(moved, moved, later.match.score()), later.verdict);
    earlier = later;
  }

  Step track(PointCloud scan, Alignment prior) {
    Match expected = matcher.match(scan, prior);
    boolean unsure = prior.positionError() > SLIP_METERS || prior.headingError() > SLIP_RADIANS;
    boolean worse = !verdict.fits() || fall(expected) > 2 * NOISE;
    Match best = unsure || worse ? bestNear(scan, prior, expected, unsure) : expected;
    overruled = wheelsAreRight(scan, prior, best, !best.equals(expected));
    Match taken = overruled ? matcher.unmoved(scan, prior) : best;
    verdict = judge(scan, taken, prior);
    Step step =
        new Step(
            scan,
            taken,
            verdict == Verdict.FITS && !overruled && !best.equals(expected)
                ? Verdict.SLIPPED
                : verdict);
    if (verdict != Verdict.BROKEN) {
      earlier = later;
      later = step;
    }
    return step;
  }

  /** Whether a match that disagrees with the wheels is refuted by the earlier scan. */
  private boolean wheelsAreRight(PointCloud scan, Alignment prior, Match best, boolean jumped) {
    Transform correction = prior.pose().to(best.pose());
    double deviations =
        Math.max(
            prior.deviationsTo(best.pose()), Math.abs(correction.heading()) / prior.headingError());
    return (overruled || verdict == Verdict.FADED || deviations > SURPRISE || jumped)
        && correction.distance(Transform.IDENTITY) + Math.abs(correction.heading())
            > SLIP_METERS / 4
        && hasWitness(prior)
        && onEarlier(scan, prior.pose()).value() > onEarlier(scan, best.pose()).value() + NOISE;
  }

  /** Whether the earlier scans saw much the same, as they do not in a recording of sparse scans. */
  private boolean hasWitness(Alignment prior) {
    return verdict == Verdict.BROKEN
        ? later.match.pose().distance(prior.pose()) < BRAKING_METERS
        : !Trail.isFresh(later.match.pose(), prior.pose());
  }

  private double fall(Match match) {
    return earlier.match.score().value() - match.score().value();
  }

  private MatchScore onEarlier(PointCloud scan, Transform pose) {
    SurfelMap seen = SurfelMap.of(earlier.scan, earlier.match.pose());
    return new ScanMatcher(seen).unmoved(scan, Alignment.on(seen).at(pose, 0, 0)).score();
  }

  /** Matches again as if the wheels had slipped, and searches a window if that is not enough. */
  private Match bestNear(PointCloud scan, Alignment prior, Match expected, boolean unsure) {
    Alignment slipped = prior.widened(SLIP_METERS, SLIP_RADIANS);
    Match best = better(expected, matcher.match(scan, slipped), slipped);
    boolean plausible = best.score().isPlausible();
    if (plausible && (!unsure || Recognition.merit(best, slipped) >= EXCELLENT)) {
      return best;
    }
    Alignment wide = plausible ? slipped : slipped.widened(3 * SLIP_METERS, 3 * SLIP_RADIANS);
    double meters = Math.min(WIDEST_METERS, 4 * wide.positionError());
    double radians = Math.min(Math.PI / 2, 4 * wide.headingError());
    return search.near(scan, wide, meters, radians, CANDIDATES).stream()
        .max(Comparator.comparingDouble(each -> Recognition.merit(each, wide)))
        .filter(
            each ->
                Recognition.isBelievable(each, slipped, matcher.missing(scan, each.posterior())))
        .map(each -> better(best, each, wide))
        .orElse(best);
  }

  private static Match better(Match held, Match other, Alignment guess) {
    return Recognition.merit(other, guess) > Recognition.merit(held, guess) + NOISE ? other : held;
  }

  private Verdict judge(PointCloud scan, Match match, Alignment prior) {
    MatchScore score = match.score();
    if (score.isBlind() && verdict != Verdict.BROKEN) {
      boolean maps = changes && scan.count >= MatchScore.FEWEST_BEAMS;
      return maps || match.posterior().positionError() < MOST_BLIND_METERS
          ? Verdict.FITS
          : Verdict.BLIND;
    }
    boolean suspect = verdict == Verdict.BROKEN || fall(match) > CLEAR || !score.isPlausible();
    if (suspect && hasWitness(prior) && isElsewhere(scan, match, prior)) {
      return Verdict.BROKEN;
    }
    boolean plausible = changes ? score.isPlausibleAmidChange() : score.isPlausible();
    return plausible ? Verdict.FITS : Verdict.FADED;
  }

  private boolean isElsewhere(PointCloud scan, Match match, Alignment prior) {
    MatchScore score = onEarlier(scan, match.pose());
    boolean jumped = match.pose().distance(prior.pose()) > SLIP_METERS;
    if (verdict == Verdict.BROKEN) {
      // Only what was in its way having gone mends that. Any other place must be searched for.
      return jumped || score.value() < SAME_PLACE;
    }
    // From a new viewpoint the scan may well fit worse.
    double change = earlier.match.pose().distance(prior.pose());
    // People who crowd round lower the score too, but they cause no jump and open no wall. A map
    // that changes would take the new view for its own, and could not tell later.
    return score.fit() < SAME_PLACE - change / 2
        && (changes || jumped || score.seesThroughWalls() || !match.score().isPlausible());
  }
}
