package sidestep.controller.internal.navigation.navigator;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.navigation.constraint.Plant;
import sidestep.controller.internal.navigation.follower.FixWait;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.Motion;
import sidestep.controller.internal.navigation.planner.PathValidator;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Robot;

/**
 * Says why a robot did not arrive. It allocates, so it is for when the run is over.
 *
 * @param measured the outputs of {@link GoalErrors}
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Diagnosis(
    NavigatorCode code,
    RouteFollower follower,
    LookingAround looking,
    BackingOff backing,
    Plant plant,
    double[] parameters,
    double seconds,
    double[] measured) {
  /** Null for an outcome that needs no explaining. */
  @Nullable String of(Outcome outcome) {
    if (looking.pose().isAmbiguous()) {
      return LookingAround.IN_VAIN;
    }
    String reason = looking.reason(outcome).orElse(null);
    if (reason != null) {
      return reason;
    }
    boolean unfaced =
        parameters[Setpoint.HEADING_USED.index()] == FixWait.ALL_USED
            && measured[GoalErrors.ANGLE] > 0;
    if (unfaced && (outcome == Outcome.STALLED || outcome == Outcome.TIMEOUT)) {
      return "its fixes give its heading only to "
          + Math.round(Math.toDegrees(plant.estimate().doubt().radians()))
          + " degrees; widen heading in [arrival], or leave the goal's heading out";
    }
    return switch (outcome) {
      case STALLED ->
          backing.explain().filter(unused -> backing.hasGivenUp()).orElseGet(this::ofStall);
      case TIMEOUT ->
          current()
              .or(this::barred)
              .orElse("its time ran out; to give it longer, set timeout in [arrival]");
      default -> null;
    };
  }

  private String ofStall() {
    double[] input = plant.inForce();
    Optional<String> barred = barred();
    if (barred.isPresent()) {
      return barred.get();
    }
    if (!follower.route().obstruction().isEmpty()) {
      return "from where it now is, its next waypoint or goal " + follower.route().obstruction();
    }
    List<Limits> limits = code.course().task().robot().model().limits();
    boolean saturated =
        IntStream.range(0, input.length)
            .anyMatch(j -> Math.abs(input[j]) > 0.99 * limits.get(j).reach());
    String otherwise =
        code.planned()
            ? "no manoeuvre within the horizon brings it nearer; widen the tolerances or lengthen"
                + " the horizon, and see whether it can move that way at all: sidestep inspect"
            : "no single needle brings it nearer; try law = \"plan\"";
    return current()
        .or(() -> obstacle().map(seen -> backing.explain().orElse(seen)))
        .orElse(
            saturated
                ? "its inputs are at their limits and it gets no nearer; it may be too weak for the"
                    + " task"
                : otherwise);
  }

  private Optional<String> barred() {
    return Optional.ofNullable(looking.pose().validator())
        .filter(unused -> follower.isBarred())
        .map(PathValidator::explain);
  }

  private Optional<String> current() {
    Robot robot = code.course().task().robot();
    double[] motion =
        code.course().planner().newMotion().at(seconds, plant.estimate().state(), plant.inForce());
    double flow = Math.hypot(motion[Motion.CURRENT], motion[Motion.CURRENT + 1]);
    String current = "a current of " + robot.showLength().apply(flow) + " a second ";
    if (flow > 0 && flow > robot.vehicle().topSpeed()) {
      return Optional.of(current + "is faster than it can go");
    }
    return follower.driftsOffStop()
        ? Optional.of(
            current
                + "runs across the heading that it is to stop with, and it has no side thruster;"
                + " turn that heading along the current, or leave it out")
        : Optional.empty();
  }

  /** One is in the way if going a little toward the aim would close the gap, or turning would. */
  private Optional<String> obstacle() {
    Course course = code.course();
    Task task = course.task();
    double[] state = plant.estimate().state();
    Robot robot = task.robot();
    Formula clearance =
        Formula.compile(robot.model().states(), List.of(), List.of(task.clearance()))
            .get()
            .reading(parameters);
    double gap = clearance.at(seconds, state)[0];
    double[] nearer = state.clone();
    int[] position = robot.indices(robot.pose().position());
    for (int axis = 0; axis < position.length; axis++) {
      double aim =
          course.isGuided()
              ? parameters[Setpoint.AIM_X.index() + axis]
              : measured[GoalErrors.ANGLE + 1 + axis];
      nearer[position[axis]] += (aim - nearer[position[axis]]) / 100;
    }
    boolean turning =
        !robot.footprint().isRound() && measured[GoalErrors.ANGLE] > task.tolerance().heading();
    if (!course.avoidance().isWithinMargin(gap)
        || !(turning || clearance.at(seconds, nearer)[0] < gap)) {
      return Optional.empty();
    }
    return Optional.of(
        "an obstacle "
            + robot.showLength().apply(gap)
            + " away is in the way; "
            + (task.world().floor().isPresent()
                ? "give it more room, or add a waypoint"
                : "add a waypoint, or put the obstacles into a [map]"));
  }
}
