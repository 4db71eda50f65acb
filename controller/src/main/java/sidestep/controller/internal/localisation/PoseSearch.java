package sidestep.controller.internal.localisation;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.expression.Elementary;
import sidestep.controller.internal.scan.Beams;
import sidestep.controller.internal.scan.Transform;

/** Finds the pose that fits a scan best within a window, and says whether another fits as well. */
final class PoseSearch {
  /** What one squared deviation from the guess costs, in {@link Agreement#score}. */
  private static final double DEVIATION_COST = 0.01;

  /** The guess may be plain wrong, so no distance from it costs more than this. */
  private static final double MOST_COST = 0.15;

  /** The best must beat every other place by this much. */
  private static final double MARGIN = 0.04;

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
  void cover(Beams beams, double meters, double radians, int most) {
    for (Transform start : coarse.around(beams, guess.pose(), meters, radians, most)) {
      trial.copy(guess);
      trial.place(start, CoarseSearch.STEP / 2, CoarseSearch.STEP / 5);
      matcher.match(beams, guess, trial);
      double merit = agreement.of(beams, trial).score() - cost(trial.pose());
      candidates.add(new Candidate(trial.pose(), merit));
      if (merit > bestMerit) {
        bestMerit = merit;
        best.copy(trial);
      }
    }
  }

  private double cost(Transform pose) {
    double shift = pose.distance(guess.pose()) / guess.positionError();
    double turn = Elementary.wrap(pose.heading() - guess.pose().heading()) / guess.headingError();
    return Math.min(MOST_COST, DEVIATION_COST * (shift * shift + turn * turn));
  }

  Belief best() {
    return best;
  }

  /** The best one's score, less the cost of its distance from the guess. */
  double merit() {
    return bestMerit;
  }

  boolean isAmbiguous() {
    return candidates.stream()
        .anyMatch(
            each ->
                each.merit() > bestMerit - MARGIN
                    && !CoarseSearch.isSame(each.pose(), best.pose()));
  }
}
