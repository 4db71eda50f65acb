package sidestep.app.internal.scenario;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import sidestep.app.internal.geo.GeoFile;
import sidestep.app.internal.geo.Geodetic;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Columns;
import sidestep.app.internal.settings.CsvFile;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Origin;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.navigation.task.Pace;
import sidestep.controller.internal.navigation.task.Waypoint;

/** Reads {@code [path]}: how the whole route is driven, and a line to follow from a CSV file. */
public final class PathTable {
  private static final int MAX_POINTS = 200_000;

  private final Table table;
  private final RobotTerms robot;
  private final Tolerance tolerance;
  private final Pace pace;
  private final List<Waypoint> points = new ArrayList<>();
  private final List<Origin> rows = new ArrayList<>();

  public PathTable(Table table, RobotTerms robot, Tolerance tolerance, Consumer<String> notes) {
    this.table = table.allowing("file", "speed", "reverse", "radius", "blocked", "repeat");
    this.robot = robot;
    this.tolerance = tolerance;
    pace = WaypointTable.pace(table, robot, tolerance, Pace.FULL_AHEAD);
    table.find("file").ifPresent(file -> readPoints(file, notes));
  }

  Pace pace() {
    return pace;
  }

  /** How near counts as passing, for a waypoint that does not say. */
  private Optional<Double> radius() {
    return table.find("radius").map(v -> robot.units().positive(Dimension.LENGTH, v));
  }

  /** Reads one of the route's waypoints. One with a {@code wait} is a stop. */
  Waypoint waypoint(Table given, boolean last) {
    Waypoint waypoint = WaypointTable.read(given, robot, tolerance, pace, last);
    boolean inherits = !waypoint.isStop() && given.find("radius").isEmpty();
    return radius().filter(unused -> inherits).map(waypoint::withRadius).orElse(waypoint);
  }

  boolean passesNearest() {
    return table
        .find("blocked")
        .map(v -> v.choice(List.of("refuse", "nearest")).equals("nearest"))
        .orElse(false);
  }

  public List<Waypoint> points() {
    return points;
  }

  /** The complaint continues "file:line: this point". */
  BadInput error(int point, String complaint) {
    return new BadInput(rows.get(point).where() + ": this point " + complaint);
  }

  private void readPoints(Value file, Consumer<String> notes) {
    List<String> axes = WaypointTable.axes(table, robot, tolerance);
    double radius = radius().orElse(Waypoint.usualRadius(tolerance, robot.vehicle().radius()));
    int needed = Math.min(2, axes.size());
    BiConsumer<Origin, List<Double>> add =
        (row, position) -> {
          rows.add(row);
          if (points.size() == MAX_POINTS) {
            throw error(
                MAX_POINTS, "is past the limit of " + MAX_POINTS + " points; keep fewer of them");
          }
          points.add(new Waypoint(position, List.of(), radius, pace, true));
        };
    if (GeoFile.isOne(file.path())) {
      GeoFile read = GeoFile.read(file);
      if (!read.fences().isEmpty() || !read.exclusions().isEmpty()) {
        notes.accept(
            file.path() + ": note: its geofence holds only if a [[zone]] names this file too");
      }
      List<Geodetic> line =
          read.route().isEmpty() && read.areas().size() == 1
              ? read.areas().get(0).get(0)
              : read.route();
      line.forEach(
          place -> {
            Origin row = new Origin(file.path() + ", point " + (rows.size() + 1), Path.of(""));
            add.accept(row, local(place, row));
          });
    } else if (robot.origin().isPresent() && GeoFile.isTable(file.path())) {
      GeoFile.readTable(file.path(), notes, (row, place) -> add.accept(row, local(place, row)));
    } else {
      CsvFile.read(
          file.path(),
          new Columns(
              axes.subList(0, needed),
              axes.subList(needed, axes.size()),
              robot.model().inputNames(),
              notes),
          row ->
              add.accept(
                  row.origin(),
                  axes.stream()
                      .map(
                          axis ->
                              row.find(axis)
                                  .map(cell -> robot.units().read(Dimension.LENGTH, cell))
                                  .orElse(Double.NaN))
                      .toList()));
    }
    if (points.isEmpty()) {
      throw file.error("has no points; give it a header such as x,y and a row for each point");
    }
  }

  private List<Double> local(Geodetic place, Origin row) {
    Function<String, BadInput> error =
        complaint -> new BadInput(row.where() + ": this point " + complaint);
    double[] at = robot.requireOrigin(error).nearby(place, error);
    return List.of(at[0], at[1]);
  }
}
