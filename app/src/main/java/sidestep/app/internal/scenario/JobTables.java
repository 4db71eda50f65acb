package sidestep.app.internal.scenario;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sidestep.app.internal.area.Polygons;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Quantity;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.navigation.cover.Swath;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.zone.Region;

/**
 * Reads the work that takes more than one goal: a round, {@code [cover]} and {@code [charger]}. The
 * API's requests are read here too.
 */
public record JobTables(Optional<Round> round, Optional<Swath> cover, Charger charger) {
  private static final int MOST_LAPS = 1_000_000;

  /**
   * One place of a round.
   *
   * @param name for people
   * @param place the name of the place that it is at, if it is given by one
   * @param waypoint takes that place's coordinates
   */
  public record Call(
      String name,
      Optional<Value> place,
      Function<Map<String, Double>, Waypoint> waypoint,
      double waitSeconds) {}

  /** {@code laps} is infinite for a round that goes on for ever. */
  public record Round(List<Call> calls, double laps) {}

  /**
   * Where to charge, and when.
   *
   * @param place the name of the pose at which the robot is docked
   * @param inVolts whether the levels are, and not shares of a full charge
   * @param reverse whether it backs onto the charger
   */
  public record Charger(
      String place, boolean isGiven, boolean inVolts, double low, double full, boolean reverse) {}

  static JobTables read(Table root, RobotTerms robot, Course course, Consumer<String> notes) {
    Optional<Swath> cover = root.find("cover").map(given -> cover(given.table(), robot, course));
    if (cover.isPresent() && (isRound(root) || !calls(root).isEmpty())) {
      throw root.table("cover")
          .error("cannot go with a goal or waypoints; give one task at a time");
    }
    Optional<Round> round =
        Optional.of(root)
            .filter(JobTables::isRound)
            .map(unused -> round(root.table("path"), calls(root), robot, course, notes));
    return new JobTables(round, cover, charger(root, robot, course));
  }

  /** Whether the files themselves set the robot to work. */
  public boolean giveJob() {
    return round.isPresent() || cover.isPresent();
  }

  /** Whether that work needs the robot's saved places. */
  public boolean namePlaces() {
    return (giveJob() && charger.isGiven)
        || round.stream()
            .flatMap(each -> each.calls.stream())
            .anyMatch(call -> call.place.isPresent());
  }

  static boolean giveJob(Table root) {
    return isRound(root) || root.find("cover").isPresent();
  }

  /**
   * Any route is one for a robot with a {@code [charger]}, which may have to leave it to charge.
   */
  private static boolean isRound(Table root) {
    boolean goes = !calls(root).isEmpty() || root.table("path").find("file").isPresent();
    return root.table("path").find("repeat").isPresent()
        || (goes && root.find("charger").isPresent())
        || calls(root).stream()
            .anyMatch(each -> each.find("place").or(() -> each.find("wait")).isPresent());
  }

  private static List<Table> calls(Table root) {
    return Stream.concat(
            root
                .tables("waypoint", TaskTables.MAX_WAYPOINTS, "put them into a [path] file")
                .stream(),
            Stream.of(root.table("goal")).filter(goal -> !goal.isEmpty()))
        .toList();
  }

  /** The settings without a route that cannot be placed until the robot runs. */
  static Table withoutPlaces(Table root) {
    return calls(root).stream().anyMatch(each -> each.find("place").isPresent())
        ? root.without(List.of("goal", "waypoint"))
        : root;
  }

  /** The points of the path's file, and then the waypoints. */
  public static Round round(
      Table path, List<Table> waypoints, RobotTerms robot, Course course, Consumer<String> notes) {
    PathTable line = new PathTable(path, robot, course.task().tolerance(), notes);
    List<Call> calls = new ArrayList<>();
    line.points()
        .forEach(point -> calls.add(new Call("the path", Optional.empty(), unused -> point, 0)));
    for (int i = 0; i < waypoints.size(); i++) {
      Table table = waypoints.get(i);
      boolean last = i == waypoints.size() - 1;
      Optional<Value> place = table.find("place");
      Function<Map<String, Double>, Waypoint> waypoint =
          at -> line.waypoint(place.isPresent() ? WaypointTable.located(table, at) : table, last);
      // Its other keys are checked now, wherever the place may prove to be.
      requireNonNull(
          waypoint.apply(
              robot.pose().position().stream().collect(Collectors.toMap(Expr::name, axis -> 0.0))));
      WaypointTable.requireTracking(table, course.tracking().isPresent());
      calls.add(
          new Call(
              place.map(name -> '"' + name.text().strip() + '"').orElse("waypoint " + (i + 1)),
              place,
              waypoint,
              table.number("wait", Dimension.TIME, 0, TaskTables.LONGEST_TIMEOUT, 0)));
    }
    if (calls.isEmpty()) {
      throw path.error("has no route to repeat; add a [[waypoint]] for each place");
    }
    return new Round(List.copyOf(calls), path.find("repeat").map(JobTables::laps).orElse(1.0));
  }

  private static double laps(Value repeat) {
    if (repeat.isText() && Quantity.parse(repeat.text()).isEmpty()) {
      repeat.choice(List.of("forever"));
      return Double.POSITIVE_INFINITY;
    }
    return repeat.whole(1, MOST_LAPS);
  }

  /** Why a robot cannot explore, cover or dock, if it cannot. */
  public static Optional<String> refusal(RobotTerms robot, Course course) {
    if (!robot.vehicle().derivesCost() || robot.pose().position().size() != 2) {
      return Optional.of("needs a built-in model that drives on a floor, or a boat");
    }
    return Optional.of("needs the usual law and cost; remove [cost], and law in [controller]")
        .filter(unused -> course.tracking().isEmpty());
  }

  /** The tool is as wide as the robot, unless the table says otherwise. */
  public static Swath cover(Table table, RobotTerms robot, Course course) {
    table.allowing("width", "polygon", "file", "heading");
    Optional<String> refusal = refusal(robot, course);
    if (refusal.isPresent()) {
      throw table.error(refusal.get());
    }
    double width =
        table.number("width", Dimension.LENGTH, 0.02, 500, 2 * robot.robot().footprint().radius());
    boolean hasArea = table.find("polygon").or(() -> table.find("file")).isPresent();
    if (!hasArea && course.task().world().floor().isEmpty()) {
      throw table.error(
          "has no polygon, and there is no map, lidar or keep-in zone to say where the floor ends;"
              + " add polygon = [[0, 0], [2, 0], [2, 1]]");
    }
    Optional<Region> area =
        hasArea ? Optional.of(Polygons.read(table, robot, "", false, false)) : Optional.empty();
    if (area.filter(
            each ->
                width
                    > Math.max(each.highest(0) - each.lowest(0), each.highest(1) - each.lowest(1)))
        .isPresent()) {
      throw table.error(
          "has a width of "
              + Value.plain(width)
              + " m, which is more than its whole area; give a unit, as in \"30 cm\"");
    }
    Optional<Value> heading = table.find("heading");
    return new Swath(
        width,
        area,
        heading.isPresent()
            ? OptionalDouble.of(robot.constant("heading", heading.get()))
            : OptionalDouble.empty());
  }

  private static Charger charger(Table root, RobotTerms robot, Course course) {
    Table table = root.table("charger").allowing("place", "low", "full", "approach");
    boolean given = root.find("charger").isPresent();
    Optional<String> refusal = refusal(robot, course).filter(unused -> given && course.served());
    if (refusal.isPresent()) {
      throw table.error(refusal.get());
    }
    List<Value> levels = Stream.of("low", "full").flatMap(key -> table.find(key).stream()).toList();
    boolean inVolts = levels.stream().filter(JobTables::isVolts).count() > 0;
    String drive =
        root.table("drive")
            .find("type")
            .map(v -> v.text().strip().toLowerCase(Locale.ROOT))
            .orElse("roomba");
    if (!levels.isEmpty() && !drive.equals("roomba") && !(inVolts && drive.equals("roboclaw"))) {
      throw levels
          .get(0)
          .error(
              drive.equals("roboclaw")
                  ? "is a share, and a RoboClaw reports only volts; give low and full such as"
                      + " \"22.5 V\" and \"25 V\""
                  : "needs a drive that reports its battery, which a Roomba and a RoboClaw do;"
                      + " remove it");
    }
    double low =
        inVolts
            ? table.require("low", "\"22.5 V\"").plausible(Dimension.VOLTAGE, 1, 100)
            : table.find("low").map(JobTables::share).orElse(0.2);
    double full =
        inVolts
            ? table.require("full", "\"25 V\"").plausible(Dimension.VOLTAGE, 1, 100)
            : table.find("full").map(JobTables::share).orElse(0.9);
    if (low >= full) {
      throw levels.get(0).error("leaves nothing between low and full; make low the lower");
    }
    boolean reverse =
        table
            .find("approach")
            .map(v -> !v.choice(List.of("forward", "reverse", "backward")).equals("forward"))
            .orElse(false);
    return new Charger(
        table.find("place").map(v -> v.text().strip()).orElse("charger"),
        given,
        inVolts,
        low,
        full,
        reverse);
  }

  private static boolean isVolts(Value level) {
    if (!level.isText() && level.quantity(Dimension.NUMBER) > 1) {
      throw level.error(
          "could be a percentage or a voltage; write \"20%\" or \"12.5 V\", in quotes");
    }
    return level.isText() && level.text().strip().toLowerCase(Locale.ROOT).endsWith("v");
  }

  private static double share(Value level) {
    return level.plausible(Dimension.SHARE, 0.01, 1);
  }
}
