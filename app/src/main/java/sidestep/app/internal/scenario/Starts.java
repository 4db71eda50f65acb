package sidestep.app.internal.scenario;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Columns;
import sidestep.app.internal.settings.CsvFile;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.Attitudes;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.app.internal.world.TrueWorld;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.navigation.path.NoWay;
import sidestep.controller.internal.navigation.planner.RoutePlanner;
import sidestep.controller.internal.navigation.task.Constraint;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.perception.estimate.Doubt;
import sidestep.controller.internal.perception.estimate.WorldStates;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Transform;
import sidestep.controller.internal.perception.zone.Zones;

/**
 * Where runs begin: {@code [start]}, random draws from {@code [trials]}, or the rows of a CSV file.
 */
public final class Starts {
  public static final int MAX_TRIALS = 100_000;
  private static final int MAX_DRAWS = 100_000;

  /** How many draws in a row may have no route, each of which takes a whole search. */
  private static final int MAX_SEARCHES = 100;

  private final RobotTerms robot;
  private final TrueWorld world;
  private final RoutePlanner planner;
  private final BiFunction<Integer, String, BadInput> refusal;
  private final double overlap;
  private final Zones zones;
  private final boolean unplaced;
  private final boolean searches;
  private final Optional<DistanceField> map;
  private final List<String> keys;
  private final Table startTable;
  private final Table trialsTable;
  private final Map<String, Double> given;
  private final double[] nominal;
  private final Map<String, Limits> ranges = new LinkedHashMap<>();
  private final List<Constraint> bounds;

  /** Gives the condition of the trials, the clearance, and the gap of each of the bounds. */
  private final Supplier<Formula> tests;

  /** {@code refusal} makes the complaint about a waypoint, by its number. */
  Starts(
      Table root,
      RobotTerms robot,
      Task task,
      TrueWorld world,
      RoutePlanner planner,
      BiFunction<Integer, String, BadInput> refusal) {
    this.world = world;
    this.planner = planner;
    this.refusal = refusal;
    zones = task.world().zones();
    overlap = TrueWorld.OVERLAP * robot.vehicle().radius();
    this.robot = robot;
    keys =
        Stream.concat(robot.model().stateNames().stream(), Attitudes.angleKeys(robot).stream())
            .toList();
    startTable = robot.local(root.table("start")).allowing(keys);
    trialsTable =
        root.table("trials").allowing(Stream.concat(keys.stream(), Stream.of("where")).toList());
    given = numbers(startTable.entries());
    unplaced = startTable.isEmpty() && task.live().isPresent() && robot.origin().isEmpty();
    searches = unplaced && root.table("map").find("file").isPresent();
    map = task.map();
    nominal = state(Map.of(), startTable::error);
    keys.forEach(
        key -> trialsTable.find(key).ifPresent(range -> ranges.put(key, robot.range(key, range))));
    Expr where = trialsTable.find("where").map(robot::condition).orElse(Expr.ONE);

    bounds =
        task.constraints().stream()
            .filter(
                each ->
                    each.isJudged()
                        && Graph.occurring(each.gap(), robot.model().inputs()).isEmpty())
            .toList();
    tests =
        Formula.compile(
            robot.model().states(),
            List.of(),
            Vectors.concat(
                List.of(where, task.clearance()), bounds.stream().map(Constraint::gap).toList()));
  }

  /** The state in {@code [start]}, wherever it is. */
  public double[] nominal() {
    return nominal.clone();
  }

  /**
   * Whether a run's start says nothing of where the robot is, and its lidar is to find that out.
   */
  public boolean isAnywhere(double[] start) {
    return unplaced && Arrays.equals(start, nominal);
  }

  /** The state in {@code [start]}, for a run on devices, which may need none. */
  public double[] onDevices() {
    return searches ? nominal() : single();
  }

  /** A state to warm up from. With no start, that is the most open place on the map. */
  public double[] rehearsed() {
    double[] start = onDevices();
    map.filter(unused -> searches)
        .ifPresent(
            field -> {
              int open =
                  IntStream.range(0, field.grid().size())
                      .reduce(
                          0, (best, node) -> field.atNode(node) > field.atNode(best) ? node : best);
              start[0] = field.grid().worldX(open);
              start[1] = field.grid().worldY(open);
            });
    return start;
  }

  /** The state in {@code [start]}, for a run. */
  public double[] single() {
    Optional<String> complaint = obstruction(tests.get(), nominal, overlap);
    if (complaint.isPresent()) {
      throw startTable.error(
          (startTable.isEmpty() ? "is not given, so is all zeros, and that " : "")
              + complaint.get());
    }
    noWay(nominal)
        .ifPresent(
            e -> {
              throw refusal.apply(e.place(), String.valueOf(e.getMessage()));
            });
    return nominal();
  }

  /** The state in {@code [start]}, for a run in {@code sim}, which must also fit the true world. */
  public double[] simulated() {
    double[] start = single();
    if (!world.hasRoomAt(start)) {
      throw startTable.error(TrueWorld.NO_ROOM);
    }
    return start;
  }

  /** The state in {@code [start]}, and two opposite corners of the box that trials start in. */
  List<double[]> extremes() {
    return List.of(nominal(), inRanges(Limits::lower), inRanges(Limits::upper));
  }

  /**
   * Trial i is the same however many are asked for. None starts inside an obstacle, or out of
   * bounds.
   */
  public List<double[]> random(int count, long seed) {
    if (ranges.isEmpty()) {
      throw trialsTable.error(
          "has no range to draw starts from; add one, such as " + keys.get(0) + " = [-1, 1]");
    }
    SplittableRandom random = new SplittableRandom(seed);
    Formula formula = tests.get();
    return Stream.generate(() -> draw(random, formula)).limit(count).toList();
  }

  private double[] draw(SplittableRandom random, Formula formula) {
    int searches = 0;
    for (int i = 0; i < MAX_DRAWS; i++) {
      double[] start =
          inRanges(range -> range.lower() + (range.upper() - range.lower()) * random.nextDouble());
      if (formula.at(0, start)[0] > 0
          && obstruction(formula, start, 0).isEmpty()
          && world.hasRoomAt(start)) {
        Optional<NoWay> none = noWay(start);
        if (none.isEmpty()) {
          return start;
        } else if (++searches == MAX_SEARCHES) {
          throw refusal.apply(none.get().place(), String.valueOf(none.get().getMessage()));
        }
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

  private double[] inRanges(ToDoubleFunction<Limits> pick) {
    Map<String, Double> values = new HashMap<>();
    ranges.forEach((key, range) -> values.put(key, pick.applyAsDouble(range)));
    return state(values, trialsTable::error);
  }

  /** A start for each row. States that have no column come from {@code [start]}. */
  public List<double[]> fromCsv(Path file, Consumer<String> notes) {
    List<double[]> starts = new ArrayList<>();
    Formula formula = tests.get();
    CsvFile.read(
        file,
        new Columns(List.of(), keys, robot.model().inputNames(), notes),
        row -> {
          if (starts.size() == MAX_TRIALS) {
            throw row.error("is past the limit of " + MAX_TRIALS + " trials; split the file");
          }
          double[] start = state(numbers(row.cells()), row::error);
          Optional<String> complaint =
              obstruction(formula, start, overlap)
                  .or(
                      () ->
                          Optional.of(TrueWorld.NO_ROOM).filter(unused -> !world.hasRoomAt(start)))
                  .or(
                      () ->
                          noWay(start)
                              .map(
                                  e ->
                                      "is one from which the goal or a waypoint "
                                          + e.getMessage()));
          if (complaint.isPresent()) {
            throw row.error("this start " + complaint.get());
          }
          starts.add(start);
        });
    if (starts.isEmpty()) {
      throw new BadInput(file + ": has a header and no rows; add a row for each trial");
    }
    return starts;
  }

  private Map<String, Double> numbers(Map<String, Value> values) {
    Map<String, Double> numbers = new HashMap<>();
    values.forEach((key, value) -> numbers.put(key, robot.constant(key, value)));
    return numbers;
  }

  private double[] state(Map<String, Double> overrides, Function<String, BadInput> error) {
    Map<String, Double> values = new HashMap<>(given);
    values.putAll(overrides);
    if (!Attitudes.angleKeys(robot).isEmpty()) {
      List<Expr> unit =
          Attitudes.read(
                  robot, key -> Optional.ofNullable(values.get(key)).map(Expr::constant), error)
              .orElse(Vectors.constants(1, 0, 0, 0));
      IntStream.range(0, 4)
          .forEach(i -> values.put(robot.pose().attitude().get(i).name(), unit.get(i).value()));
    }
    return robot.model().stateNames().stream()
        .mapToDouble(name -> values.getOrDefault(name, 0.0))
        .toArray();
  }

  private Optional<String> obstruction(Formula formula, double[] start, double mayOverlap) {
    double[] values = formula.at(0, start);
    for (int i = 0; i < bounds.size(); i++) {
      if (!(values[2 + i] >= -bounds.get(i).slack())) {
        return Optional.of(
            "breaks the bound or constraint "
                + bounds.get(i).name()
                + "; move the start, or loosen that");
      }
    }
    if (values[1] >= -mayOverlap) {
      return Optional.empty();
    }
    int[] position = robot.robot().indices(robot.pose().position());
    Transform pose =
        new Transform(
            start[position[0]],
            start[position[1]],
            WorldStates.heading(start, robot.robot().indices(robot.pose().attitude())));
    return Optional.of(
        zones
                .brokenBy(region -> robot.robot().footprint().gap(region, pose))
                .map(where -> "puts a part of the robot " + where)
                .orElse("is inside an obstacle, or too near one for the robot to fit")
            + "; move one of the two");
  }

  private Optional<NoWay> noWay(double[] start) {
    try {
      planner.from(start, Doubt.NONE);
      return Optional.empty();
    } catch (NoWay e) {
      return Optional.of(e);
    }
  }

  /** A complaint about a waypoint, by its number. The goal comes last. */
  BadInput aboutPlace(int place, String complaint) {
    return refusal.apply(place, complaint);
  }
}
