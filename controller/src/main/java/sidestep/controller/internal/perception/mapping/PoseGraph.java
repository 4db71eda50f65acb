package sidestep.controller.internal.perception.mapping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import sidestep.controller.internal.perception.world.Transform;

/** Keyframes, and what is known of each from some of the others. One thread. */
final class PoseGraph {
  /**
   * A closure may add this much to the χ² of the other edges. A true one adds 3 on average; the
   * rest allows for errors that the edges understate.
   */
  private static final double MOST_STRAIN = 40;

  private record Reach(int node, double variance) {}

  final List<Keyframe> nodes = new ArrayList<>();
  final List<Edge> edges = new ArrayList<>();
  private final List<List<Edge>> touching = new ArrayList<>();

  int add(Keyframe node) {
    nodes.add(node);
    touching.add(new ArrayList<>());
    return nodes.size() - 1;
  }

  void add(Edge edge) {
    edges.add(edge);
    touching.get(edge.from()).add(edge);
    touching.get(edge.to()).add(edge);
  }

  Transform pose(int node) {
    return nodes.get(node).pose();
  }

  boolean joins(int one, int other) {
    return touching.get(one).stream().anyMatch(edge -> edge.other(one) == other);
  }

  /**
   * For each node, the standard deviation of one node's position as seen from there, along the
   * surest chain of edges. An edge's turn counts by its distance from that one node.
   */
  double[] doubts(int from) {
    double[] doubts = new double[nodes.size()];
    Arrays.fill(doubts, Double.POSITIVE_INFINITY);
    PriorityQueue<Reach> open = new PriorityQueue<>(Comparator.comparingDouble(Reach::variance));
    for (Reach at = new Reach(from, 0); at != null; at = open.poll()) {
      if (Double.isInfinite(doubts[at.node])) {
        doubts[at.node] = Math.sqrt(at.variance);
        for (Edge edge : touching.get(at.node)) {
          DMatrixRMaj errors = edge.covariance();
          double lever = pose(edge.to()).distance(pose(from));
          double added =
              Math.max(errors.get(0, 0), errors.get(1, 1)) + errors.get(2, 2) * lever * lever;
          open.add(new Reach(edge.other(at.node), at.variance + added));
        }
      }
    }
    return doubts;
  }

  /**
   * Adds some edges and moves the nodes to suit, unless the rest of the graph speaks against it.
   */
  boolean close(List<Edge> closure) {
    GraphSolver solver =
        new GraphSolver(nodes.stream().map(Keyframe::pose).toList(), edges, closure);
    double before = solver.strain();
    if (!(solver.solve() && solver.strain() - before < MOST_STRAIN)) {
      return false;
    }
    for (Edge wrong : solver.overruled()) {
      Stream.of(edges, touching.get(wrong.from()), touching.get(wrong.to()))
          .forEach(list -> list.remove(wrong));
    }
    closure.forEach(this::add);
    for (int node = 0; node < nodes.size(); node++) {
      nodes.set(node, nodes.get(node).at(solver.pose(node)));
    }
    return true;
  }
}
