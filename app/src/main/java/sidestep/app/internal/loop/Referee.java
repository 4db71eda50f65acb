package sidestep.app.internal.loop;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.scenario.Robot;
import sidestep.app.internal.scenario.Task;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.kernel.Formula;
import sidestep.controller.internal.law.HoldAtGoal;
import sidestep.controller.internal.model.Pose;

/**
 * Judges a run tick by tick. Control thread only; allocates nothing until the result is asked for.
 */
final class Referee {
  private static final String NOT_FINITE =
      "the state is no longer a finite number; check the equations, or shorten the period if they"
          + " are stiff";

  /** Long enough for a wheel that creeps to turn by a count. */
  private static final double SENSED_WINDOW_SECONDS = 0.24;

  /** How long a robot rests near the edge of its tolerances before that is taken as its best. */
  private static final double PATIENCE_SECONDS = 2;

  // The outputs of the formula.
  private static final int MISS = 0;
  private static final int WHEN = 1;
  private static final int DISTANCE = 2;
  private static final int ANGLE = 3;

  private final Task task;
  private final Formula measures;
  private final Stillness stillness;
  private final Clearance clearance;
  private final boolean sensed;
  private final StopLatch latch;
  private double distance;
  private double angle;
  private double totalDistance;
  private double maxDistance;
  private long ticks;

  /** {@code sensed} says that states are estimates, and not a simulation's truth. */
  Referee(
      Task task,
      Formula measures,
      Stillness stillness,
      Clearance clearance,
      boolean sensed,
      StopLatch latch) {
    this.task = task;
    this.measures = measures;
    this.stillness = stillness;
    this.clearance = clearance;
    this.sensed = sensed;
    this.latch = latch;
  }

  /** The first output is the error as a share of the tolerances. */
  static Supplier<Formula> compileMeasures(Robot robot, Task task) {
    Pose pose = robot.pose();
    List<Expr> outputs =
        List.of(
            task.miss(pose),
            task.when().orElse(Expr.ZERO),
            task.goal().distance(pose),
            task.goal().angle(pose));
    return Formula.compile(robot.model().states(), List.of(), outputs);
  }

  /** The outcome if the run ends at this tick, or else null. */
  @Nullable Outcome judge(double seconds, double[] state, double[] input) {
    for (double value : state) {
      if (!Double.isFinite(value)) {
        latch.trip(NOT_FINITE);
      }
    }
    clearance.observe(seconds, state);
    double[] measured = measures.at(seconds, state);
    distance = measured[DISTANCE];
    angle = measured[ANGLE];
    totalDistance += distance;
    maxDistance = Math.max(maxDistance, distance);
    ticks++;
    if (latch.isStopped()) {
      return latch.fault() == null ? Outcome.INTERRUPTED : Outcome.FAULT;
    }
    if (clearance.least() < 0) {
      return Outcome.COLLIDED;
    }
    if (task.when().isPresent()
        ? measured[WHEN] > 0
        : isParked(measured[MISS], seconds, state, input)) {
      return Outcome.ARRIVED;
    }
    return seconds >= task.timeout() ? Outcome.TIMEOUT : null;
  }

  private boolean isParked(double miss, double seconds, double[] state, double[] input) {
    double rested = stillness.update(seconds, state, input, sensed ? SENSED_WINDOW_SECONDS : 0);
    // An estimate at the edge of the tolerance may be a robot outside it.
    double allowed = sensed && rested < PATIENCE_SECONDS ? HoldAtGoal.RELEASE : 1;
    return rested > 0 && miss <= allowed && seconds >= task.goalRestsAt();
  }

  double distance() {
    return distance;
  }

  double angle() {
    return angle;
  }

  Result result(Outcome outcome, double seconds, double[] state, long missedTicks) {
    String fault = latch.fault();
    return new Result(
        fault == null ? outcome : Outcome.FAULT,
        Objects.toString(fault, ""),
        seconds,
        Arrays.stream(state).boxed().toList(),
        distance,
        angle,
        totalDistance / ticks,
        maxDistance,
        clearance.least(),
        missedTicks);
  }
}
