package sidestep.app.internal.scenario;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Columns;
import sidestep.app.internal.settings.CsvFile;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.navigation.task.Curve;

/** The {@code [reference]} table: a moving goal, as timed rows of a CSV file. */
final class ReferenceTable {
  private final Value file;
  private final Columns header;
  private final double[] times;
  private final Map<String, double[]> columns = new LinkedHashMap<>();

  private ReferenceTable(Value file, RobotTerms robot, List<String> keys, Consumer<String> notes) {
    this.file = file;
    header = new Columns(List.of("t"), keys, robot.model().inputNames(), notes);
    List<Double> seconds = new ArrayList<>();
    Map<String, List<Double>> values = new LinkedHashMap<>();
    CsvFile.read(
        file.path(),
        header,
        row -> {
          appendTime(seconds, row.get("t"));
          keys.stream()
              .filter(row.cells()::containsKey)
              .forEach(
                  key ->
                      append(
                          values.computeIfAbsent(key, unused -> new ArrayList<>()),
                          key,
                          row.get(key),
                          robot));
        });
    if (seconds.size() < 2 || values.isEmpty()) {
      throw file.error(
          "is no path; give it two rows or more, with t and some of " + String.join(", ", keys));
    }
    times = unboxed(seconds);
    values.forEach((key, column) -> columns.put(key, unboxed(column)));
  }

  /** A column may have any of the keys as its name. */
  static Optional<ReferenceTable> read(
      Table table, RobotTerms robot, List<String> keys, Consumer<String> notes) {
    return table.allowing("file").isEmpty()
        ? Optional.empty()
        : Optional.of(
            new ReferenceTable(table.require("file", "\"path.csv\""), robot, keys, notes));
  }

  /** A column as an expression in t, if the file has it. */
  Optional<Expr> curve(String key) {
    return column(key).map(values -> Curve.through(times, values));
  }

  Optional<double[]> column(String key) {
    return Optional.ofNullable(columns.get(key));
  }

  int rows() {
    return times.length;
  }

  double seconds(int row) {
    return times[row];
  }

  /** The complaint continues "file:line: this row". Lines are not kept, so it reads the file. */
  BadInput error(int row, String complaint) {
    List<String> where = new ArrayList<>(List.of(file.path().toString()));
    AtomicInteger index = new AtomicInteger();
    CsvFile.read(
        file.path(),
        header.withoutNotes(),
        cells -> {
          if (index.getAndIncrement() == row) {
            where.set(0, cells.origin().where());
          }
        });
    return new BadInput(where.get(0) + ": this row " + complaint);
  }

  private static void appendTime(List<Double> times, Value cell) {
    double seconds = cell.plausible(Dimension.TIME, 0, TaskTables.LONGEST_TIMEOUT);
    if (!times.isEmpty() && seconds <= times.get(times.size() - 1)) {
      throw cell.error(
          "is not later than the row before; keep one run, sort its rows, and give each its own"
              + " time");
    }
    times.add(seconds);
  }

  /** A heading that jumps from π to −π has not turned. */
  private static void append(List<Double> values, String key, Value cell, RobotTerms robot) {
    double value = robot.constant(key, cell);
    double before = values.isEmpty() ? value : values.get(values.size() - 1);
    values.add(key.equals("heading") ? before + Elementary.wrap(value - before) : value);
  }

  private static double[] unboxed(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
