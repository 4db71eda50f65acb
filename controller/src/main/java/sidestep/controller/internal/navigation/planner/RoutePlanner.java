package sidestep.controller.internal.navigation.planner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.navigation.constraint.Avoidance;
import sidestep.controller.internal.navigation.path.NoWay;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.navigation.path.PathPlanner;
import sidestep.controller.internal.navigation.path.Place;
import sidestep.controller.internal.navigation.path.Trackable;
import sidestep.controller.internal.navigation.search.Clearance;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.task.Command;
import sidestep.controller.internal.navigation.task.Driving;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.navigation.vehicle.Vehicle;
import sidestep.controller.internal.perception.estimate.Doubt;
import sidestep.controller.internal.perception.world.World;

/** Plans a task's routes, from wherever the robot is. It allocates; any thread may call it. */
public final class RoutePlanner {

  private final Task task;
  private final Robot robot;
  private final Avoidance avoidance;
  private final Optional<Handling> handling;
  private final Optional<Supplier<Clearance>> clearance;
  private final Supplier<Formula> motion;
  private final List<Waypoint> waypoints;

  /** The last of the task's own routes, for each doubt. */
  private final Map<Doubt, Planned> remembered = Collections.synchronizedMap(new HashMap<>());

  private record Planned(List<Double> start, Route route) {}

  /**
   * Checks that the robot fits at each of the task's own waypoints.
   *
   * @param tracks whether the law can track a path, if the vehicle can
   * @throws NoWay if it does not
   */
  public RoutePlanner(Task task, Avoidance avoidance, boolean tracks) {
    this.task = task;
    this.avoidance = avoidance;
    robot = task.robot();
    handling = robot.vehicle().handling(task.tolerance()).filter(unused -> tracks);
    boolean plans = handling.isPresent() || task.world().floor().isPresent();
    clearance = plans ? Optional.of(Clearance.compile(task, avoidance)) : Optional.empty();
    motion = Motion.compile(robot);
    List<Waypoint> all = new ArrayList<>(task.waypoints());
    if (!task.goal().moves() && !task.goal().targets().isEmpty()) {
      all.add(Waypoint.at(task.goal(), robot.pose(), task.driving().last()));
    }
    WaypointFit fit = newFit();
    waypoints = IntStream.range(0, all.size()).mapToObj(i -> fit.fitted(all.get(i), i)).toList();
  }

  /** A planner among what a lidar has seen, or under other zones. */
  private RoutePlanner(RoutePlanner files, World seen) {
    task = files.task.in(seen);
    avoidance = files.avoidance.in(task);
    robot = files.robot;
    handling = files.handling;
    clearance = files.clearance.map(room -> () -> room.get().in(task, avoidance));
    motion = files.motion;
    waypoints = files.waypoints;
  }

  /** Present if the robot tracks paths. */
  public Optional<Handling> handling() {
    return handling;
  }

  /** Whether the way to the task's own goal needs a guide. Otherwise the cost alone leads there. */
  public boolean guides() {
    Vehicle vehicle = robot.vehicle();
    return waypoints.size() > 1
        || (!waypoints.isEmpty()
            && (handling.isPresent()
                || (task.world().floor().isPresent() && waypoints.get(0).isOnFloor())
                || (vehicle.turnsOnTheSpot() && vehicle.reversesPoorly())));
  }

  /** Whether any of the task's own stops has an attitude. */
  public boolean faces() {
    return waypoints.stream().anyMatch(each -> !each.attitude().isEmpty());
  }

  public Formula newMotion() {
    return motion.get();
  }

  /**
   * The task's own route, from rest in a state. The last one is remembered.
   *
   * @throws NoWay if there is none
   */
  public Route from(double[] start, Doubt doubt) {
    List<Double> state = Arrays.stream(start).boxed().toList();
    Planned last = remembered.get(doubt);
    if (last != null && last.start().equals(state)) {
      return last.route();
    }
    double[] atRest = new double[robot.model().inputs().size()];
    Route route =
        guides() ? plan(task.world(), new Command(waypoints), start, atRest, doubt) : Route.NONE;
    remembered.put(doubt, new Planned(state, route));
    return route;
  }

  /** The task's own route, with no path if there is none: a run or its replay must still begin. */
  public Route orDirect(double[] start, Doubt doubt) {
    try {
      return from(start, doubt);
    } catch (NoWay e) {
      return direct(waypoints, e);
    }
  }

  /**
   * The way for a robot that is in a state and under some inputs. What a lidar has seen counts only
   * for the first leg: the others are looked at when their turn comes. The same call gives the same
   * route.
   *
   * @throws NoWay if there is none
   */
  public Route plan(World world, Command command, double[] state, double[] input, Doubt doubt) {
    if (!world.zones().equals(task.world().zones())) {
      return new RoutePlanner(this, task.world().under(world.zones()))
          .plan(world, command, state, input, doubt);
    }
    RoutePlanner first = world.scan() == 0 ? this : new RoutePlanner(this, world);
    List<Waypoint> stops = new ArrayList<>();
    WaypointFit fit = first.newFit();
    for (Waypoint each : command.waypoints()) {
      stops.add(fit.fitted(each, stops.size()));
      fit = each.isStop() ? newFit() : fit;
    }
    double[] now = motion.get().at(0, state, input);
    if (!doubt.isNone() && task.world().isCluttered()) {
      try {
        return join(first, List.copyOf(stops), now, command.guided(), doubt);
      } catch (NoWay wider) {
        // A long body may find its manoeuvres only along the usual way.
      }
    }
    return join(first, List.copyOf(stops), now, command.guided(), Doubt.NONE);
  }

  /** A route with no path, for a robot that must go on although there is none. */
  public Route direct(List<Waypoint> stops, NoWay why) {
    List<Leg> legs =
        IntStream.range(0, stops.size())
            .filter(i -> stops.get(i).isStop())
            .mapToObj(i -> leg(stops, i, null, null))
            .toList();
    return new Route(stops, legs, 0, String.valueOf(why.getMessage()));
  }

  private WaypointFit newFit() {
    return new WaypointFit(task, avoidance, clearance.map(Supplier::get), size());
  }

  private double size() {
    double radius = robot.footprint().radius();
    return handling
        .map(Handling::length)
        .orElseGet(() -> 2 * task.world().floor().map(map -> map.contact(radius)).orElse(radius));
  }

  private Optional<PathPlanner> newPaths(Doubt doubt) {
    Handling used = handling.orElseGet(() -> Handling.ofSize(size()));
    return clearance.map(
        room -> new PathPlanner(task, used, room.get(), avoidance.mapMargin(), doubt));
  }

  /**
   * Plans each leg from the end of the last.
   *
   * @param first plans the first
   * @param now the robot's {@link Motion}
   */
  private Route join(
      RoutePlanner first, List<Waypoint> stops, double[] now, boolean guided, Doubt doubt) {
    Pose from = new Pose(now[0], now[1], now[2], now[Motion.HEADING]);
    double speed = now[Motion.SPEED];
    Optional<PathPlanner> own = newPaths(Doubt.NONE);
    double driven = 0;
    List<Leg> legs = new ArrayList<>();
    List<Place> places = new ArrayList<>();
    double seconds = 0;
    for (int i = 0; i < stops.size(); i++) {
      places.add(
          place(stops.get(i), i, places.isEmpty() ? from : places.get(places.size() - 1).at()));
      if (stops.get(i).isStop()) {
        Driving.Approach approach = approach(i == stops.size() - 1);
        RoutePlanner by = legs.isEmpty() ? first : this;
        Optional<PathPlanner> paths =
            by.equals(this) && doubt.isNone() ? own : by.newPaths(doubt.after(driven));
        boolean unguided =
            paths.isEmpty()
                || (!(guided && legs.isEmpty())
                    && handling.isPresent()
                    && paths.get().needsNoGuide(from, speed, places, approach));
        Leg leg =
            unguided
                ? leg(stops, i, null, null)
                : by.planLeg(paths.get(), stops, from, speed, places, approach);
        Trackable profile = leg.profile();
        Path path = leg.path();
        seconds +=
            profile != null ? profile.onDevices().seconds() : secondsAtTopSpeed(from, places, path);
        seconds += unguided ? handling.map(Handling::horizon).orElse(0.0) : 0;
        legs.add(leg);
        driven += lengthOf(path);
        from = path != null ? path.pose(path.last()) : places.get(places.size() - 1).after(from);
        speed = 0;
        places.clear();
      }
    }
    return new Route(stops, legs, seconds, "");
  }

  private Driving.Approach approach(boolean toLastStop) {
    return toLastStop ? task.driving().approach() : Driving.Approach.ANY;
  }

  private Leg planLeg(
      PathPlanner paths,
      List<Waypoint> stops,
      Pose from,
      double speed,
      List<Place> places,
      Driving.Approach approach) {
    int stop = places.get(places.size() - 1).number();
    boolean onFloor = stops.get(stop).isOnFloor();
    try {
      if (handling.isEmpty()) {
        return leg(stops, stop, onFloor ? paths.toAimAlong(from, places) : null, null);
      }
      Trackable profile = paths.toTrack(from, speed, places, approach);
      return leg(stops, stop, profile.simulated().path(), profile);
    } catch (NoWay e) {
      if (onFloor) {
        throw new NoWay(e.place(), "cannot be reached: " + e.getMessage());
      }
      // A coordinate that is free was only guessed.
      return leg(stops, stop, null, null);
    }
  }

  private double secondsAtTopSpeed(Pose from, List<Place> places, @Nullable Path path) {
    double length =
        IntStream.range(0, places.size())
            .mapToDouble(i -> places.get(i).at().distance(i == 0 ? from : places.get(i - 1).at()))
            .sum();
    double top = robot.vehicle().topSpeed();
    return top > 0 ? Math.max(length, lengthOf(path)) / top : 0;
  }

  private static double lengthOf(@Nullable Path path) {
    return path == null ? 0 : path.measure(path.last());
  }

  private Place place(Waypoint waypoint, int number, Pose before) {
    double usual = Waypoint.usualRadius(task.tolerance(), robot.footprint().radius());
    return new Place(
        Route.pose(waypoint, before),
        waypoint.isStop() ? usual : waypoint.radius(),
        waypoint.pace(),
        number,
        waypoint.isStop(),
        waypoint.loose());
  }

  /**
   * A robot manoeuvres only where it has the room and the reverse gear for it. Otherwise, if it
   * can, it goes to the spot and turns there.
   */
  private Leg leg(
      List<Waypoint> stops, int stop, @Nullable Path path, @Nullable Trackable profile) {
    Goal goal = stops.get(stop).goal(robot.pose());
    Vehicle vehicle = robot.vehicle();
    double approach = Double.POSITIVE_INFINITY;
    if (vehicle.turnsOnTheSpot()
        && robot.footprint().isRound()
        && task.world().floor().isPresent()) {
      approach = avoidance.gapAt(goal) - avoidance.mapMargin();
    }
    return new Leg(
        path,
        profile,
        task.world().room().orElse(null),
        stop,
        avoidance.roomAt(goal),
        vehicle.turnsOnTheSpot() && vehicle.reversesPoorly() ? 0 : approach);
  }
}
