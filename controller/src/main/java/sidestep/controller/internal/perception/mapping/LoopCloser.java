package sidestep.controller.internal.perception.mapping;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.matching.Alignment;
import sidestep.controller.internal.perception.matching.Match;
import sidestep.controller.internal.perception.matching.PoseSearch;
import sidestep.controller.internal.perception.matching.Surfel;
import sidestep.controller.internal.perception.matching.SurfelMap;
import sidestep.controller.internal.perception.matching.Trail;
import sidestep.controller.internal.perception.world.Transform;

/** Recognises the robot's last few scans in a part of the map that it left long ago. */
final class LoopCloser {
  /** A node is come back to from this near, beyond the doubt between the two visits. */
  private static final double SIGHT_METERS = 6;

  /** The search reaches this many deviations of that doubt, and this much further. */
  private static final double DEVIATIONS = 4;

  private static final double LEAST_METERS = 0.4;
  private static final double MOST_METERS = 20;

  /** The lever at which the doubt about the position gives that about the heading. */
  private static final double LEVER_METERS = 8;

  /** Nodes whose doubt from one another is under this make one piece of map to search. */
  private static final double RIGID_METERS = 0.25;

  /** Earlier visits may not have been joined to each other, so this many are tried. */
  private static final int MOST_VISITS = 2;

  private static final int CANDIDATES = 12;

  /**
   * The scans must add up to so many that lie wholly on the old map, and to more for each doubling
   * of the window, which holds more places that could fit by chance.
   */
  private static final double LEAST_EVIDENCE = 1.5;

  private static final double EVIDENCE_PER_DOUBLING = 0.5;
  private static final double LEAST_LEAD = 0.15;

  /** A match that is less sure than this, as along a corridor, joins nothing. */
  private static final double SURE_METERS = 0.03;

  private final PoseGraph graph;
  private final SurfelMap dormant;

  LoopCloser(PoseGraph graph, SurfelMap dormant) {
    this.graph = graph;
    this.dormant = dormant;
  }

  /**
   * Edges from an earlier visit to the nodes of a trail, if the trail fits that in just one way.
   *
   * @param asleep the nodes whose surfels are dormant
   * @param doubts as {@link PoseGraph#doubts} gives them for the robot's node
   * @param anchor ties a pose to its node
   */
  List<Edge> find(
      Trail trail,
      Alignment here,
      Function<Transform, Mapper.Anchor> anchor,
      BitSet asleep,
      double[] doubts) {
    ToDoubleFunction<Integer> distance = node -> graph.pose(node).distance(here.pose());
    List<Integer> near =
        asleep.stream()
            .boxed()
            .filter(node -> distance.applyAsDouble(node) < SIGHT_METERS + reach(doubts[node]) / 2)
            .sorted(Comparator.comparingDouble(distance))
            .collect(Collectors.toCollection(ArrayList::new));
    for (int visit = 0; visit < MOST_VISITS && !near.isEmpty(); visit++) {
      int node = near.get(0);
      double[] apart = graph.doubts(node);
      near.removeIf(other -> apart[other] < RIGID_METERS);
      SurfelMap piece =
          SurfelMap.of(
              0,
              dormant.all().stream()
                  .filter(each -> apart[each.node] < RIGID_METERS)
                  .map(Surfel::copy)
                  .toList());
      List<Match> matches = match(piece, trail, here, reach(doubts[node]));
      List<Trail.Entry> scans = trail.distinct();
      List<Edge> edges = new ArrayList<>();
      for (int k = 0; k < matches.size(); k++) {
        Match old = matches.get(k);
        if (old.score().isConvincing() && old.measured().positionError() < SURE_METERS) {
          List<Integer> owners = Edges.owners(piece, scans.get(k).scan(), old.pose());
          Edges.closing(graph, anchor.apply(scans.get(k).pose()), owners, old)
              .ifPresent(edges::add);
        }
      }
      if (!edges.isEmpty()) {
        return edges;
      }
    }
    return List.of();
  }

  /** Of the trail's scans, the newest first; none unless they fit in just one way. */
  private static List<Match> match(SurfelMap piece, Trail trail, Alignment here, double meters) {
    double radians = Math.min(Math.PI / 4, meters / LEVER_METERS);

    PoseSearch search = new PoseSearch(piece);
    List<PoseSearch.Candidate> places =
        search.ranked(
            search.around(trail.newest().scan(), here, meters, radians, CANDIDATES), trail);
    double doublings = Elementary.log(meters / LEAST_METERS) / Elementary.log(2);
    return places.stream()
        .findFirst()
        .filter(best -> places.size() == 1 || best.lead(places.get(1)) >= LEAST_LEAD)
        .filter(best -> best.evidence() >= LEAST_EVIDENCE + EVIDENCE_PER_DOUBLING * doublings)
        .filter(best -> best.total().isConvincing())
        .map(PoseSearch.Candidate::matches)
        .orElse(List.of());
  }

  private static double reach(double doubt) {
    return Math.min(MOST_METERS, LEAST_METERS + DEVIATIONS * doubt);
  }
}
