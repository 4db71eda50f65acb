package sidestep.app.internal.scenario;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.app.internal.area.ZoneTables;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.Attitudes;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.app.internal.world.ObstacleTables;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Op;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.navigation.constraint.Avoidance;
import sidestep.controller.internal.navigation.design.LawSettings;
import sidestep.controller.internal.navigation.path.NoWay;
import sidestep.controller.internal.navigation.planner.RoutePlanner;
import sidestep.controller.internal.navigation.task.Driving;
import sidestep.controller.internal.navigation.task.Pace;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.costmap.LiveMap;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Obstacle;
import sidestep.controller.internal.perception.world.World;
import sidestep.controller.internal.perception.zone.Zones;

/** Reads the tables that say where the robot is to go, and what it must keep clear of. */
final class TaskTables {
  private static final double DEFAULT_TIMEOUT = 60;

  /** The least default with GNSS, in metres and in radians, which one RTK antenna supports. */
  private static final double OUTDOOR_TOLERANCE = 0.1;

  static final double LONGEST_TIMEOUT = 7 * 24 * 3600;
  static final int MAX_WAYPOINTS = 1000;
  private final Table root;
  private final RobotTerms robot;
  private final Consumer<String> notes;
  private final Optional<ReferenceTable> reference;

  /** Makes the complaint about each waypoint, and then about the goal. */
  private final List<Function<String, BadInput>> places = new ArrayList<>();

  TaskTables(Table root, RobotTerms robot, Consumer<String> notes) {
    this.notes = notes;
    this.root = root;
    this.robot = robot;
    reference = ReferenceTable.read(root.table("reference"), robot, goalKeys(robot), notes);
  }

  Optional<ReferenceTable> reference() {
    return reference;
  }

  private static List<Expr> goalStates(RobotTerms robot) {
    return robot.vehicle().derivesCost() ? robot.pose().all() : robot.model().states();
  }

  private static List<String> goalKeys(RobotTerms robot) {
    return Stream.concat(
            goalStates(robot).stream().map(Expr::name), Attitudes.angleKeys(robot).stream())
        .toList();
  }

  Task read() {
    Goal goal = goal();
    Table arrival =
        root.table("arrival")
            .allowing("position", "heading", "when", "hold", "timeout", "patience", "approach");
    Tolerance tolerance = tolerance(arrival);
    double hold = arrival.find("hold").map(v -> v.notNegative(Dimension.TIME)).orElse(0.0);
    Optional<Expr> when = arrival.find("when").map(robot::condition);
    double usual =
        DEFAULT_TIMEOUT
            + hold
            + when.map(TaskTables::waited).orElse(0.0)
            + reference.map(timed -> timed.seconds(timed.rows() - 1)).orElse(0.0);
    double timeout = arrival.number("timeout", Dimension.TIME, 0.001, LONGEST_TIMEOUT, usual);
    if (hold > timeout) {
      throw arrival
          .require("hold", "")
          .error("is longer than the timeout of " + Value.plain(timeout) + " s; lengthen that");
    }
    PathTable path = new PathTable(root.table("path"), robot, tolerance, notes);
    List<Waypoint> waypoints = waypoints(path, goal);
    Pace last = path.pace();
    if (goal.targets().isEmpty() && !waypoints.isEmpty()) {
      // With no goal, the route ends at its last waypoint.
      Waypoint end = waypoints.remove(waypoints.size() - 1);
      goal = end.goal(robot.pose());
      last = end.pace();
    } else {
      places.add(root.table("goal")::error);
    }
    List<Obstacle> obstacles = ObstacleTables.read(root, robot);
    Optional<DistanceField> map = MapTable.read(root.table("map"), robot, obstacles, notes);
    Optional<LiveMap> live = MapTable.live(root, robot, map, obstacles);
    Zones zones = ZoneTables.read(root, robot);
    Optional<DistanceField> floor =
        live.<DistanceField>map(LiveMap::unseen)
            .or(
                () ->
                    root.find("zone")
                        .or(() -> root.find("mask"))
                        .map(cause -> MapTable.forZones(root, robot, map, obstacles, cause)))
            .or(() -> map);
    return new Task(
        robot.robot(),
        goal,
        tolerance,
        when.map(goal::unwinding),
        hold,
        timeout,
        arrival.find("timeout").isPresent(),
        Task.restsAt(goal, tolerance, timeout),
        List.copyOf(waypoints),
        new Driving(path.pace(), last, approach(goal, tolerance), path.passesNearest()),
        World.of(obstacles, floor).under(zones),
        map,
        live,
        new ConstraintTables(root, robot, goal).read(tracks()));
  }

  private Tolerance tolerance(Table arrival) {
    Tolerance usual = robot.vehicle().tolerance();
    double least = robot.origin().isPresent() ? OUTDOOR_TOLERANCE : 0;
    return new Tolerance(
        arrival
            .find("position")
            .map(v -> robot.units().positive(Dimension.LENGTH, v))
            .orElse(Math.max(usual.position(), least)),
        arrival.number(
            "heading", Dimension.ANGLE, 1e-6, Math.PI, Math.max(usual.heading(), least)));
  }

  Avoidance avoidance(Task task) {
    Table table = root.table("avoidance").allowing("margin", "weight", "clearance");
    return new Avoidance(
        task,
        table.find("margin").map(v -> robot.units().positive(Dimension.LENGTH, v)),
        table.find("clearance").map(robot.units()::gap),
        table.find("weight").map(v -> v.notNegative(Dimension.NUMBER)));
  }

  /** The latest time that a condition compares t with, as in "t >= 90". */
  private static double waited(Expr condition) {
    return Graph.nodes(List.of(condition)).stream()
        .filter(
            node ->
                (node.op() == Op.BELOW || node.op() == Op.UPTO)
                    && node.operand(1).equals(Expr.TIME)
                    && node.operand(0).isConstant())
        .mapToDouble(node -> Math.min(LONGEST_TIMEOUT, node.operand(0).value()))
        .reduce(0, Math::max);
  }

  /** The points of the path's file, and then the waypoints. */
  private List<Waypoint> waypoints(PathTable path, Goal goal) {
    List<Waypoint> waypoints = new ArrayList<>(path.points());
    IntStream.range(0, waypoints.size())
        .forEach(i -> places.add(complaint -> path.error(i, complaint)));
    List<Table> tables = root.tables("waypoint", MAX_WAYPOINTS, "put them into a [path] file");
    for (int i = 0; i < tables.size(); i++) {
      Table table = tables.get(i);
      waypoints.add(path.waypoint(table, goal.targets().isEmpty() && i == tables.size() - 1));
      places.add(table::error);
    }
    if (goal.moves() && !waypoints.isEmpty()) {
      throw places
          .get(0)
          .apply("leads to a goal that moves; give either waypoints or a moving goal");
    }
    return waypoints;
  }

  private Driving.Approach approach(Goal goal, Tolerance tolerance) {
    Optional<Value> given = root.table("arrival").find("approach");
    if (given.isEmpty()) {
      return Driving.Approach.ANY;
    }
    boolean reverse =
        !given.get().choice(List.of("forward", "reverse", "backward")).equals("forward");
    WaypointTable.requireReverseGear(given.get(), reverse, robot, tolerance);
    if (goal.moves() || (!goal.targets().isEmpty() && !goal.hasAttitude(robot.pose()))) {
      throw given
          .get()
          .error("needs a goal that stays put and has a heading to enter along; give it one");
    }
    return reverse ? Driving.Approach.REVERSE : Driving.Approach.FORWARD;
  }

  /** Only the plan law tracks paths, and only by a cost of its own. */
  private boolean tracks() {
    return root.table("cost").isEmpty()
        && ControlTables.kind(root.table("controller")) == LawSettings.Kind.PLAN;
  }

  /** Refuses a waypoint or a goal that the robot does not fit at. */
  RoutePlanner planner(Task task, Avoidance avoidance) {
    try {
      RoutePlanner planner = new RoutePlanner(task, avoidance, tracks());
      Stream.concat(
              Stream.of(root.table("path"), root.table("arrival")),
              root.tables("waypoint").stream())
          .forEach(table -> WaypointTable.requireTracking(table, planner.handling().isPresent()));
      return planner;
    } catch (NoWay e) {
      throw refusal(e.place(), String.valueOf(e.getMessage()));
    }
  }

  /** A complaint about a waypoint, by its number. The goal comes last. */
  BadInput refusal(int place, String complaint) {
    return places.get(Math.min(place, places.size() - 1)).apply(complaint);
  }

  /** Why the robot cannot be sent anywhere, if it cannot. Inspecting it needs no destination. */
  Optional<BadInput> gap(Task task) {
    boolean aimless = task.goal().targets().isEmpty();
    if (robot.vehicle().derivesCost() && aimless && root.table("cost").isEmpty()) {
      return Optional.of(
          root.error("has no goal; add a task file with a [goal] table, or try --set goal.x=0.5"));
    }
    Tolerance tolerance = task.tolerance();
    boolean judged =
        (task.goal().coordinates(robot.pose()).isEmpty() || Double.isFinite(tolerance.position()))
            && (!task.goal().hasAttitude(robot.pose()) || Double.isFinite(tolerance.heading()));
    if (task.when().isEmpty() && (aimless || !judged)) {
      return Optional.of(
          root.table("arrival")
              .error(
                  "does not say when the robot has arrived; give it a condition, such as when = \"t"
                      + " >= 10\", or give a [goal] and its position and heading tolerances"));
    }
    return Optional.empty();
  }

  private Goal goal() {
    Map<Expr, Expr> targets = new LinkedHashMap<>();
    PoseStates pose = robot.pose();
    Table table = robot.local(root.table("goal")).allowing(goalKeys(robot));
    Function<String, Optional<Expr>> target =
        key ->
            reference
                .flatMap(timed -> timed.curve(key))
                .or(
                    () ->
                        table
                            .find(key)
                            .map(value -> RobotTerms.finite(robot.coordinate(key, value), value)));
    goalStates(robot)
        .forEach(state -> target.apply(state.name()).ifPresent(value -> targets.put(state, value)));
    if (pose.hasQuaternion()) {
      Attitudes.read(robot, target, table::error)
          .ifPresent(
              unit ->
                  IntStream.range(0, 4)
                      .forEach(i -> targets.put(pose.attitude().get(i), unit.get(i))));
    }
    return new Goal(targets, robot.vehicle().angles());
  }
}
