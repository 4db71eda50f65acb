package sidestep.controller.internal.perception.localisation;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.perception.estimate.PoseFix;
import sidestep.controller.internal.perception.estimate.PosePrior;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.matching.Alignment;
import sidestep.controller.internal.perception.matching.Match;
import sidestep.controller.internal.perception.matching.MatchScore;
import sidestep.controller.internal.perception.matching.PointCloud;
import sidestep.controller.internal.perception.matching.ScanMatcher;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.world.Touch;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Turns scans into measurements of the pose. It finds the robot on its map, follows it there, and
 * adds what it sees to a map that may change. It filters nothing: each scan is matched from the
 * estimator's prior, and what the scan says by itself goes back. Lengths are in metres. One thread.
 */
public final class Localiser {
  // Standard deviations of a pose that a person gives.
  private static final double ROUGH_METERS = 0.3;
  private static final double ROUGH_RADIANS = 0.3;

  /** The error of a start that no scan bears on, in metres and radians. */
  private static final double TRUSTED = 0.05;

  /** The error of the pose that a new map takes its frame from. */
  private static final double EXACT = 0.002;

  // After so many scans in a row that do not fit, it is searching, and then lost.
  private static final int SCANS_TO_DOUBT = 3;
  private static final int SCANS_TO_LOSE = 10;

  // So many searches must fail before a new map is begun. They take about 2 s and 12 s.
  private static final int SEARCHES_TO_BEGIN = 3;
  private static final int SEARCHES_IF_HIDDEN = 8;

  /** A scan that scores this much less than the one that was searched for is from elsewhere. */
  private static final double MOST_FALL = 0.15;

  private static final String MISMATCH =
      "what the lidar sees does not fit the map; check the map and the lidar's mounting, or set the"
          + " pose";
  private static final String AMBIGUOUS =
      "what the lidar sees fits more than one place on the map, near %s and %s; set the pose, or"
          + " start nearer to a corner or a door";
  private static final String SHIFTED =
      "what the lidar sees has shifted since the map was made, so the scans and the wheels"
          + " disagree; make a new map, or set the pose";
  private static final String NOTHING_SEEN =
      "the lidar sees too little of the map to tell where the robot is; take the robot nearer to"
          + " walls that are on the map, and set the pose";

  private final MapSearch search = new MapSearch();

  /** The maps that it may be on, until it has been found on one. */
  private List<Mapper> maps;

  /** Whether it may begin a new map, where it recognises none. */
  private boolean mayBegin;

  private @Nullable ScanTracker tracker;
  private Alignment guess;
  private Recognition.Hint hint;

  private @Nullable Transform lastOdometry;

  /** Whether it has ever known where it was. */
  private boolean wasFound;

  /** Present while it follows one of several places that fit. */
  private @Nullable Lookouts lookouts;

  private @Nullable PointCloud latest;

  private int misfits;
  private String reason = "";
  private double fit;
  private Optional<Transform> twin = Optional.empty();

  private Localiser(List<Mapper> maps, Optional<Transform> start, boolean mayBegin) {
    this.maps = maps;
    this.mayBegin = mayBegin;
    guess =
        Alignment.on(maps.get(0).active())
            .at(start.orElse(Transform.IDENTITY), ROUGH_METERS, ROUGH_RADIANS);
    hint = start.isPresent() ? Recognition.Hint.LIKELY : Recognition.Hint.NONE;
  }

  /**
   * On one map. A start is the pose at the first scan, to within about half a metre and 30°. On an
   * empty map it is exact, and gives the map its frame.
   */
  public static Localiser on(Mapper map, Optional<Transform> start) {
    return new Localiser(List.of(map), start, false);
  }

  /** On whichever of some maps it recognises, the first if they fit alike, or else on a new one. */
  public static Localiser among(List<Mapper> maps) {
    return new Localiser(maps.isEmpty() ? List.of(Mapper.empty()) : maps, Optional.empty(), true);
  }

  /** Hands each search of a whole map to a worker from now on, and does not wait for it. */
  public void searchBy(Consumer<Runnable> other) {
    search.runBy(other);
  }

  /** Empty until it knows which map it is on. */
  public Optional<Mapper> map() {
    return mayBegin ? Optional.empty() : Optional.of(maps.get(0));
  }

  /** How well the last scan fitted the map: 1 if every beam that the map bears on ended on it. */
  public double fit() {
    return fit;
  }

  /** A pose that fitted as well as the one that was taken on the word of the start. */
  public Optional<Transform> twin() {
    return twin;
  }

  /** Searches afresh about a pose that a person gives, which is the robot's at the next scan. */
  public void restart(Transform rough) {
    guess = guess.at(rough, ROUGH_METERS, ROUGH_RADIANS);
    hint = Recognition.Hint.STATED;
    lastOdometry = null;
    tracker = null;
    twin = Optional.empty();
    lookouts = null;
    misfits = 0;
    search.reset();
  }

  /** While its place is ambiguous, a pose to creep to for a robot of some reach. */
  public Optional<Transform> lookout(double reach) {
    return Optional.ofNullable(lookouts)
        .map(each -> each.from(guess.pose(), requireNonNull(latest), reach));
  }

  /**
   * Takes a scan, the pose at its end by dead reckoning in any frame that does not jump, and what
   * the estimator expects there. That must have heard of the last {@link Fix.Jump}.
   */
  public Fix update(Beams beams, Transform odometry, PosePrior prior) {
    Transform motion = lastOdometry == null ? Transform.IDENTITY : lastOdometry.to(odometry);
    lastOdometry = odometry;
    PointCloud scan = new PointCloud(beams, prior.scale(), prior.curvature(), prior.turn());
    latest = scan;
    guess = guess.after(motion.distance(Transform.IDENTITY));
    if (tracker == null) {
      guess = guess.at(guess.pose().then(motion), ROUGH_METERS, ROUGH_RADIANS);
      return miss(scan, odometry);
    }
    guess = guess.at(prior.pose(), prior.covariance());
    ScanTracker.Step step = tracker.track(scan, guess);
    if (!step.verdict().fits()) {
      if (misfits == 0) {
        boolean followed = step.verdict() == ScanTracker.Verdict.FADED && wasFound;
        hint = followed ? Recognition.Hint.FOLLOWED : Recognition.Hint.NONE;
        reason = step.verdict() == ScanTracker.Verdict.BLIND ? NOTHING_SEEN : MISMATCH;
      }
      return miss(scan, odometry);
    }
    Fix fix =
        accept(
            scan,
            step.match(),
            step.verdict() == ScanTracker.Verdict.SLIPPED ? Fix.Jump.SLIP : Fix.Jump.NONE);
    return lookouts == null ? fix : find(scan, odometry).orElse(fix);
  }

  /** For a scan that does not fit where the robot was expected, if it was expected anywhere. */
  private Fix miss(PointCloud scan, Transform odometry) {
    misfits++;
    if (tracker != null && misfits < SCANS_TO_DOUBT && lookouts == null) {
      return without(Fix.Status.TRACKING);
    }
    boolean blind = scan.count < MatchScore.FEWEST_BEAMS;
    return (blind || isEmpty() ? trust(scan) : find(scan, odometry))
        .orElseGet(
            () ->
                without(
                    (blind || (search.answers() > 0 && !mayBegin)) && misfits >= SCANS_TO_LOSE
                        ? Fix.Status.LOST
                        : Fix.Status.SEARCHING));
  }

  private boolean isEmpty() {
    return maps.size() == 1 && maps.get(0).changes() && maps.get(0).surfels() == 0;
  }

  /** With nothing to compare, a start is taken on trust, as it is by a robot with no lidar. */
  private Optional<Fix> trust(PointCloud scan) {
    Mapper map = maps.get(0);
    if (isEmpty()) {
      return Optional.of(begin(map, scan, guess.at(guess.pose(), EXACT, EXACT)));
    }
    reason = NOTHING_SEEN;
    boolean given = hint == Recognition.Hint.LIKELY || hint == Recognition.Hint.STATED;
    return given && new ScanMatcher(map.active()).missing(scan, guess) < Recognition.MOST_MISSING
        ? Optional.of(begin(map, scan, guess.at(guess.pose(), TRUSTED, TRUSTED)))
        : Optional.empty();
  }

  private Optional<Fix> find(PointCloud scan, Transform odometry) {
    Alignment rough = guess.at(guess.pose(), ROUGH_METERS, ROUGH_RADIANS);
    return search
        .update(
            scan,
            odometry,
            trail ->
                maps.stream().map(map -> new Recognition(map.whole(), trail, rough, hint)).toList())
        .flatMap(answer -> conclude(answer, scan));
  }

  private Optional<Fix> conclude(MapSearch.Answer answer, PointCloud scan) {
    Recognition.Result result = answer.result();
    Mapper map = maps.get(answer.map());
    if (result.outcome() == Recognition.Outcome.NOWHERE) {
      reason = MISMATCH;
      // Where much fits and nothing contradicts, someone may be standing in the way.
      boolean hidden = result.best().filter(each -> each.score().isConvincing()).isPresent();
      return mayBegin && search.answers() >= (hidden ? SEARCHES_IF_HIDDEN : SEARCHES_TO_BEGIN)
          ? Optional.of(begin(Mapper.empty(), scan, guess.at(guess.pose(), EXACT, EXACT)))
          : Optional.empty();
    }
    Alignment then = result.best().orElseThrow().posterior();
    Alignment now =
        then.at(then.pose().then(answer.since()), then.covariance)
            .widened(TRUSTED / 2, TRUSTED / 2);
    // A search may take seconds, in which someone may have moved the robot again.
    if (new ScanMatcher(map.whole()).match(scan, now).score().value()
        < result.best().orElseThrow().score().value() - MOST_FALL) {
      return Optional.empty();
    } else if (result.outcome() == Recognition.Outcome.FOUND) {
      twin = result.rivals().stream().findFirst();
      lookouts = null;
      return Optional.of(begin(map, scan, now));
    } else if (result.outcome() == Recognition.Outcome.SHIFTED) {
      reason = SHIFTED;
      return Optional.empty();
    }
    reason = AMBIGUOUS.formatted(where(then.pose()), where(result.rivals().get(0)));
    // A robot that has been carried, or whose start is in question, stays where it is.
    if (wasFound || hint != Recognition.Hint.NONE) {
      return Optional.empty();
    }
    boolean follows = lookouts != null && misfits == 0;
    List<Transform> alike =
        Stream.concat(Stream.of(then.pose()), result.rivals().stream())
            .map(each -> each.then(answer.since()))
            .toList();
    lookouts = new Lookouts(map.whole(), follows ? guess.pose() : now.pose(), alike);
    return follows ? Optional.empty() : Optional.of(begin(map, scan, now));
  }

  private static String where(Transform pose) {
    return Touch.where(pose.x(), pose.y());
  }

  private Fix begin(Mapper map, PointCloud scan, Alignment found) {
    maps = List.of(map);
    mayBegin = false;
    map.relocate(found.pose());
    ScanTracker fresh =
        new ScanTracker(map.active(), map.changes() && lookouts == null, scan, found);
    tracker = fresh;
    return accept(scan, fresh.latest(), Fix.Jump.SEARCH);
  }

  private Fix accept(PointCloud scan, Match match, Fix.Jump cause) {
    boolean sure = lookouts == null;
    misfits = 0;
    fit = match.score().fit();
    if (sure) {
      wasFound = true;
      search.reset();
    }
    Alignment posterior = match.posterior();
    Optional<Transform> closed = sure ? maps.get(0).add(scan, match) : Optional.empty();
    closed.ifPresent(requireNonNull(tracker)::carryTo);
    Transform pose = closed.orElse(match.pose());
    guess = match.measured().at(pose, posterior.covariance);
    Fix.Jump jump = closed.isPresent() && cause != Fix.Jump.SEARCH ? Fix.Jump.CLOSURE : cause;
    return new Fix(
        pose,
        posterior.positionError(),
        posterior.headingError(),
        sure ? Fix.Status.TRACKING : Fix.Status.AMBIGUOUS,
        sure ? "" : reason,
        jump != Fix.Jump.NONE
            ? PoseFix.of(PoseFix.FOUND, pose, posterior.covariance)
            : PoseFix.of(PoseFix.MATCHED, match.measured().pose(), match.measured().covariance),
        jump);
  }

  private Fix without(Fix.Status status) {

    return new Fix(
        guess.pose(),
        guess.positionError(),
        guess.headingError(),
        status,
        status == Fix.Status.TRACKING ? "" : reason,
        PoseFix.lost(),
        Fix.Jump.NONE);
  }
}
