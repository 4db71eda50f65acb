package sidestep.controller.internal.library;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.Parametric;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.constraint.Avoidance;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.RoutePlanner;
import sidestep.controller.internal.navigation.planner.Tracking;
import sidestep.controller.internal.navigation.task.Constraint;
import sidestep.controller.internal.navigation.task.Driving;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.navigation.vehicle.Vehicle;
import sidestep.controller.internal.perception.world.World;

/** A task with no obstacles, no time limit and no goal of its own, as a library's caller has. */
record OpenFloor(Task task, Avoidance avoidance, RoutePlanner planner) {
  static OpenFloor of(Vehicle vehicle, Tolerance tolerance, List<Constraint> constraints) {
    Model model = vehicle.model();
    Task task =
        new Task(
            new Robot(vehicle, model, Parametric.of(model), 1, String::valueOf),
            new Goal(Map.of()),
            tolerance,
            Optional.empty(),
            0,
            Double.POSITIVE_INFINITY,
            true,
            0,
            List.of(),
            Driving.DEFAULT,
            World.EMPTY,
            Optional.empty(),
            Optional.empty(),
            constraints);
    Avoidance avoidance = new Avoidance(task, Optional.empty(), Optional.empty(), Optional.empty());
    return new OpenFloor(task, avoidance, new RoutePlanner(task, avoidance, true));
  }

  /** It takes new goals if the vehicle tracks paths. */
  Course course(Timing timing, double range, double patience) {
    Optional<Tracking> tracking =
        planner.handling().map(handling -> new Tracking(handling, timing));
    return new Course(task, planner, avoidance, tracking, range, patience, tracking.isPresent());
  }
}
