package sidestep.controller.internal.perception.matching;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import sidestep.controller.internal.perception.world.Transform;

/** Finds the places at which scans fit a map, and ranks them. A workspace. */
public final class PoseSearch {
  /** A candidate is matched by about this many beams. */
  private static final int BEAMS = 220;

  /** Standard deviations of a pose that is known only by the lattice, in metres and radians. */
  private static final double UNKNOWN = 0.3;

  // Standard deviations of a step along a trail, at the least and as a share of the step.
  private static final double STEP_ERROR = 0.03;
  private static final double STEP_SHARE = 0.1;

  private static final double FURTHEST_OUT = 10;

  /** A place that is this far behind the best in evidence is not followed further. */
  private static final double HOPELESS = 1;

  /**
   * A place that scans may have been taken at.
   *
   * @param matches of the scans that were tried, the newest first
   */
  public record Candidate(List<Match> matches) {
    /** Of the newest scan. */
    public Match match() {
      return matches.get(0);
    }

    private Match oldest() {
      return matches.get(matches.size() - 1);
    }

    public int scans() {
      return matches.size();
    }

    public MatchScore total() {
      return matches.stream().map(Match::score).reduce(MatchScore::plus).orElseThrow();
    }

    /** The sum of the scans' values. */
    public double evidence() {
      return matches.stream().mapToDouble(each -> each.score().value()).sum();
    }

    /** By how much it beats another, in units that are as noisy as one scan's value. */
    public double lead(Candidate other) {
      return (evidence() - other.evidence()) / Math.sqrt(scans());
    }
  }

  private final SurfelMap map;
  private final ScanMatcher matcher;

  public PoseSearch(SurfelMap map) {
    this.map = map;
    matcher = new ScanMatcher(map);
  }

  /**
   * Matches at up to so many places within so many metres and radians of a guess. What a scan does
   * not fix there, such as the way along a corridor, stays as the guess has it.
   */
  public List<Match> near(
      PointCloud scan, Alignment guess, double meters, double radians, int most) {
    BranchAndBound lattice =
        new BranchAndBound(map, scan, BranchAndBound.Window.about(guess.pose(), meters, radians));
    return lattice.best(most).stream().map(pose -> refine(scan, guess, pose, lattice)).toList();
  }

  /** Matches at up to so many places on the whole map, in any heading. */
  public List<Match> anywhere(PointCloud scan, Alignment surfaces, int most) {
    List<Surfel> all = map.all();
    if (all.isEmpty()) {
      return List.of();
    }
    DoubleSummaryStatistics xs = all.stream().mapToDouble(each -> each.x).summaryStatistics();
    DoubleSummaryStatistics ys = all.stream().mapToDouble(each -> each.y).summaryStatistics();
    // A robot may stand outside all that is on its map, by as much as it is from what it sees.
    double out =
        Math.min(
            FURTHEST_OUT,
            Arrays.stream(scan.range, 0, scan.count)
                .sorted()
                .skip(scan.count / 4)
                .findFirst()
                .orElse(0));
    return in(
        new BranchAndBound.Window(
            xs.getMin() - out, ys.getMin() - out, xs.getMax() + out, ys.getMax() + out, 0, Math.PI),
        scan,
        surfaces,
        most);
  }

  /**
   * Matches at up to so many places within so many metres and radians of a pose, favouring none.
   */
  public List<Match> around(
      PointCloud scan, Alignment middle, double meters, double radians, int most) {
    return in(BranchAndBound.Window.about(middle.pose(), meters, radians), scan, middle, most);
  }

  private List<Match> in(
      BranchAndBound.Window window, PointCloud scan, Alignment surfaces, int most) {
    BranchAndBound lattice = new BranchAndBound(map, scan, window);
    return lattice.best(most).stream()
        .map(pose -> refine(scan, surfaces.at(pose, UNKNOWN, UNKNOWN), pose, lattice))
        .toList();
  }

  private Match refine(PointCloud scan, Alignment prior, Transform pose, BranchAndBound lattice) {
    return matcher.match(
        scan, BEAMS, prior, prior.at(pose, lattice.step() / 2, lattice.step() / 5));
  }

  /**
   * Follows matches of a trail's newest scan back along it, and gives the places with the best
   * first. Of matches at one place, the first stands for it. Of those that lead back to one place,
   * the best does.
   */
  public List<Candidate> ranked(List<Match> matches, Trail trail) {
    List<Candidate> places =
        distinct(matches.stream().map(each -> new Candidate(List.of(each))).toList());
    List<Trail.Entry> scans = trail.distinct();
    for (int k = 1; k < scans.size(); k++) {
      Transform step = scans.get(k - 1).pose().to(scans.get(k).pose());
      PointCloud scan = scans.get(k).scan();
      double least = places.stream().mapToDouble(Candidate::evidence).max().orElse(0) - HOPELESS;
      int followed = k;
      places.replaceAll(
          each ->
              each.scans() == followed && each.evidence() > least
                  ? stepBack(each, step, scan)
                  : each);
    }
    places.sort(Comparator.comparingDouble(each -> -each.evidence()));
    return distinct(places);
  }

  private static List<Candidate> distinct(List<Candidate> places) {
    List<Candidate> kept = new ArrayList<>();
    for (Candidate place : places) {
      if (kept.stream().noneMatch(each -> each.oldest().isAt(place.oldest().pose()))) {
        kept.add(place);
      }
    }
    return kept;
  }

  private Candidate stepBack(Candidate place, Transform step, PointCloud scan) {
    Alignment from = place.oldest().posterior();
    double distance = step.distance(Transform.IDENTITY);
    Alignment prior =
        from.at(from.pose().then(step), from.covariance)
            .widened(
                STEP_ERROR + STEP_SHARE * distance,
                STEP_ERROR + STEP_SHARE * (distance + Math.abs(step.heading())));
    Match match = matcher.match(scan, BEAMS, prior, prior);
    return new Candidate(Stream.concat(place.matches.stream(), Stream.of(match)).toList());
  }
}
