package sidestep.controller.internal.perception.localisation;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.perception.scan.Transform;

/** Finds the pose that fits a scan best within a window, and says whether another fits as well. */
final class PoseSearch {
  /** What one squared deviation from the guess costs, in {@link MatchScore#value}. */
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
  private final MatchScore score;
  private final List<Candidate> candidates = new ArrayList<>();
  private final PoseEstimate guess = new PoseEstimate();
  private final PoseEstimate trial = new PoseEstimate();
  private final PoseEstimate best = new PoseEstimate();
  private double bestMerit;

  PoseSearch(SurfelMap map, ScanMatcher matcher, MatchScore score) {
    coarse = new CoarseSearch(map);
    this.matcher = matcher;
    this.score = score;
  }

  /** Begins a search about a guess, which is the best until one is found. */
  void begin(PoseEstimate prior) {
    guess.copy(prior);
    best.copy(prior);
    bestMerit = Double.NEGATIVE_INFINITY;
    candidates.clear();
  }

  /** Tries the so many most promising places within so many metres and radians of the guess. */
  void cover(PointCloud scan, double meters, double radians, int most) {
    for (Transform start : coarse.around(scan, guess.pose(), meters, radians, most)) {
      trial.copy(guess);
      trial.place(start, coarse.step() / 2, coarse.step() / 5);
      matcher.match(scan, BEAMS, guess, trial);
      double merit = score.of(scan, trial).value() - cost(trial, guess);
      candidates.add(new Candidate(trial.pose(), merit));
      if (merit > bestMerit) {
        bestMerit = merit;
        best.copy(trial);
      }
    }
  }

  /** What the distance from a guess takes from the score of an estimate. */
  static double cost(PoseEstimate estimate, PoseEstimate guess) {
    return Math.min(MOST_COST, DEVIATION_COST * squaredDeviations(estimate, guess));
  }

  private static double squaredDeviations(PoseEstimate estimate, PoseEstimate guess) {
    Transform off = guess.pose().to(estimate.pose());
    double shift = off.distance(Transform.IDENTITY) / guess.positionError();
    double turn = off.heading() / guess.headingError();
    return shift * shift + turn * turn;
  }

  PoseEstimate best() {
    return best;
  }

  /** The best one's score, less the cost of its distance from the guess. */
  double merit() {
    return bestMerit;
  }

  /** Whether the best is within four deviations of what was expected. */
  boolean isNear(PoseEstimate expected) {
    return squaredDeviations(best, expected) < 4 * 4;
  }

  /** Whether the best fits the scan well enough, for how far it is from what was expected. */
  boolean isBelievable(PointCloud scan, PoseEstimate expected) {
    double missing = score.of(scan, best).missing(scan, best);
    return isNear(expected)
        ? score.isConvincing() && missing < MOST_MISSING
        : score.isCompelling() && missing < MOST_MISSING / 3;
  }

  boolean isAmbiguous() {
    return candidates.stream()
        .anyMatch(
            each ->
                each.merit() > bestMerit - MARGIN
                    && !CoarseSearch.isSame(each.pose(), best.pose()));
  }
}
