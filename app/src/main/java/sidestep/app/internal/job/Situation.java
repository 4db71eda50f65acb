package sidestep.app.internal.job;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import sidestep.app.internal.log.Orders;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.Row.Column;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.cover.Point;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.path.NoWay;
import sidestep.controller.internal.navigation.task.Command;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.estimate.Doubt;
import sidestep.controller.internal.perception.estimate.WorldStates;
import sidestep.controller.internal.perception.world.Transform;
import sidestep.controller.internal.perception.world.World;

/** The robot as a job finds it at one step, and the orders that the job may give. */
final class Situation {
  /** A person's order or pause has come first. */
  static final class Overtaken extends RuntimeException {
    private static final long serialVersionUID = 1;

    Overtaken() {
      super(null, null, false, false);
    }
  }

  private final Scenario scenario;
  private final Row layout;
  private final double[] row;
  private final List<Point> trail;
  private final long id;
  private final Consumer<JsonObject> post;

  /** {@code post} plans an event and posts it, or throws. */
  Situation(
      Scenario scenario, double[] row, List<Point> trail, long id, Consumer<JsonObject> post) {
    this.scenario = scenario;
    this.row = row;
    this.trail = trail;
    this.id = id;
    this.post = post;
    layout = Row.of(scenario.model());
  }

  double seconds() {
    return row[Row.TIME];
  }

  Transform pose() {
    return poseOf(scenario.robot(), state());
  }

  static Transform poseOf(Robot robot, double[] state) {
    int[] position = robot.indices(robot.pose().position());
    return new Transform(
        state[position[0]],
        position.length > 1 ? state[position[1]] : 0,
        WorldStates.heading(state, robot.indices(robot.pose().attitude())));
  }

  Point position() {
    Transform pose = pose();
    return new Point(pose.x(), pose.y());
  }

  /** Where the robot has driven since the last step, by its own goals. */
  List<Point> trail() {
    return trail;
  }

  boolean isPlaced() {
    return Double.isFinite(row[layout.at(Column.DOUBT)]);
  }

  /** Whether the last goal has yet to end. */
  boolean isUnderWay() {
    return row[layout.at(Column.GOAL_OUTCOME)] == 0;
  }

  boolean hasArrived() {
    return row[layout.at(Column.GOAL_OUTCOME)] == Outcome.code(Outcome.ARRIVED);
  }

  /** The waypoint that the robot is bound for, while it is under way. */
  Point target() {
    return new Point(row[layout.at(Column.TARGET_X)], row[layout.at(Column.TARGET_Y)]);
  }

  /** A stop at the usual pace. A heading of NaN is left free. */
  Waypoint stop(Transform pose) {
    return new Waypoint(
        List.of(pose.x(), pose.y()),
        Double.isNaN(pose.heading()) ? List.of() : List.of(Elementary.wrap(pose.heading())),
        scenario.task().driving().usual());
  }

  /**
   * @throws BadInput if there is no such way
   */
  void go(List<Waypoint> waypoints) {
    post.accept(Orders.go(id, waypoints, state(), input()));
  }

  /** Goes to a stop, and disregards whatever stands close round a robot at the {@code bay}. */
  void go(Waypoint stop, Transform bay) {
    JsonObject event = Orders.go(id, List.of(stop), state(), input());
    event.add("bay", Json.numbers(DoubleStream.of(bay.x(), bay.y(), bay.heading())));
    post.accept(event);
  }

  void halt() {
    post.accept(Orders.cancel(id));
  }

  void finish(Job.Ending ending, boolean endsRun) {
    post.accept(Orders.finish(id, ending.outcome(), ending.reason(), endsRun));
  }

  /** About how long the way to a stop takes in a world; empty if there is none. */
  OptionalDouble secondsTo(Waypoint stop, World world) {
    try {
      return OptionalDouble.of(
          scenario
              .course()
              .planner()
              .plan(world, new Command(List.of(stop)), state(), input(), Doubt.NONE)
              .seconds());
    } catch (NoWay e) {
      return OptionalDouble.empty();
    }
  }

  /** The number of the waypoint that a way was refused for, and why. */
  static NoWay cause(BadInput refusal) {
    if (refusal.getCause() instanceof NoWay why) {
      return why;
    }
    throw refusal;
  }

  double[] state() {
    return Arrays.copyOfRange(row, Row.FIRST_STATE, layout.firstInput());
  }

  private double[] input() {
    return Arrays.copyOfRange(row, layout.firstInput(), layout.cost());
  }
}
