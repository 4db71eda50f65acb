package sidestep.controller.internal.library;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.design.Autopilot;
import sidestep.controller.internal.navigation.design.CostDesign;
import sidestep.controller.internal.navigation.design.Defaults;
import sidestep.controller.internal.navigation.design.LawFactory;
import sidestep.controller.internal.navigation.design.LawSettings;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.navigation.vehicle.Tuning;
import sidestep.controller.internal.navigation.vehicle.TuningRequest;
import sidestep.controller.internal.navigation.vehicle.Vehicle;
import sidestep.controller.internal.navigation.vehicle.WeightFactors;
import sidestep.controller.internal.perception.reckoning.WheelKinematics;

/** The autopilot of a wheeled robot that takes its goals as it runs, compiled. Immutable. */
public record DriveDesign(WheelKinematics wheels, Timing timing, Autopilot.Code code) {
  /**
   * Derives them as a scenario with no settings does.
   *
   * @throws IllegalArgumentException if the horizon would have too many steps
   */
  public static <T extends Vehicle & WheelKinematics> DriveDesign of(
      T vehicle, Tolerance tolerance, double period) {
    OpenFloor floor = OpenFloor.of(vehicle, tolerance, List.of());
    Task task = floor.task();
    TuningRequest request =
        new TuningRequest(task.goal(), tolerance, new WeightFactors(1, 1, 1), false, true);
    Tuning tuning = Defaults.tuning(task, request, period);
    double horizon = Defaults.horizon(tuning, period);
    Timing timing =
        new Timing(
            period, horizon, Defaults.step(tuning, period, horizon, Double.POSITIVE_INFINITY));
    if (timing.steps() > Defaults.MAX_STEPS) {
      throw new IllegalArgumentException(
          "the robot is too slow for its size to plan for; check the units of its limits");
    }
    CostDesign costs =
        new CostDesign(task, tuning.cost(), Optional.of(request), timing, List.of(new double[3]));
    Course course = floor.course(timing, tuning.range(), costs.patience());
    LawSettings settings =
        new LawSettings(
            LawSettings.Kind.PLAN,
            timing,
            LawSettings.Source.VEHICLE,
            costs.along(course),
            costs.rate(course),
            Collections.nCopies(vehicle.model().inputs().size(), 0.0),
            new LawSettings.Search(tuning.sweeps(), true, true),
            costs.inputWeights(),
            period,
            Defaults.DESCENT);
    return new DriveDesign(
        vehicle,
        timing,
        Autopilot.Code.compile(course, settings, LawFactory.of(course, settings), List.of()));
  }

  Course course() {
    return code.navigation().course();
  }

  Robot robot() {
    return course().task().robot();
  }

  Tolerance tolerance() {
    return course().task().tolerance();
  }

  /** The nodes in the plan. */
  public int nodes() {
    return 1 + timing.steps();
  }
}
