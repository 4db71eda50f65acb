package sidestep.app.internal.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.navigation.vehicle.Robot;

/** Where a robot has been, as the points of a {@code [path]} file. Any thread may use it. */
public final class Track {
  /** When it is full, every second point goes. */
  private static final int MOST_POINTS = 20_000;

  private final List<String> axes;
  private final int[] position;
  private final RobotTerms terms;
  private final List<double[]> points = new ArrayList<>();
  private final double[] here;
  private double spacing;
  private double length;

  /** It begins at a state. */
  public Track(Scenario scenario, double[] state) {
    Robot robot = scenario.robot();
    terms = scenario.terms();
    axes = robot.pose().position().stream().map(Expr::name).toList();
    position = robot.indices(robot.pose().position());
    // Closer points would trace the noise of the estimate.
    spacing = Math.max(robot.vehicle().radius() / 4, 2 * scenario.task().tolerance().position());
    here = Arrays.stream(position).mapToDouble(index -> state[index]).toArray();
    points.add(here.clone());
  }

  /** Takes a {@link Row}. */
  public synchronized void take(double[] row) {
    for (int axis = 0; axis < here.length; axis++) {
      here[axis] = row[Row.FIRST_STATE + position[axis]];
    }
    double step = fromLast();
    if (step >= spacing) {
      length += step;
      points.add(here.clone());
    }
    if (points.size() == MOST_POINTS) {
      for (int i = 1; i < MOST_POINTS / 2; i++) {
        points.set(i, points.get(2 * i));
      }
      points.subList(MOST_POINTS / 2, MOST_POINTS).clear();
      spacing *= 2;
    }
  }

  public synchronized int points() {
    return points.size();
  }

  public synchronized double length() {
    return length;
  }

  /** It ends where the robot now stands. */
  private synchronized List<double[]> line() {
    List<double[]> line = new ArrayList<>(points);
    if (line.size() > 1 && fromLast() < spacing / 2) {
      line.remove(line.size() - 1);
    }
    line.add(here.clone());
    return line;
  }

  String csv() {
    List<Map<String, Double>> rows = line().stream().map(this::lasting).toList();
    return rows.stream()
        .map(
            row ->
                row.entrySet().stream()
                    .map(each -> PlacesText.value(each.getKey(), each.getValue()))
                    .collect(Collectors.joining(",")))
        .collect(Collectors.joining("\n", String.join(",", rows.get(0).keySet()) + "\n", "\n"));
  }

  private Map<String, Double> lasting(double[] point) {
    Map<String, Double> named = new LinkedHashMap<>();
    IntStream.range(0, point.length).forEach(axis -> named.put(axes.get(axis), point[axis]));
    return terms.lasting(named);
  }

  private double fromLast() {
    double[] last = points.get(points.size() - 1);
    double squared = 0;
    for (int axis = 0; axis < here.length; axis++) {
      squared += (here[axis] - last[axis]) * (here[axis] - last[axis]);
    }
    return Math.sqrt(squared);
  }
}
