package sidestep.app.internal.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Table;
import sidestep.controller.internal.kernel.Formula;
import sidestep.controller.internal.map.CostToGo;
import sidestep.controller.internal.map.DistanceField;
import sidestep.controller.internal.model.Car;
import sidestep.controller.internal.model.Differential;
import sidestep.controller.internal.model.Goal;
import sidestep.controller.internal.route.Leg;
import sidestep.controller.internal.route.Manoeuvres;
import sidestep.controller.internal.route.Waypoint;

/** The legs from the start through the waypoints to the goal, each known to be passable. */
public final class Route {
  /** Further than this many radii from an obstacle is open floor. */
  private static final double COMFORT = 1.5;

  private final Robot robot;
  private final Optional<DistanceField> map;
  private final Avoidance avoidance;
  private final Optional<Supplier<Formula>> carRoom;
  private final List<Leg> legs = new ArrayList<>();

  Route(Table root, Robot robot, Task task, Avoidance avoidance) {
    this.robot = robot;
    this.map = task.map();
    this.avoidance = avoidance;
    carRoom =
        Optional.of(task.withoutMoving())
            .filter(
                still ->
                    robot.vehicle() instanceof Car car
                        && (still.isCluttered() || car.reversesPoorly()))
            .map(
                still ->
                    Formula.compile(
                        robot.vehicle().model().states(),
                        List.of(),
                        List.of(still.clearance(robot.vehicle()).minus(avoidance.kept()))));
    if (task.goal().moves() || task.goal().targets().isEmpty()) {
      return;
    }
    List<Waypoint> stops = new ArrayList<>(task.waypoints());
    stops.add(WaypointTable.at(task.goal(), robot.pose()));
    List<Table> tables = new ArrayList<>(root.tables("waypoint"));
    tables.add(root.table("goal"));
    List<Double> from =
        robot.pose().position().stream()
            .map(
                axis ->
                    root.table("start")
                        .find(axis.name())
                        .map(v -> robot.constant(axis.name(), v))
                        .orElse(0.0))
            .toList();
    for (int i = 0; i < stops.size(); i++) {
      // Trials may start anywhere.
      Leg leg = leg(stops.get(i), from, i == 0, tables.get(i)::error);
      if (i > 0 && !leadsFrom(leg, from)) {
        throw tables.get(i).error("cannot be reached from the waypoint before it: " + noWay());
      }
      from = stops.get(i).position();
      legs.add(leg);
    }
    Leg first = legs.get(0);
    if (legs.size() == 1
        && first.way() == null
        && first.manoeuvres() == null
        && Double.isInfinite(first.approach())) {
      legs.clear();
    }
  }

  /** Empty if the robot can simply head for its goal, or has none that stays put. */
  public List<Leg> legs() {
    return Collections.unmodifiableList(legs);
  }

  /** The way to a new goal, for a robot in this state. On a large map it takes seconds. */
  public Leg to(Waypoint goal, double[] state, Function<String, BadInput> error) {
    Leg leg = leg(goal, position(state), false, error);
    if (!leadsFrom(leg, position(state))) {
      throw error.apply("cannot be reached: " + noWay());
    }
    return leg;
  }

  /** Why a robot cannot set out from a state, if it cannot. */
  Optional<String> obstruction(double[] start) {
    return legs.isEmpty() || leadsFrom(legs.get(0), position(start))
        ? Optional.empty()
        : Optional.of(
            "has no way through to "
                + (legs.size() > 1 ? "the first waypoint: " : "the goal: ")
                + noWay());
  }

  private Leg leg(
      Waypoint to, List<Double> from, boolean fromAnywhere, Function<String, BadInput> error) {
    Goal goal = WaypointTable.goalAt(to, robot.pose());
    if (avoidance.gapAt(goal) < 0) {
      throw error.apply(
          "is inside an obstacle"
              + (map.isPresent() ? " or off the map" : "")
              + ", or too near one for the robot to fit; move it");
    }
    CostToGo way =
        map.filter(unused -> to.isOnFloor())
            .map(
                field ->
                    CostToGo.toward(
                        field,
                        passable(field),
                        COMFORT * field.contact(robot.vehicle().radius()),
                        to.position(),
                        Optional.of(from).filter(unused -> !fromAnywhere)))
            .orElse(null);
    Manoeuvres manoeuvres =
        carRoom
            .filter(unused -> to.isStop() && to.isOnFloor())
            .map(Supplier::get)
            .map(
                room ->
                    Manoeuvres.toward((Car) robot.vehicle(), to, from, pose -> room.at(0, pose)[0]))
            .orElse(null);
    return new Leg(to, way, manoeuvres, avoidance.roomAt(goal), approach(goal));
  }

  /**
   * A round robot manoeuvres only where it has the room and the reverse gear for it. Otherwise it
   * goes to the spot and turns there.
   */
  private double approach(Goal goal) {
    if (!(robot.vehicle() instanceof Differential wheels)) {
      return Double.POSITIVE_INFINITY;
    }
    double room =
        map.isPresent() ? avoidance.gapAt(goal) - avoidance.mapMargin() : Double.POSITIVE_INFINITY;
    return wheels.reversesPoorly() ? 0 : room;
  }

  /** Smoothing lowers the ridge down the middle of a passage by up to a third of a spacing. */
  private double passable(DistanceField field) {
    return field.contact(robot.vehicle().radius()) + avoidance.kept() + field.grid().spacing() / 3;
  }

  private String noWay() {
    return "every passage is narrower than the "
        + robot.units().showLength(2 * passable(map.orElseThrow()))
        + " that the robot needs; check the map and the robot's size";
  }

  private List<Double> position(double[] state) {
    return Arrays.stream(robot.indices(robot.pose().position())).mapToObj(i -> state[i]).toList();
  }

  private static boolean leadsFrom(Leg leg, List<Double> position) {
    CostToGo way = leg.way();
    return way == null || way.entry(position.get(0), position.get(1)) != CostToGo.NONE;
  }
}
