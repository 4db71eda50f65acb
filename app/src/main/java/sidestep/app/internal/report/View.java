package sidestep.app.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.plot.Chart;
import sidestep.app.internal.plot.Palette;
import sidestep.app.internal.plot.Shape;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.model.Quaternions;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.world.Obstacle;
import sidestep.controller.internal.perception.world.Outline;
import sidestep.controller.internal.perception.zone.Zone;

/** The world seen along one axis: it draws paths, the robot, the goal and obstacles on a chart. */
public final class View {
  private static final String WHEELED =
      "M1 0A1 1 0 0 0-1 0A1 1 0 0 0 1 0ZM.85 0L-.35 .45L-.1 0L-.35-.45Z";

  private static final String DART = "M1 0L-.8 .6L-.45 0L-.8-.6Z";
  private static final String FIN = "M1 0L-.8 .7L-.45 0Z";
  private static final int GHOSTS = 6;
  private static final int TRAIL_POINTS = 200;

  /** The robot is drawn at least this share of the path's extent in size. */
  private static final double LEAST_SIZE = 0.05;

  private final Scenario scenario;
  private final PoseStates pose;
  private final List<Expr> axes;
  private final int[] states;

  private View(Scenario scenario, Expr across, Expr up) {
    this.scenario = scenario;
    this.pose = scenario.robot().pose();
    this.axes = List.of(across, up);
    this.states = scenario.robot().indices(axes);
  }

  /**
   * One view of a plane, and three of space. A system with no position shows its first two states.
   */
  public static List<View> of(Scenario scenario) {
    List<Expr> position = scenario.robot().pose().position();
    List<Expr> shown =
        position.size() >= 2 ? position : scenario.model().states().stream().limit(2).toList();
    List<View> views = new ArrayList<>();
    for (int up = 1; up < shown.size(); up++) {
      for (int across = 0; across < up; across++) {
        views.add(new View(scenario, shown.get(across), shown.get(up)));
      }
    }
    return views;
  }

  /** The index of the state that runs across (0) or up (1). */
  public int state(int axis) {
    return states[axis];
  }

  /** Whether both its axes are coordinates of the position. */
  boolean isSpace() {
    return pose.position().containsAll(axes);
  }

  public Chart chart(String title) {
    String full =
        pose.position().size() < 3
            ? title
            : title
                + ", "
                + List.of("from above", "from the side", "from ahead")
                    .get(coordinate(0) + coordinate(1) - 1);
    String across = label(scenario, axes.get(0).name());
    String up = label(scenario, axes.get(1).name());
    return isSpace() ? Chart.map(full, across, up) : Chart.of(full, across, up);
  }

  static String label(Scenario scenario, String name) {
    String unit = scenario.units().unitOf(name);
    return unit.isEmpty() ? name : name + " (" + unit + ")";
  }

  public double[] values(Trace trace, int axis) {
    return trace.column(Row.FIRST_STATE + states[axis]);
  }

  /** The path, with the robot at even times along it and, more strongly, at each frame. */
  public void drawRun(Chart chart, Trace trace, String colour, double[] frames) {
    double extent =
        Arrays.stream(scenario.robot().indices(pose.position()))
            .mapToObj(i -> Arrays.stream(trace.column(Row.FIRST_STATE + i)).summaryStatistics())
            .mapToDouble(range -> range.getMax() - range.getMin())
            .max()
            .orElse(0);
    drawRun(chart, trace, colour, frames, LEAST_SIZE * (extent > 0 ? extent : 1));
  }

  /** Draws a run's path, and at each frame the robot, no smaller than {@code leastSize}. */
  public void drawRun(Chart chart, Trace trace, String colour, double[] frames, double leastSize) {
    chart.line(values(trace, 0), values(trace, 1), colour);
    if (!isSpace()) {
      chart.dot(values(trace, 0)[0], values(trace, 1)[0], colour, 4);
      chart.marker(
          at(frames, t -> trace.at(t)[Row.FIRST_STATE + states[0]]),
          at(frames, t -> trace.at(t)[Row.FIRST_STATE + states[1]]),
          colour);
      return;
    }
    double size = Math.max(leastSize, scenario.robot().vehicle().radius());
    for (int i = 0; i <= GHOSTS; i++) {
      robot(trace.at(trace.seconds() * i / GHOSTS), size)
          .forEach(part -> chart.shape(part, colour, 0.04));
    }
    List<List<Shape>> poses =
        Arrays.stream(frames).mapToObj(t -> robot(trace.at(t), size)).toList();
    for (int part = 0; part < poses.get(0).size(); part++) {
      int index = part;
      chart.moving(poses.stream().map(each -> each.get(index)).toList(), colour, 0.4);
    }
  }

  /** The obstacles and the goal. What moves leaves a trail, and is drawn at each frame. */
  public void drawWorld(Chart chart, double[] frames) {
    double[] trail = evenly(frames[frames.length - 1], TRAIL_POINTS);
    for (Obstacle obstacle :
        isSpace() ? scenario.task().world().obstacles() : List.<Obstacle>of()) {
      boolean pillar = coordinate(1) >= obstacle.centre().size();
      List<Expr> centre =
          List.of(
              obstacle.centre().get(coordinate(0)),
              pillar ? Expr.ZERO : obstacle.centre().get(coordinate(1)));
      double[] times = centre.stream().allMatch(Expr::isConstant) ? new double[1] : frames;
      double[] x = sample(centre.get(0), times);
      double[] y = sample(centre.get(1), times);
      if (pillar) {
        chart.band(x, obstacle.radius(), Palette.OBSTACLE);
        continue;
      }
      chart.trail(sample(centre.get(0), trail), sample(centre.get(1), trail), Palette.OBSTACLE, 1);
      chart.moving(
          IntStream.range(0, x.length)
              .mapToObj(i -> Shape.circle(x[i], y[i], obstacle.radius()))
              .toList(),
          Palette.OBSTACLE,
          0.85);
    }
    if (isSpace()) {
      drawZones(chart);
      drawRoute(chart);
    }
    if (isSpace() && scenario.task().world().isCluttered()) {
      chart.legend("obstacle", Palette.OBSTACLE);
    }
    Goal goal = scenario.task().goal();
    if (axes.stream().allMatch(goal::has)) {
      Expr x = goal.target(axes.get(0));
      Expr y = goal.target(axes.get(1));
      double[] times = goal.moves() ? frames : new double[1];
      chart
          .line(sample(x, trail), sample(y, trail), Palette.INK, 1, 0.6)
          .marker(sample(x, times), sample(y, times), Palette.INK)
          .legend("goal", Palette.INK);
    }
  }

  private void drawZones(Chart chart) {
    for (Zone zone : coordinate(1) == 1 ? scenario.task().world().zones().all() : List.<Zone>of()) {
      String colour =
          Palette.series(
              zone.kind() == Zone.Kind.SLOW ? 4 : zone.kind() == Zone.Kind.KEEP_OUT ? 1 : 5);
      for (double[] ring : zone.region().rings()) {
        IntFunction<double[]> along =
            axis ->
                IntStream.rangeClosed(0, ring.length / 2)
                    .mapToDouble(i -> ring[(2 * i + axis) % ring.length])
                    .toArray();
        chart
            .line(along.apply(0), along.apply(1), colour, 2, 0.8)
            .legend(zone.kind().word(), colour);
      }
    }
  }

  private void drawRoute(Chart chart) {
    if (coordinate(1) == 1) {
      scenario
          .task()
          .map()
          .map(MapPicture::of)
          .ifPresent(map -> chart.backdrop(map.url(), map.placement()));
    }
    Map<Boolean, List<Waypoint>> byKind =
        scenario.task().waypoints().stream().collect(Collectors.partitioningBy(Waypoint::loose));
    List<Waypoint> line = byKind.getOrDefault(true, List.of());
    if (!line.isEmpty() && !line.get(0).position().get(coordinate(1)).isNaN()) {
      IntFunction<double[]> along =
          axis ->
              line.stream().mapToDouble(each -> each.position().get(coordinate(axis))).toArray();
      chart
          .line(along.apply(0), along.apply(1), Palette.series(2), 3, 0.4)
          .legend("path", Palette.series(2));
    }
    List<Waypoint> waypoints = byKind.getOrDefault(false, List.of());
    for (int i = 0; i < waypoints.size(); i++) {
      double x = waypoints.get(i).position().get(coordinate(0));
      double y = waypoints.get(i).position().get(coordinate(1));
      if (!Double.isNaN(y)) {
        chart
            .shape(Shape.circle(x, y, waypoints.get(i).radius()), Palette.series(2), 0.15)
            .dot(x, y, Palette.series(2), 2.5)
            .note(x, y, String.valueOf(i + 1))
            .legend("waypoint", Palette.series(2));
      }
    }
  }

  static double[] evenly(double seconds, int count) {
    return IntStream.range(0, count).mapToDouble(i -> seconds * i / (count - 1)).toArray();
  }

  private static double[] at(double[] times, DoubleUnaryOperator value) {
    return Arrays.stream(times).map(value).toArray();
  }

  private static double[] sample(Expr signal, double[] times) {
    return at(times, t -> Graph.evaluate(signal, List.of(Expr.TIME), t));
  }

  private int coordinate(int axis) {
    return pose.position().indexOf(axes.get(axis));
  }

  /**
   * A disc with an arrow in the plane; in space a dart in the body's xy plane with a fin on top.
   */
  private List<Shape> robot(double[] row, double size) {
    double x = row[Row.FIRST_STATE + states[0]];
    double y = row[Row.FIRST_STATE + states[1]];
    double[] attitude =
        Arrays.stream(scenario.robot().indices(pose.attitude()))
            .mapToDouble(i -> row[Row.FIRST_STATE + i])
            .toArray();
    if (attitude.length == 0) {
      return List.of(Shape.circle(x, y, size));
    }
    List<Expr> q =
        pose.hasQuaternion()
            ? Vectors.constants(attitude)
            : Quaternions.fromAngles(Expr.constant(attitude[0]), Expr.ZERO, Expr.ZERO);
    Outline polygon = scenario.robot().footprint().outline().orElse(null);
    if (polygon != null) {
      double cos = Math.cos(attitude[0]);
      double sin = Math.sin(attitude[0]);
      return List.of(new Shape(drawn(polygon), List.of(cos, sin, -sin, cos, x, y)));
    }
    List<Expr> ahead = Quaternions.rotate(q, Vectors.constants(size, 0, 0));
    BiFunction<String, List<Expr>, Shape> part =
        (outline, side) ->
            new Shape(
                outline,
                List.of(
                    ahead.get(coordinate(0)).value(),
                    ahead.get(coordinate(1)).value(),
                    side.get(coordinate(0)).value(),
                    side.get(coordinate(1)).value(),
                    x,
                    y));
    List<Expr> left = Quaternions.rotate(q, Vectors.constants(0, size, 0));
    return pose.position().size() == 2
        ? List.of(part.apply(WHEELED, left))
        : List.of(
            part.apply(DART, left),
            part.apply(FIN, Quaternions.rotate(q, Vectors.constants(0, 0, size))));
  }

  /** A polygon's edge, with an arrow toward its front. */
  private String drawn(Outline polygon) {
    double size = scenario.robot().footprint().radius();
    return polygon.corners().stream()
            .map(each -> Value.plain(each.x()) + " " + Value.plain(each.y()))
            .collect(Collectors.joining("L", "M", "Z"))
        + String.format(Locale.ROOT, "M%.4f 0L0 %.4fV%.4fZ", size, -size / 2, size / 2);
  }
}
