package sidestep.controller.internal.library;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import sidestep.controller.internal.constraint.Avoidance;
import sidestep.controller.internal.design.TrackingLaws;
import sidestep.controller.internal.law.Timing;
import sidestep.controller.internal.model.Goal;
import sidestep.controller.internal.model.Model;
import sidestep.controller.internal.model.Parametric;
import sidestep.controller.internal.model.Tolerance;
import sidestep.controller.internal.navigation.Course;
import sidestep.controller.internal.route.RoutePlanner;
import sidestep.controller.internal.task.Constraint;
import sidestep.controller.internal.task.Driving;
import sidestep.controller.internal.task.Task;
import sidestep.controller.internal.vehicle.Robot;
import sidestep.controller.internal.vehicle.Vehicle;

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
            List.of(),
            Optional.empty(),
            Optional.empty(),
            constraints);
    Avoidance avoidance = new Avoidance(task, Optional.empty(), Optional.empty(), Optional.empty());
    return new OpenFloor(task, avoidance, new RoutePlanner(task, avoidance, true));
  }

  /** It takes new goals if the vehicle tracks paths. */
  Course course(double period, double range, double patience) {
    Optional<Timing> tracking =
        planner
            .handling()
            .map(handling -> TrackingLaws.timing(task, handling, period, Double.POSITIVE_INFINITY));
    return new Course(task, planner, avoidance, tracking, range, patience, tracking.isPresent());
  }
}
