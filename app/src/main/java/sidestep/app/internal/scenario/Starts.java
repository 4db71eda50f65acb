package sidestep.app.internal.scenario;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.CsvFile;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.kernel.Formula;
import sidestep.controller.internal.model.Limits;
import sidestep.controller.internal.model.Obstacle;

/**
 * Where runs begin: {@code [start]}, random draws from {@code [trials]}, or the rows of a CSV file.
 */
public final class Starts {
  public static final int MAX_TRIALS = 100_000;
  private static final int MAX_DRAWS = 200_000;

  private final Robot robot;
  private final Table startTable;
  private final Table trialsTable;
  private final double[] nominal;
  private final Map<Integer, Limits> ranges = new TreeMap<>();
  private final Supplier<Formula> tests;

  Starts(Table root, Robot robot, List<Obstacle> obstacles) {
    this.robot = robot;
    List<String> names = robot.model().stateNames();
    startTable = root.table("start").allowing(names);
    trialsTable =
        root.table("trials").allowing(Stream.concat(names.stream(), Stream.of("where")).toList());
    nominal = with(new double[names.size()], startTable.entries());
    for (int i = 0; i < names.size(); i++) {
      Optional<Value> range = trialsTable.find(names.get(i));
      if (range.isPresent()) {
        ranges.put(i, robot.range(names.get(i), range.get()));
      }
    }
    Expr where = trialsTable.find("where").map(robot::condition).orElse(Expr.ONE);
    Expr clearance =
        obstacles.stream().map(each -> each.clearance(robot.vehicle())).reduce(Expr.ONE, Expr::min);
    tests = Formula.compile(robot.model().states(), List.of(), List.of(where, clearance));
  }

  /** The state in {@code [start]}, wherever it is. */
  public double[] nominal() {
    return nominal.clone();
  }

  /** The state in {@code [start]}, for a run. */
  public double[] single() {
    if (!isClear(tests.get(), nominal)) {
      throw startTable.error("is inside an obstacle; move one of the two");
    }
    return nominal();
  }

  /** The corners of the box that random starts come from. */
  public List<double[]> extremes() {
    double[] low = nominal();
    double[] high = nominal();
    ranges.forEach(
        (i, range) -> {
          low[i] = range.lower();
          high[i] = range.upper();
        });
    return List.of(low, high);
  }

  /** Trial i is the same however many are asked for. None starts inside an obstacle. */
  public List<double[]> random(int count, long seed) {
    if (ranges.isEmpty()) {
      throw trialsTable.error(
          "has no range to draw starts from; add one, such as "
              + robot.model().stateNames().get(0)
              + " = [-1, 1]");
    }
    SplittableRandom random = new SplittableRandom(seed);
    Formula formula = tests.get();
    return Stream.generate(() -> draw(random, formula)).limit(count).toList();
  }

  private double[] draw(SplittableRandom random, Formula formula) {
    double[] start = nominal();
    for (int i = 0; i < MAX_DRAWS; i++) {
      ranges.forEach(
          (state, range) ->
              start[state] = range.lower() + (range.upper() - range.lower()) * random.nextDouble());
      if (formula.at(0, start)[0] > 0 && isClear(formula, start)) {
        return start;
      }
    }
    String complaint =
        "leaves no start in "
            + MAX_DRAWS
            + " draws; widen the ranges, or loosen the condition and the obstacles";
    throw trialsTable
        .find("where")
        .map(where -> where.error(complaint))
        .orElseGet(() -> trialsTable.error(complaint));
  }

  /** A start for each row. States that have no column come from {@code [start]}. */
  public List<double[]> fromCsv(Path file) {
    List<double[]> starts = new ArrayList<>();
    Formula formula = tests.get();
    CsvFile.read(
        file,
        robot.model().stateNames(),
        row -> {
          String where = row.values().iterator().next().origin().where();
          if (starts.size() == MAX_TRIALS) {
            throw new BadInput(
                where + ": is past the limit of " + MAX_TRIALS + " trials; split the file");
          }
          double[] start = with(nominal, row);
          if (!isClear(formula, start)) {
            throw new BadInput(where + ": starts inside an obstacle; move or remove this row");
          }
          starts.add(start);
        });
    if (starts.isEmpty()) {
      throw new BadInput(file + ": has a header and no rows; add a row for each trial");
    }
    return starts;
  }

  private double[] with(double[] base, Map<String, Value> values) {
    double[] state = base.clone();
    values.forEach(
        (name, value) ->
            state[robot.model().stateNames().indexOf(name)] = robot.constant(name, value));
    return state;
  }

  private static boolean isClear(Formula formula, double[] start) {
    return formula.at(0, start)[1] >= 0;
  }
}
