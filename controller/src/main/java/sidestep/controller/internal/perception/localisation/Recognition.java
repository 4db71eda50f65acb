package sidestep.controller.internal.perception.localisation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sidestep.controller.internal.perception.matching.Alignment;
import sidestep.controller.internal.perception.matching.Match;
import sidestep.controller.internal.perception.matching.MatchScore;
import sidestep.controller.internal.perception.matching.PointCloud;
import sidestep.controller.internal.perception.matching.PoseSearch;
import sidestep.controller.internal.perception.matching.PoseSearch.Candidate;
import sidestep.controller.internal.perception.matching.ScanMatcher;
import sidestep.controller.internal.perception.matching.SurfelMap;
import sidestep.controller.internal.perception.matching.Trail;
import sidestep.controller.internal.perception.world.Transform;

/**
 * One attempt to tell where on a whole map some scans were taken. It shares nothing that changes,
 * so another thread may {@link #run} it.
 */
final class Recognition {
  /** What one squared deviation from a guess costs, in {@link MatchScore#value}. */
  private static final double DEVIATION_COST = 0.02;

  /** The guess may be plain wrong, so no distance from it costs more than this. */
  private static final double MOST_COST = 0.2;

  /** Dark things and glass may send nothing back from this share of the view. */
  static final double MOST_MISSING = 0.4;

  /** A place must lead every other by this much, to be taken on the scans' word alone. */
  private static final double CLEAR_LEAD = 0.1;

  /**
   * A place's score and its lead must add up to this. In the wrong building the best place may
   * score 0.7, but then others do nearly as well; in a home whose furniture has been moved, the
   * true place may score no more, but stands alone.
   */
  private static final double RECOGNISED = 0.9;

  /** What it adds to that sum, to be where the robot was expected. */
  private static final double GUESS_WORTH = 0.05;

  /** The lead of a place to which the lattice has found no rival, for one scan. */
  private static final double UNRIVALLED = 0.27;

  /** Places that are nearer than this in their scores fit alike. */
  private static final double ALIKE = 0.04;

  /**
   * A match that fixes the position to this, and within four times it of a guess, bears that out.
   */
  private static final double BORNE_OUT_METERS = 0.01;

  /**
   * A guess that the wheels have followed is out by less than this, unless the robot was carried.
   */
  private static final double NEAR_METERS = 0.5;

  private static final int NEAR_CANDIDATES = 8;
  private static final int CANDIDATES = 24;

  /** What is known before the scans. */
  enum Hint {
    NONE,
    /** The guess is where the robot is usually put down. */
    LIKELY,
    /** The guess is a person's word, which settles it if the scans bear it out. */
    STATED,
    /** The wheels have followed the guess, while the scans came to fit less and less. */
    FOLLOWED
  }

  /** What the scans say. */
  enum Outcome {
    FOUND,
    /** More than one place fits. */
    AMBIGUOUS,
    /** The scans and the wheels each have the robot at another place, close together. */
    SHIFTED,
    NOWHERE
  }

  /**
   * What came of it.
   *
   * @param best the place that was found, or else the likeliest
   * @param rivals others that fit about as well, or that the guess speaks for
   */
  record Result(Outcome outcome, Optional<Match> best, List<Transform> rivals) {}

  private final PoseSearch search;
  private final ScanMatcher matcher;
  private final Trail trail;
  private final PointCloud scan;
  private final Alignment guess;
  private final Hint hint;

  /** With no hint, only the guess's surfaces are used. */
  Recognition(SurfelMap map, Trail trail, Alignment guess, Hint hint) {
    search = new PoseSearch(map);
    matcher = new ScanMatcher(map);
    this.trail = trail;
    scan = trail.newest().scan();
    this.guess = guess;
    this.hint = hint;
  }

  Result run() {
    Optional<Match> expected =
        hint == Hint.LIKELY || hint == Hint.STATED ? expected() : Optional.empty();
    if (hint == Hint.STATED && expected.isPresent()) {
      return new Result(Outcome.FOUND, expected, List.of());
    }
    List<Match> matches = new ArrayList<>(expected.stream().toList());
    matches.addAll(search.anywhere(scan, guess, CANDIDATES));
    List<Candidate> places = search.ranked(matches, trail);
    if (places.isEmpty()) {
      return new Result(Outcome.NOWHERE, Optional.empty(), List.of());
    }
    Candidate best = places.get(0);

    Optional<Candidate> held =
        expected.flatMap(
            match -> places.stream().filter(each -> each.match().equals(match)).findFirst());
    Candidate chosen = held.filter(each -> best.lead(each) < ALIKE).orElse(best);
    double lead = leadOver(chosen, places, Double.NEGATIVE_INFINITY);
    Outcome outcome;
    if (held.equals(Optional.of(chosen))) {
      // A twin is no sign that the guess fits by chance, as places that fit a little worse are.
      double worth = quality(chosen) + leadOver(chosen, places, ALIKE) + GUESS_WORTH;
      outcome = worth >= RECOGNISED ? Outcome.FOUND : Outcome.NOWHERE;
    } else {
      outcome = judge(chosen, lead, held.isPresent());
    }
    double margin = outcome == Outcome.FOUND ? ALIKE : CLEAR_LEAD;
    List<Transform> rivals =
        places.stream()
            .filter(each -> !each.equals(chosen))
            .filter(
                each ->
                    chosen.lead(each) < margin
                        || (outcome != Outcome.FOUND && held.equals(Optional.of(each))))
            .map(each -> each.match().pose())
            .toList();
    return new Result(outcome, Optional.of(chosen.match()), rivals);
  }

  /** Over the best of the other places that are behind it by at least so much. */
  private static double leadOver(Candidate place, List<Candidate> all, double least) {
    return all.stream()
        .filter(each -> !each.equals(place))
        .mapToDouble(place::lead)
        .filter(lead -> lead >= least)
        .min()
        .orElse(UNRIVALLED * Math.sqrt(place.scans()));
  }

  private static double quality(Candidate place) {
    return (place.total().value() + place.total().fit()) / 2;
  }

  /** Of a place that has nothing but the scans to speak for it. */
  private Outcome judge(Candidate place, double lead, boolean guessFits) {
    boolean fits =
        place.total().isConvincing()
            && place.match().score().isConvincing()
            && matcher.missing(scan, place.match().posterior()) < MOST_MISSING / 3
            && quality(place) + Math.max(lead, CLEAR_LEAD) >= RECOGNISED;
    if (!fits) {
      return guessFits ? Outcome.AMBIGUOUS : Outcome.NOWHERE;
    } else if (hint == Hint.FOLLOWED && place.match().pose().distance(guess.pose()) < NEAR_METERS) {
      return Outcome.SHIFTED;
    }
    return lead < CLEAR_LEAD ? Outcome.AMBIGUOUS : Outcome.FOUND;
  }

  /** The place near the guess, if the scan may well be from there. */
  private Optional<Match> expected() {
    Match direct =
        matcher.match(scan, guess.at(guess.pose(), 4 * BORNE_OUT_METERS, guess.headingError()));
    if (direct.measured().positionError() < BORNE_OUT_METERS
        && direct.pose().distance(guess.pose()) < 4 * BORNE_OUT_METERS
        && direct.score().isPlausible()) {
      return Optional.of(direct);
    }
    return search
        .near(scan, guess, 3 * guess.positionError(), 3 * guess.headingError(), NEAR_CANDIDATES)
        .stream()
        .max(Comparator.comparingDouble(each -> merit(each, guess)))
        .filter(each -> isNear(each, guess))
        .filter(each -> isBelievable(each, guess, matcher.missing(scan, each.posterior())));
  }

  /** Of the results on several maps, the index of the one to go by. A tie goes to the first. */
  static int likeliest(List<Result> results) {
    ToDoubleFunction<Result> worth =
        result ->
            result.outcome == Outcome.NOWHERE ? -1 : result.best.orElseThrow().score().value();
    double most = results.stream().mapToDouble(worth).max().orElseThrow();
    return IntStream.range(0, results.size())
        .filter(i -> worth.applyAsDouble(results.get(i)) > most - ALIKE)
        .findFirst()
        .orElseThrow();
  }

  /** A match's score, less the cost of its distance from a guess. */
  static double merit(Match match, Alignment guess) {
    return match.score().value()
        - Math.min(MOST_COST, DEVIATION_COST * guess.squaredDeviations(match.pose()));
  }

  /** Whether a match fits well enough, for how far it is from what was expected. */
  static boolean isBelievable(Match match, Alignment expected, double missing) {
    return isNear(match, expected)
        ? match.score().isConvincing() && missing < MOST_MISSING
        : match.score().isCompelling() && missing < MOST_MISSING / 3;
  }

  private static boolean isNear(Match match, Alignment expected) {
    return expected.squaredDeviations(match.pose()) < 4 * 4;
  }
}
