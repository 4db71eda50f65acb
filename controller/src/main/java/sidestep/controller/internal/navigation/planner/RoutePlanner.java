package sidestep.controller.internal.navigation.planner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Elementary;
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
import sidestep.controller.internal.navigation.task.Driving;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.navigation.vehicle.Vehicle;
import sidestep.controller.internal.perception.world.DistanceField;

/** Plans a task's routes, from wherever the robot is. Any thread but the control thread. */
public final class RoutePlanner {
  /** The share of its tolerance that a robot can be asked to stay short of a stop. */
  private static final double SHORT = 0.3;

  /** A blocked waypoint is moved by at most so many body lengths. */
  private static final double FURTHEST_MOVE = 20;

  private final Task task;
  private final Robot robot;
  private final Avoidance avoidance;
  private final Optional<Handling> handling;
  private final Optional<Supplier<Clearance>> clearance;
  private final Supplier<Formula> motion;
  private final List<Waypoint> waypoints;
  private double[] lastStart = {};
  private Route lastRoute = Route.NONE;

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
    boolean plans = handling.isPresent() || task.floor().isPresent();
    clearance = plans ? Optional.of(Clearance.compile(task, avoidance)) : Optional.empty();
    motion = Motion.compile(robot);
    List<Waypoint> all = new ArrayList<>(task.waypoints());
    if (!task.goal().moves() && !task.goal().targets().isEmpty()) {
      all.add(Waypoint.at(task.goal(), robot.pose(), task.driving().last()));
    }
    waypoints = fitted(all, false);
  }

  /** A planner among what a lidar has seen. */
  private RoutePlanner(RoutePlanner files, DistanceField seen) {
    task = files.task.among(seen);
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
                || (task.floor().isPresent() && waypoints.get(0).isOnFloor())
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
  public Route from(double[] start) {
    synchronized (this) {
      if (Arrays.equals(start, lastStart)) {
        return lastRoute;
      }
    }
    Route route =
        guides()
            ? plan(this, waypoints, start, new double[robot.model().inputs().size()], true)
            : Route.NONE;
    synchronized (this) {
      lastStart = start.clone();
      lastRoute = route;
    }
    return route;
  }

  /** The task's own route, with no path if there is none: a run or its replay must still begin. */
  public Route orDirect(double[] start) {
    try {
      return from(start);
    } catch (NoWay e) {
      return direct(waypoints, e);
    }
  }

  /**
   * The way to a new goal, for a robot in a state and under some inputs.
   *
   * @throws NoWay if there is none
   */
  public Route to(Waypoint goal, double[] state, double[] input) {
    return through(List.of(goal), state, input);
  }

  /** As {@link #to}, for a new route. Its last waypoint is a stop. */
  public Route through(List<Waypoint> route, double[] state, double[] input) {
    return plan(this, fitted(route, false), state, input, true);
  }

  /** The rest of a route, for a robot that has left its path or is getting nowhere. */
  public Route again(List<Waypoint> rest, double[] state, double[] input) {
    try {
      return plan(this, rest, state, input, false);
    } catch (NoWay e) {
      return direct(rest, e);
    }
  }

  /**
   * The rest of a route, round what a lidar has seen. Only the first leg is planned so: the others
   * are looked at when their turn comes.
   */
  public Route around(DistanceField seen, List<Waypoint> rest, double[] state, double[] input) {
    try {
      RoutePlanner live = new RoutePlanner(this, seen);
      int first = 1 + (int) rest.stream().takeWhile(each -> !each.isStop()).count();
      List<Waypoint> stops = new ArrayList<>(live.fitted(rest.subList(0, first), true));
      stops.addAll(rest.subList(first, rest.size()));
      return plan(live, stops, state, input, false);
    } catch (NoWay e) {
      return direct(rest, e);
    }
  }

  private Route direct(List<Waypoint> stops, NoWay why) {
    List<Leg> legs =
        IntStream.range(0, stops.size())
            .filter(i -> stops.get(i).isStop())
            .mapToObj(i -> leg(stops, i, null, null))
            .toList();
    return new Route(stops, legs, 0, String.valueOf(why.getMessage()));
  }

  /**
   * Each waypoint as it is, or moved clear if the task allows that. A line goes round whatever
   * {@code unforeseen} thing stands on it.
   */
  private List<Waypoint> fitted(List<Waypoint> given, boolean unforeseen) {
    Optional<Clearance> room = clearance.map(Supplier::get);
    List<Waypoint> fitted = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      Waypoint each = given.get(i);
      boolean mayMove =
          !each.isStop()
              && (task.driving().passesNearest() || (unforeseen && each.loose()))
              && room.isPresent();
      if (fits(each, room) || (mayMove && each.loose())) {
        fitted.add(each);
      } else {
        Optional<Pose> clear =
            mayMove
                ? room.get()
                    .nearest(
                        pose(each, new Pose(0, 0, 0, 0)),
                        avoidance.mapMargin() / 2,
                        FURTHEST_MOVE * size())
                : Optional.empty();
        if (clear.isEmpty()) {
          throw new NoWay(
              i,
              "is inside an obstacle"
                  + (task.map().isPresent() ? " or off the map" : "")
                  + ", or too near one for the robot to fit; move it"
                  + (each.isStop() || mayMove ? "" : ", or set blocked = \"nearest\" in [path]"));
        }
        fitted.add(each.movedTo(clear.get().x(), clear.get().y()));
      }
    }
    return List.copyOf(fitted);
  }

  private boolean fits(Waypoint waypoint, Optional<Clearance> room) {
    if (!task.isCluttered()) {
      return true;
    }
    boolean allPillars =
        task.obstacles().stream().allMatch(each -> each.moves() || each.pillar().isPresent());
    if (!waypoint.isStop() && room.isPresent() && (allPillars || waypoint.loose())) {
      return room.get().gap(pose(waypoint, new Pose(0, 0, 0, 0))) >= 0;
    }
    double needed = waypoint.isStop() ? avoidance.kept() - SHORT * task.tolerance().position() : 0;
    return avoidance.gapAt(waypoint.goal(robot.pose())) >= Math.max(0, needed);
  }

  private double size() {
    double radius = robot.footprint().radius();
    return handling
        .map(Handling::length)
        .orElseGet(() -> 2 * task.floor().map(map -> map.contact(radius)).orElse(radius));
  }

  private Optional<PathPlanner> newPaths() {
    Handling used = handling.orElseGet(() -> Handling.ofSize(size()));
    return clearance.map(room -> new PathPlanner(task, used, room.get(), avoidance.mapMargin()));
  }

  /**
   * Plans a route.
   *
   * @param first the planner of its first leg
   * @param mayHop leaves a stop that is near enough to the needles alone
   */
  private Route plan(
      RoutePlanner first, List<Waypoint> stops, double[] state, double[] input, boolean mayHop) {
    double[] now = motion.get().at(0, state, input);
    Pose from = new Pose(now[0], now[1], now[2], now[Motion.HEADING]);
    double speed = now[Motion.SPEED];
    Optional<PathPlanner> own = newPaths();
    List<Leg> legs = new ArrayList<>();
    List<Place> places = new ArrayList<>();
    double seconds = 0;
    for (int i = 0; i < stops.size(); i++) {
      places.add(
          place(stops.get(i), i, places.isEmpty() ? from : places.get(places.size() - 1).at()));
      if (stops.get(i).isStop()) {
        Driving.Approach approach =
            i == stops.size() - 1 ? task.driving().approach() : Driving.Approach.ANY;
        RoutePlanner by = legs.isEmpty() ? first : this;
        Optional<PathPlanner> paths = by.equals(this) ? own : by.newPaths();
        Leg leg =
            paths.isEmpty()
                ? leg(stops, i, null, null)
                : by.plan(paths.get(), stops, from, speed, places, approach);
        Trackable profile = leg.profile();
        Path path = leg.path();
        seconds +=
            profile != null ? profile.onDevices().seconds() : secondsAtTopSpeed(from, places, path);
        boolean hops =
            mayHop && profile != null && paths.orElseThrow().isHop(from, speed, places, approach);
        legs.add(hops ? leg(stops, i, null, null) : leg);
        from = path != null ? path.pose(path.last()) : places.get(places.size() - 1).after(from);
        speed = 0;
        places.clear();
      }
    }
    return new Route(stops, legs, seconds, "");
  }

  private Leg plan(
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
    return top > 0 ? Math.max(length, path == null ? 0 : path.measure(path.last())) / top : 0;
  }

  private Place place(Waypoint waypoint, int number, Pose before) {
    double usual = Waypoint.usualRadius(task.tolerance(), robot.footprint().radius());
    return new Place(
        pose(waypoint, before),
        waypoint.isStop() ? usual : waypoint.radius(),
        waypoint.pace(),
        number,
        waypoint.isStop(),
        waypoint.loose());
  }

  /** A free coordinate stays as it was before. */
  private static Pose pose(Waypoint waypoint, Pose before) {
    double[] at = {before.x(), before.y(), before.z()};
    for (int axis = 0; axis < waypoint.position().size(); axis++) {
      at[axis] = waypoint.position().get(axis).isNaN() ? at[axis] : waypoint.position().get(axis);
    }
    List<Double> attitude = waypoint.attitude();
    double heading =
        attitude.size() == 4
            ? 2 * Elementary.atan2(attitude.get(3), attitude.get(0))
            : attitude.isEmpty() ? Double.NaN : attitude.get(0);
    return new Pose(at[0], at[1], at[2], heading);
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
    if (vehicle.turnsOnTheSpot() && robot.footprint().isRound() && task.floor().isPresent()) {
      approach = avoidance.gapAt(goal) - avoidance.mapMargin();
    }
    return new Leg(
        path,
        profile,
        task.floor().orElse(null),
        stop,
        avoidance.roomAt(goal),
        vehicle.turnsOnTheSpot() && vehicle.reversesPoorly() ? 0 : approach);
  }
}
