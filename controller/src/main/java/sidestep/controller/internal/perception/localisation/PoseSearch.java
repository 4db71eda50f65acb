package sidestep.controller.internal.perception.localisation;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.perception.scan.Transform;

/** Finds the pose that fits a scan best within a window, and says whether another fits as well. */
final class PoseSearch {
  /** What one squared deviation from the guess costs, in {@link Agreement#score}. */
  private static final double DEVIATION_COST = 0.02;

  /** The guess may be plain wrong, so no distance from it costs more than this. */
  private static final double MOST_COST = 0.2;

  /** The best must beat every other place by this much. */
  private static final double MARGIN = 0.04;

  /** Dark things and glass may send nothing back from this share of the view. */
  static final double MOST_MISSING = 0.4;

  /** A candidate is matched by about this many beams. */
  private static final int BEAMS = 220;

  private record Candidate(Transform pose, double merit) {}

  private final CoarseSearch coarse;
  private final ScanMatcher matcher;
  private final Agreement agreement;
  private final List<Candidate> candidates = new ArrayList<>();
  private final Belief guess = new Belief();
  private final Belief trial = new Belief();
  private final Belief best = new Belief();
  private double bestMerit;

  PoseSearch(SurfelMap map, ScanMatcher matcher, Agreement agreement) {
    coarse = new CoarseSearch(map);
    this.matcher = matcher;
    this.agreement = agreement;
  }

  /** Begins a search about a guess, which is the best until one is found. */
  void begin(Belief prior) {
    guess.copy(prior);
    best.copy(prior);
    bestMerit = Double.NEGATIVE_INFINITY;
    candidates.clear();
  }

  /** Tries the so many most promising places within so many metres and radians of the guess. */
  void cover(Returns scan, double meters, double radians, int most) {
    for (Transform start : coarse.around(scan, guess.pose(), meters, radians, most)) {
      trial.copy(guess);
      trial.place(start, coarse.step() / 2, coarse.step() / 5);
      matcher.match(scan, BEAMS, guess, trial);
      double merit = agreement.of(scan, trial).score() - cost(trial, guess);
      candidates.add(new Candidate(trial.pose(), merit));
      if (merit > bestMerit) {
        bestMerit = merit;
        best.copy(trial);
      }
    }
  }

  /** What the distance from a guess takes from the score of an estimate. */
  static double cost(Belief estimate, Belief guess) {
    return Math.min(MOST_COST, DEVIATION_COST * squaredDeviations(estimate, guess));
  }

  private static double squaredDeviations(Belief estimate, Belief guess) {
    Transform off = guess.pose().to(estimate.pose());
    double shift = off.distance(Transform.IDENTITY) / guess.positionError();
    double turn = off.heading() / guess.headingError();
    return shift * shift + turn * turn;
  }

  Belief best() {
    return best;
  }

  /** The best one's score, less the cost of its distance from the guess. */
  double merit() {
    return bestMerit;
  }

  /** Whether the best is within four deviations of what was expected. */
  boolean isNear(Belief expected) {
    return squaredDeviations(best, expected) < 4 * 4;
  }

  /** Whether the best fits the scan well enough, for how far it is from what was expected. */
  boolean isBelievable(Returns scan, Belief expected) {
    double missing = agreement.of(scan, best).missing(scan, best);
    return isNear(expected)
        ? agreement.isConvincing() && missing < MOST_MISSING
        : agreement.isCompelling() && missing < MOST_MISSING / 3;
  }

  boolean isAmbiguous() {
    return candidates.stream()
        .anyMatch(
            each ->
                each.merit() > bestMerit - MARGIN
                    && !CoarseSearch.isSame(each.pose(), best.pose()));
  }
}
