package sidestep.controller.internal.perception.localisation;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.perception.localisation.Fix.Status;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.Transform;
import sidestep.controller.internal.perception.world.OccupancyMap;

/**
 * Follows a robot's pose by matching its scans to a map, from the odometry's guess. Lengths are in
 * metres. One thread; the same scans always give the same fixes.
 */
public final class Localiser {
  // Standard deviations of a pose that a person gives.
  private static final double ROUGH_METERS = 0.3;
  private static final double ROUGH_RADIANS = 0.3;

  // Standard deviations of what a slipping wheel or a shove does between two scans.
  private static final double SLIP_METERS = 0.05;
  private static final double SLIP_RADIANS = 0.05;

  /** By how much a match must score better than one that is nearer to the odometry's guess. */
  private static final double SLIP_GAIN = 0.02;

  /** A fit that falls by more than this from one scan to the next is of another place. */
  private static final double MOST_FALL = 0.3;

  /** A score that leaves no room for a much better place. */
  private static final double EXCELLENT = 0.8;

  /** How far the widest search goes from the guess. */
  private static final double WIDEST_METERS = 5;

  // After so many scans in a row that do not fit, it is searching, and then lost.
  private static final int SCANS_TO_DOUBT = 3;
  private static final int SCANS_TO_LOSE = 10;

  // The widest search is dear, so it is made on one scan in so many.
  private static final int SCANS_TO_RETRY = 4;
  private static final int SCANS_TO_RETRY_WHEN_LOST = 20;

  /** With nothing to match, the odometry is followed until its error may be this large. */
  private static final double MOST_BLIND_METERS = 0.5;

  // No map is truer than this.
  private static final double LEAST_METERS = 0.003;
  private static final double LEAST_RADIANS = 0.002;

  private static final String MISMATCH =
      "what the lidar sees does not fit the map near where the robot should be; check the map, the"
          + " start and the lidar's mounting, or set the pose if the robot was moved";
  private static final String AMBIGUOUS =
      "what the lidar sees fits more than one place on the map; set the pose more exactly, or start"
          + " nearer to a corner or a door";
  private static final String NOTHING_SEEN =
      "the lidar sees too little of the map to tell where the robot is; take the robot nearer to"
          + " walls that are on the map, and set the pose";

  private final SurfelMap map;
  private final @Nullable MapBuilder builder;
  private final ScanMatcher matcher;
  private final MatchScore score;
  private final PoseSearch search;
  private final PointCloud scan = new PointCloud();
  private final PoseEstimate estimate = new PoseEstimate();
  private final PoseEstimate prior = new PoseEstimate();
  private final PoseEstimate slipped = new PoseEstimate();
  private final PoseEstimate trial = new PoseEstimate();
  private @Nullable Transform lastOdometry;
  private boolean found;
  private boolean wasFound;
  private int misfits;
  private String reason = "";

  /** How well the last few scans have fitted. */
  private double usualFit;

  private Localiser(SurfelMap map, @Nullable MapBuilder builder, Transform start) {
    this.map = map;
    this.builder = builder;
    matcher = new ScanMatcher(map);
    score = new MatchScore(map);
    search = new PoseSearch(map, matcher, score);
    estimate.reset(map.cell());
    restart(start);
  }

  /** The start is the pose at the first scan, to within about half a metre and 30°. */
  public static Localiser onMap(OccupancyMap map, Transform roughStart) {
    return new Localiser(MapContours.of(map), null, roughStart);
  }

  /** Builds its own map as it goes, in the frame in which the first scan is taken at the start. */
  public static Localiser mapping(Transform start) {
    MapBuilder builder = new MapBuilder();
    return new Localiser(builder.surfels(), builder, start);
  }

  /** What holds the map, if this localiser is building one. */
  public Optional<MapBuilder> builder() {
    return Optional.ofNullable(builder);
  }

  /** How well the last scan fitted the map: 1 if every beam that the map bears on ended on it. */
  public double fit() {
    return score.fit();
  }

  /** Searches afresh about a pose, which is roughly the robot's at the next scan. */
  public void restart(Transform rough) {
    found = builder != null && map.isEmpty();
    estimate.place(
        rough, found ? LEAST_METERS : ROUGH_METERS, found ? LEAST_RADIANS : ROUGH_RADIANS);
    lastOdometry = null;
    wasFound = false;
    misfits = 0;
  }

  /** Takes a scan, and the pose at its end by dead reckoning, in any frame that does not jump. */
  public Fix update(Beams beams, Transform odometry) {
    if (lastOdometry != null) {
      Transform motion = lastOdometry.to(odometry);
      estimate.advance(motion);
      // From a new viewpoint the scan may well fit worse.
      usualFit -= motion.distance(Transform.IDENTITY) + Math.abs(motion.heading()) / 2;
      usualFit = Math.max(0, usualFit);
    }
    lastOdometry = odometry;
    prior.copy(estimate);
    scan.of(
        beams,
        prior.mean[PoseEstimate.DISTANCE_SCALE_ERROR],
        prior.mean[PoseEstimate.HEADING_DRIFT],
        prior.mean[PoseEstimate.TURN_SCALE_ERROR]);
    boolean fits = found ? track() : find();
    misfits = fits ? 0 : misfits + 1;
    found = fits || (found && misfits < SCANS_TO_LOSE);
    wasFound |= fits;
    if (!fits) {
      estimate.copy(prior);
    } else if (builder != null) {
      builder.add(scan, estimate.pose());
    }
    Status status =
        found && misfits < SCANS_TO_DOUBT
            ? Status.TRACKING
            : misfits < SCANS_TO_LOSE ? Status.SEARCHING : Status.LOST;
    return new Fix(
        estimate.pose(),
        Math.max(LEAST_METERS, estimate.positionError()),
        Math.max(LEAST_RADIANS, estimate.headingError()),
        status,
        status == Status.TRACKING ? "" : reason);
  }

  /** Matches from the odometry's guess, and again as if the wheels had slipped. */
  private boolean track() {
    matcher.match(scan, prior, estimate);
    if (score.of(scan, estimate).isBlind() && prior.positionError() < SLIP_METERS) {
      return true;
    }
    slipped.copy(prior);
    slipped.widen(SLIP_METERS, SLIP_RADIANS);
    double merit = score.value() - PoseSearch.cost(estimate, slipped);
    boolean plausible = score.isPlausible();
    trial.copy(slipped);
    matcher.match(scan, slipped, trial);
    double slippedMerit = score.of(scan, trial).value() - PoseSearch.cost(trial, slipped);
    if (slippedMerit > merit + SLIP_GAIN) {
      merit = slippedMerit;
      plausible = score.isPlausible();
      estimate.copy(trial);
    }
    boolean unsure = prior.positionError() > SLIP_METERS || prior.headingError() > SLIP_RADIANS;
    if (!plausible || (unsure && merit < EXCELLENT)) {
      searchNearby(merit, plausible);
    }
    return accept();
  }

  /** Judges the best match of a robot that was being tracked. */
  private boolean accept() {
    boolean blind = score.of(scan, estimate).isBlind();
    boolean jumped = estimate.pose().distance(prior.pose()) > 2 * SLIP_METERS;
    estimate.dampWeakCorrection(prior);
    reason = blind ? NOTHING_SEEN : MISMATCH;
    if (blind) {
      usualFit = 0;
      return estimate.positionError() < MOST_BLIND_METERS;
    }
    // A robot that is carried off often finds a wall or a corner that fits, but no more than that.
    // People who crowd round lower the fit too, but they cause no jump and open no wall.
    boolean fell = score.fit() < usualFit - MOST_FALL / (jumped ? 2 : 1);
    boolean fits = score.isPlausible() && !(fell && (jumped || score.seesThroughWalls()));
    usualFit += fits ? (score.fit() - usualFit) / 2 : 0;
    return fits;
  }

  /** The window follows the doubt about the pose, and is wider if the match was implausible. */
  private void searchNearby(double merit, boolean plausible) {
    trial.copy(slipped);
    trial.widen(plausible ? 0 : 3 * SLIP_METERS, plausible ? 0 : 3 * SLIP_RADIANS);
    search.begin(trial);
    search.cover(
        scan,
        Math.min(WIDEST_METERS / 4, 4 * trial.positionError()),
        Math.min(Math.PI / 2, 4 * trial.headingError()),
        6);
    if (search.merit() > merit + SLIP_GAIN && search.isBelievable(scan, slipped)) {
      estimate.copy(search.best());
    }
  }

  /** Searches near the guess, and then far and in every heading unless the fit is beyond doubt. */
  private boolean find() {
    if (!wasFound && scan.count < MatchScore.FEWEST_BEAMS) {
      // With nothing in range the start is taken on trust, as it is by a robot with no lidar.
      estimate.place(prior.pose(), SLIP_METERS, SLIP_RADIANS);
      reason = NOTHING_SEEN;
      return score.missing(scan, estimate) < PoseSearch.MOST_MISSING;
    }
    if (misfits % (misfits < SCANS_TO_LOSE ? SCANS_TO_RETRY : SCANS_TO_RETRY_WHEN_LOST) != 0) {
      return false;
    }
    slipped.copy(prior);
    slipped.place(prior.pose(), ROUGH_METERS, ROUGH_RADIANS);
    search.begin(slipped);
    search.cover(scan, 3 * ROUGH_METERS, 3 * ROUGH_RADIANS, 8);
    if (wasFound || !search.isNear(slipped) || score.of(scan, search.best()).value() < EXCELLENT) {
      search.cover(scan, WIDEST_METERS, Math.PI, 16);
    }
    // Once it has been lost, the guess is no reason to believe a place.
    boolean fits = search.isBelievable(scan, slipped) && (!wasFound || score.isCompelling());
    reason = score.isBlind() ? NOTHING_SEEN : fits ? AMBIGUOUS : MISMATCH;
    estimate.copy(search.best());
    usualFit = score.fit();
    return fits && !search.isAmbiguous();
  }
}
