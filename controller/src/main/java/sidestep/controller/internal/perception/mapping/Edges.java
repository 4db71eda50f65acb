package sidestep.controller.internal.perception.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;
import sidestep.controller.internal.perception.matching.Match;
import sidestep.controller.internal.perception.matching.PointCloud;
import sidestep.controller.internal.perception.matching.Ray;
import sidestep.controller.internal.perception.matching.SurfelMap;
import sidestep.controller.internal.perception.world.Transform;

/** Makes a pose graph's edges from matched scans, each with the errors that it may have. */
final class Edges {
  // How far a matcher drifts in its own map, for each root of a metre.
  private static final double DRIFT_METERS = 0.008;
  private static final double DRIFT_RADIANS = 0.0015;

  /** How far the odometry is out, as a share of the way, where the scans do not correct it. */
  private static final double ODOMETRY_SHARE = 0.03;

  // How far a surfel may be out from the node that it goes with.
  private static final double SURFEL_METERS = 0.02;
  private static final double SURFEL_RADIANS = 0.003;

  /** Nodes whose doubt is under this gain nothing by another edge. */
  private static final double JOINED_METERS = 0.05;

  /** This share of a scan must lie on the surfels of other nodes, to join them to its own. */
  private static final double LEAST_SHARE = 0.25;

  private static final double REACH_METERS = 0.08;

  private Edges() {}

  /** To a new node, whose scan is the match. */
  static Edge driven(PoseGraph graph, int from, int to, Match match) {
    double way = graph.pose(from).distance(graph.pose(to));
    SimpleMatrix scan = poseErrors(match).invert();
    SimpleMatrix wheels = errors(ODOMETRY_SHARE * way, ODOMETRY_SHARE * way).invert();
    SimpleMatrix drift = errors(DRIFT_METERS, DRIFT_RADIANS).scale(way);
    DMatrixRMaj both = scan.plus(wheels).invert().plus(drift).getDDRM();
    return Edge.between(from, graph.pose(from), to, graph.pose(to), both, true);
  }

  /** To a node from one whose surfels its scan lies on, unless the graph knows as much already. */
  static Optional<Edge> shared(
      PoseGraph graph, int node, double[] doubts, List<Integer> owners, Match match) {
    List<Integer> far = owners.stream().filter(each -> doubts[each] > JOINED_METERS).toList();
    return commonest(far)
        .filter(other -> far.size() >= LEAST_SHARE * owners.size() && !graph.joins(node, other))
        .map(other -> sighted(graph, other, node, graph.pose(node), match));
  }

  /** To the robot's node, from the one whose dormant surfels its scan has been found to lie on. */
  static Optional<Edge> closing(
      PoseGraph graph, Mapper.Anchor robot, List<Integer> owners, Match match) {
    Transform there = match.pose().then(robot.offset().inverse());
    return commonest(owners).map(other -> sighted(graph, other, robot.node(), there, match));
  }

  /** For each of a scan's returns that ends on a surfel, that surfel's node. */
  static List<Integer> owners(SurfelMap surfels, PointCloud scan, Transform pose) {
    List<Integer> owners = new ArrayList<>();
    Ray ray = new Ray();
    ray.place(pose.x(), pose.y(), pose.heading());
    for (int i = 0; i < scan.count; i++) {
      ray.aim(scan, i);
      Optional.ofNullable(surfels.nearest(ray, REACH_METERS, 0))
          .ifPresent(surfel -> owners.add(surfel.node));
    }
    return owners;
  }

  private static Edge sighted(PoseGraph graph, int from, int to, Transform at, Match match) {
    DMatrixRMaj both = poseErrors(match).plus(errors(SURFEL_METERS, SURFEL_RADIANS)).getDDRM();
    return Edge.between(from, graph.pose(from), to, at, both, false);
  }

  private static Optional<Integer> commonest(List<Integer> nodes) {
    return nodes.stream()
        .collect(Collectors.groupingBy(node -> node, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey);
  }

  private static SimpleMatrix poseErrors(Match match) {
    return SimpleMatrix.wrap(match.measured().covariance).extractMatrix(0, 3, 0, 3);
  }

  private static SimpleMatrix errors(double meters, double radians) {
    return SimpleMatrix.diag(meters * meters, meters * meters, radians * radians);
  }
}
