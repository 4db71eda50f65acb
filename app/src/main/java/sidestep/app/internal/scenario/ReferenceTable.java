package sidestep.app.internal.scenario;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import sidestep.app.internal.settings.CsvFile;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.expression.Elementary;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.route.Curve;

/** Reads {@code [reference]}: a moving goal, as timed rows of a CSV file. */
final class ReferenceTable {
  private ReferenceTable() {}

  /** An expression in t for each column, which may have any of the keys as its name. */
  static Map<String, Expr> read(Table table, Robot robot, List<String> keys) {
    if (table.allowing("file").isEmpty()) {
      return Map.of();
    }
    Value file = table.require("file", "\"path.csv\"");
    List<Double> times = new ArrayList<>();
    Map<String, List<Double>> columns = new LinkedHashMap<>();
    CsvFile.read(
        file.path(),
        Stream.concat(Stream.of("t"), keys.stream()).toList(),
        row -> {
          Value time = CsvFile.require(row, "t");
          double seconds = time.plausible(Dimension.TIME, 0, TaskTables.LONGEST_TIMEOUT);
          if (!times.isEmpty() && seconds <= times.get(times.size() - 1)) {
            throw time.error(
                "is not later than the row before; sort the rows, and give each its own time");
          }
          times.add(seconds);
          keys.stream()
              .filter(row::containsKey)
              .forEach(
                  key ->
                      append(
                          columns.computeIfAbsent(key, unused -> new ArrayList<>()),
                          key,
                          CsvFile.require(row, key),
                          robot));
        });
    if (times.size() < 2 || columns.isEmpty()) {
      throw file.error(
          "is no path; give it two rows or more, with t and some of " + String.join(", ", keys));
    }
    Map<String, Expr> curves = new LinkedHashMap<>();
    columns.forEach(
        (key, values) -> curves.put(key, Curve.through(unboxed(times), unboxed(values))));
    return curves;
  }

  /** A heading that jumps from π to −π has not turned. */
  private static void append(List<Double> values, String key, Value cell, Robot robot) {
    double value = robot.constant(key, cell);
    double before = values.isEmpty() ? value : values.get(values.size() - 1);
    values.add(key.equals("heading") ? before + Elementary.wrap(value - before) : value);
  }

  private static double[] unboxed(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
