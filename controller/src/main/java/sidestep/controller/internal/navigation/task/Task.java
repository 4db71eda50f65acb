package sidestep.controller.internal.navigation.task;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Surface;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.kernel.Kernel;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.costmap.LiveMap;
import sidestep.controller.internal.perception.world.CircleTree;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.LiveField;
import sidestep.controller.internal.perception.world.World;

/**
 * What a robot is to do, and what it must keep clear of.
 *
 * @param when the condition that ends the run, if arrival is not judged by the tolerances
 * @param hold the seconds for which it must have arrived, without a break
 * @param timeout seconds; unless it is given, a route adds the time that it needs
 * @param goalRestsAt seconds after which the goal stays where it is; infinite if it never does
 * @param waypoints those before the goal
 * @param world as it is before the run
 * @param map the one in the files, which the world's floor begins as
 * @param room the world's, as the cost and the braking check read it during a run
 * @param live present if a lidar adds to the map during a run
 */
public record Task(
    Robot robot,
    Goal goal,
    Tolerance tolerance,
    Optional<Expr> when,
    double hold,
    double timeout,
    boolean timeoutIsGiven,
    double goalRestsAt,
    List<Waypoint> waypoints,
    Driving driving,
    World world,
    Optional<DistanceField> map,
    Optional<LiveField> room,
    Optional<LiveMap> live,
    List<Constraint> constraints) {

  private static final int GOAL_SAMPLES = 10_007;

  /** One whose runs begin with the room that its world has. */
  public Task(
      Robot robot,
      Goal goal,
      Tolerance tolerance,
      Optional<Expr> when,
      double hold,
      double timeout,
      boolean timeoutIsGiven,
      double goalRestsAt,
      List<Waypoint> waypoints,
      Driving driving,
      World world,
      Optional<DistanceField> map,
      Optional<LiveMap> live,
      List<Constraint> constraints) {
    this(
        robot,
        goal,
        tolerance,
        when,
        hold,
        timeout,
        timeoutIsGiven,
        goalRestsAt,
        waypoints,
        driving,
        world,
        map,
        world.floor().map(floor -> new LiveField(floor, world.zones())),
        live,
        constraints);
  }

  /**
   * The gap to the map and the zones for each part of the robot; during a run, to what it has seen
   * too.
   */
  public List<Expr> floorClearances() {
    return room.map(field -> field.clearances(robot.footprint())).orElse(List.of());
  }

  /** A copy in the world of one moment, which stays as it is. */
  public Task in(World then) {
    return new Task(
        robot,
        goal,
        tolerance,
        when,
        hold,
        timeout,
        timeoutIsGiven,
        goalRestsAt,
        waypoints,
        driving,
        then,
        map,
        Optional.empty(),
        constraints);
  }

  /** The name of a bound or constraint that is broken at a place, whatever its free states are. */
  public Optional<String> brokenAt(Goal place) {
    return broken(place).filter(Constraint::isJudged).map(Constraint::name).findFirst();
  }

  /** Whether a part of the body is outside the fence at a place. */
  public boolean leavesFenceAt(Goal place) {
    return broken(place).anyMatch(each -> !each.isJudged());
  }

  private Stream<Constraint> broken(Goal place) {
    List<Expr> states = robot.model().states();
    List<Expr> targets = states.stream().map(place::target).toList();
    return constraints.stream()
        .filter(
            each -> {
              Expr gap = Graph.substitute(each.gap(), states, targets);
              double rounding = 1e-6 * each.scale();
              return gap.isConstant()
                  && gap.value() < -(each.isJudged() ? Math.min(each.slack(), rounding) : rounding);
            });
  }

  /** How far the robot may lean from level, in radians; infinite if it has no such limit. */
  public double maxTilt() {
    return constraints.stream()
        .mapToDouble(Constraint::maxTilt)
        .reduce(Double.POSITIVE_INFINITY, Math::min);
  }

  /** The gap to the nearest obstacle, in the states and t. */
  public Expr clearance() {
    Footprint body = robot.footprint();
    CircleTree tree = world.pillars();
    // Nothing takes the gap's derivatives.
    Surface nearest = (x, y, parts) -> parts[0] = tree.distance(x, y);
    List<Expr> toPillars =
        body.discs().stream()
            .filter(unused -> !tree.isEmpty())
            .map(part -> part.lookup(nearest).minus(part.radius()))
            .toList();
    return Stream.concat(
            world.obstacles().stream()
                .filter(each -> each.pillar().isEmpty())
                .map(each -> each.clearances(body)),
            Stream.of(toPillars, floorClearances()))
        .flatMap(List::stream)
        .reduce(Expr::min)
        .orElse(Expr.constant(Double.POSITIVE_INFINITY));
  }

  /** When a goal stops moving. Until then, a robot that rests on it has not arrived. */
  public static double restsAt(Goal goal, Tolerance tolerance, double timeout) {
    if (!goal.moves()) {
      return 0;
    }
    Formula targets =
        Formula.compile(List.of(), List.of(), List.copyOf(goal.targets().values())).get();
    double[] last = targets.at(timeout, Kernel.UNUSED).clone();
    double near = Math.min(tolerance.position(), tolerance.heading()) / 10;
    for (int i = GOAL_SAMPLES - 1; i >= 0; i--) {
      double[] then = targets.at(timeout * i / GOAL_SAMPLES, Kernel.UNUSED);
      if (IntStream.range(0, last.length).anyMatch(j -> Math.abs(then[j] - last[j]) > near)) {
        return timeout * (i + 1) / GOAL_SAMPLES;
      }
    }
    return 0;
  }
}
