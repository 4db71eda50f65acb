package sidestep.controller.internal.navigation.planner;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Parametric;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.constraint.Avoidance;
import sidestep.controller.internal.navigation.task.Command;
import sidestep.controller.internal.navigation.task.Driving;
import sidestep.controller.internal.navigation.task.Pace;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.navigation.vehicle.differential.Differential;
import sidestep.controller.internal.perception.estimate.Doubt;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.Obstacle;
import sidestep.controller.internal.perception.world.World;

/** Small tasks for a round two-wheeler of 0.34 m, at up to 0.3 m/s and 0.8 m/s². */
public final class Floors {
  public static final double SPEED = 0.3;
  public static final double ACCELERATION = 0.8;
  public static final double RADIUS = 0.17;
  public static final Differential ROBOT =
      new Differential(0.036, 0.235, RADIUS, SPEED, ACCELERATION, SPEED, 0);

  private Floors() {}

  public static Task task(Circle... pillars) {
    List<Obstacle> obstacles =
        Stream.of(pillars)
            .map(each -> new Obstacle(Vectors.constants(each.x(), each.y()), each.radius()))
            .toList();
    return new Task(
        new Robot(ROBOT, ROBOT.model(), Parametric.of(ROBOT.model()), 1, String::valueOf),
        new Goal(Map.of()),
        ROBOT.tolerance(),
        Optional.empty(),
        0,
        600,
        true,
        0,
        List.of(),
        Driving.DEFAULT,
        World.of(obstacles, Optional.empty()),
        Optional.empty(),
        Optional.empty(),
        List.of());
  }

  /** It takes new goals, and has a patience of 8 s. */
  public static Course course(Task task) {
    Avoidance avoidance = new Avoidance(task, Optional.empty(), Optional.empty(), Optional.empty());
    RoutePlanner planner = new RoutePlanner(task, avoidance, true);
    Optional<Tracking> tracking =
        planner.handling().map(each -> new Tracking(each, new Timing(0.05, 2.4, 0.1)));
    return new Course(task, planner, avoidance, tracking, 0.7, 8, true);
  }

  public static Waypoint stop(double x, double y) {
    return new Waypoint(List.of(x, y), List.of(), Pace.FULL_AHEAD);
  }

  public static Waypoint via(double x, double y, double radius) {
    return new Waypoint(List.of(x, y), List.of(), radius, Pace.FULL_AHEAD, false);
  }

  /** From rest at the origin, facing along x. */
  public static Route plan(Task task, Waypoint... waypoints) {
    return course(task)
        .planner()
        .plan(
            task.world(),
            new Command(List.of(waypoints)),
            new double[3],
            new double[2],
            Doubt.NONE);
  }
}
