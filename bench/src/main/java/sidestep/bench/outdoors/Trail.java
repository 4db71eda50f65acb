package sidestep.bench.outdoors;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;
import sidestep.bench.draws.Draws;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.world.Transform;

/** Where a body has truly been. */
final class Trail {
  private final List<Transform> poses = new ArrayList<>();
  private double length;
  private double turned;
  private List<Waypoint> waypoints = List.of();
  private @Nullable IndexedFacetDistance line;

  /** Returns how far it has moved. */
  double add(Transform pose) {
    Transform last = poses.isEmpty() ? pose : poses.get(poses.size() - 1);
    poses.add(pose);
    length += last.distance(pose);
    turned += Math.abs(Elementary.wrap(pose.heading() - last.heading()));
    return last.distance(pose);
  }

  List<Transform> poses() {
    return poses;
  }

  double length() {
    return length;
  }

  double turned() {
    return turned;
  }

  /**
   * From the newest pose to the straight lines through a route's points, from where the robot was
   * when it got them.
   */
  double offLine(Route route) {
    Coordinate here = Plot.point(poses.get(poses.size() - 1));
    if (!route.waypoints().isEmpty() && !route.waypoints().equals(waypoints)) {
      waypoints = route.waypoints();
      line =
          new IndexedFacetDistance(
              Plot.SHAPES.createLineString(
                  Stream.concat(
                          Stream.of(here),
                          waypoints.stream()
                              .map(
                                  each ->
                                      new Coordinate(
                                          each.position().get(0), each.position().get(1))))
                      .toArray(Coordinate[]::new)));
    }
    return line == null ? Double.POSITIVE_INFINITY : line.distance(Plot.SHAPES.createPoint(here));
  }

  /** The share of 10,000 points of a plot that a tool of some width has passed over. */
  double covered(Plot plot, double width) {
    IndexedFacetDistance driven =
        new IndexedFacetDistance(
            Plot.SHAPES.createLineString(
                poses.stream().map(Plot::point).toArray(Coordinate[]::new)));
    Draws draws = new Draws(0);
    return Stream.generate(
            () ->
                Plot.SHAPES.createPoint(
                    Plot.point(plot.at(draws.uniform(-1, 1), draws.uniform(-1, 1)))))
        .limit(10_000)
        .mapToInt(point -> driven.isWithinDistance(point, width / 2) ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
