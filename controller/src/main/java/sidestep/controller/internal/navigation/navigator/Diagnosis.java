package sidestep.controller.internal.navigation.navigator;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Limits;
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
    Course course, Guide guide, double seconds, double[] state, double[] input, double[] measured) {
  String ofTimeout() {
    return current()
        .or(this::barred)
        .orElse("its time ran out; to give it longer, set timeout in [arrival]");
  }

  /** {@code planned} says whether the law keeps a plan. */
  String ofStall(boolean planned) {
    Optional<String> barred = barred();
    if (barred.isPresent()) {
      return barred.get();
    }
    if (!guide.route().obstruction().isEmpty()) {
      return "from where it now is, its next waypoint or goal " + guide.route().obstruction();
    }
    List<Limits> limits = course.task().robot().model().limits();
    boolean saturated =
        IntStream.range(0, input.length)
            .anyMatch(j -> Math.abs(input[j]) > 0.99 * limits.get(j).reach());
    String otherwise =
        planned
            ? "no manoeuvre within the horizon brings it nearer; widen the tolerances or lengthen"
                + " the horizon, and see whether it can move that way at all: sidestep inspect"
            : "no single needle brings it nearer; try law = \"plan\"";
    return current()
        .or(this::obstacle)
        .orElse(
            saturated
                ? "its inputs are at their limits and it gets no nearer; it may be too weak for the"
                    + " task"
                : otherwise);
  }

  private Optional<String> barred() {
    return Optional.ofNullable(guide.lookout())
        .filter(unused -> guide.barredSeconds() > 0)
        .map(PathValidator::explain);
  }

  private Optional<String> current() {
    Robot robot = course.task().robot();
    double[] motion = course.planner().newMotion().at(seconds, state, input);
    double flow = Math.hypot(motion[Motion.CURRENT], motion[Motion.CURRENT + 1]);
    String current = "a current of " + robot.showLength().apply(flow) + " a second ";
    if (flow > 0 && flow > robot.vehicle().topSpeed()) {
      return Optional.of(current + "is faster than it can go");
    }
    return guide.driftsOffStop()
        ? Optional.of(
            current
                + "runs across the heading that it is to stop with, and it has no side thruster;"
                + " turn that heading along the current, or leave it out")
        : Optional.empty();
  }

  /** One is in the way if going a little toward the aim would close the gap, or turning would. */
  private Optional<String> obstacle() {
    Task task = course.task();
    Robot robot = task.robot();
    Formula clearance =
        Formula.compile(robot.model().states(), List.of(), List.of(task.clearance()))
            .get()
            .reading(guide.parameters());
    double gap = clearance.at(seconds, state)[0];
    double[] nearer = state.clone();
    int[] position = robot.indices(robot.pose().position());
    for (int axis = 0; axis < position.length; axis++) {
      double aim =
          course.isGuided()
              ? guide.parameters()[Setpoint.AIM_X.index() + axis]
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
            + (task.floor().isPresent()
                ? "give it more room, or add a waypoint"
                : "add a waypoint, or put the obstacles into a [map]"));
  }
}
