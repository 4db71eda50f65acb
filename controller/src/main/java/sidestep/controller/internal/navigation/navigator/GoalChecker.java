package sidestep.controller.internal.navigation.navigator;

import java.util.List;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.perception.estimate.FrameChange;

/**
 * Says when a robot has reached its target, and when its time is up. It must be within its
 * tolerances and at rest. It is at rest while it is neither told to move nor seen to, at over a
 * quarter of its tolerances a second. Allocates nothing.
 */
final class GoalChecker {

  /** Estimated motion is averaged over this long, in which a creeping wheel turns by a count. */
  private static final double SENSED_WINDOW_SECONDS = 0.24;

  /** How long a robot rests near the edge of its tolerances before that is taken as its best. */
  private static final double EDGE_SECONDS = 2;

  /**
   * Equations may be wrong about an input that holds the robot, so this long a stillness overrules
   * them.
   */
  private static final double STILL_SECONDS = 1;

  /** With no timeout given, a route may take this many times as long as planned. */
  private static final double SLOWEST = 3;

  private static final double ROUNDING_SECONDS = 1e-9;

  /** The distance, the angle and the target's pose. */
  private static final int SHOWN = 6;

  private final Task task;
  private final double[] parameters;
  private final Formula errors;
  private final boolean ownGoalIsFaced;
  private double[] measured = new double[GoalErrors.DISTANCE + SHOWN];
  private double deadline;
  private double plannedSeconds;

  /** Since when the robot has been at its target without a break; NaN if it is not there. */
  private double thereSince = Double.NaN;

  private final Formula rates;
  private final double overruleSeconds;
  private double movedSeconds;
  private final boolean sensed;
  private final double stationSeconds;

  /**
   * Whether it must keep answering its sensors' noise to stay where it is, as a balancing robot
   * does.
   */
  private final boolean jitters;

  /** Since when it has kept within the tolerances, from a moment when it was well within them. */
  private double keptSeconds = Double.POSITIVE_INFINITY;

  private final int[] coordinates;
  private final int[] attitude;
  private final double speed;
  private final double turnRate;
  private final double[] anchor;
  private final double[] moved;
  private double anchorSeconds = Double.NaN;
  private double restSeconds;
  private double correctedSeconds = Double.NEGATIVE_INFINITY;

  /** Since when the robot has been well within the tolerances of its present target. */
  private double withinSeconds;

  /** {@code sensed} says that states are estimates. */
  GoalChecker(NavigatorCode code, double[] parameters, boolean sensed) {
    Course course = code.course();
    this.parameters = parameters;
    errors = code.errors().get().reading(parameters);
    rates = code.rates().get();
    this.sensed = sensed;
    stationSeconds = course.patience() / 2;
    task = course.task();
    jitters =
        sensed
            && !task.robot().vehicle().derivesCost()
            && !task.robot().model().restsWithoutInput();
    ownGoalIsFaced = task.goal().hasAttitude(task.robot().pose());
    overruleSeconds =
        task.robot().vehicle().derivesCost() ? Double.POSITIVE_INFINITY : STILL_SECONDS;
    PoseStates pose = task.robot().pose();
    List<Expr> placed = Vectors.concat(pose.position(), task.goal().coordinates(pose));
    coordinates = task.robot().indices(placed.stream().distinct().toList());
    attitude = task.robot().indices(pose.attitude());
    speed = Tolerance.RESTING_SHARE * task.tolerance().position();
    // A quaternion moves half as fast as the body turns.
    turnRate =
        Tolerance.RESTING_SHARE * task.tolerance().heading() / (pose.hasQuaternion() ? 2 : 1);
    anchor = new double[task.robot().model().states().size()];
    moved = new double[anchor.length];
  }

  /**
   * Sets the deadline. With no timeout given, a route gets several times as long as it should take.
   */
  void allow(Route route, double seconds) {
    deadline = seconds + task.timeout();
    plannedSeconds = 0;
    extend(route);
  }

  /** Takes a later route to the same goal, which may be longer than any so far. */
  void extend(Route route) {
    double more = Math.max(0, route.seconds() - plannedSeconds);
    plannedSeconds += more;
    deadline += task.timeoutIsGiven() ? 0 : SLOWEST * more;
  }

  void postpone(double seconds) {
    deadline += seconds;
  }

  boolean isOverdue(double seconds) {
    return seconds >= deadline - ROUNDING_SECONDS;
  }

  /** Begins on a new target. */
  void restart(double seconds) {
    keptSeconds = Double.POSITIVE_INFINITY;
    withinSeconds = seconds;
    thereSince = Double.NaN;
  }

  void measure(double seconds, double[] state) {
    measured = errors.at(seconds, state);
  }

  /** A live view of the {@link GoalErrors} that were last measured. */
  double[] errors() {
    return measured;
  }

  /** Writes the distance, the angle and the target's pose, whose heading is NaN if it is free. */
  void copyErrors(double[] values, int first) {
    System.arraycopy(measured, GoalErrors.DISTANCE, values, first, SHOWN);
    boolean faced =
        parameters[Setpoint.OTHER_TARGET.index()] > 0
            ? parameters[Setpoint.ANY_ATTITUDE.index()] == 0
            : ownGoalIsFaced;
    values[first + SHOWN - 1] = faced ? values[first + SHOWN - 1] : Double.NaN;
  }

  /**
   * Takes the tick that was last measured. Unless it {@code mayPark}, only the run's own condition
   * counts.
   */
  boolean isReached(double seconds, double[] state, double[] input, boolean mayPark) {
    boolean there =
        measured[GoalErrors.WHEN] > 0
            || (isParked(measured[GoalErrors.MISS], seconds, state, input) && mayPark);
    thereSince = !there ? Double.NaN : Double.isNaN(thereSince) ? seconds : thereSince;
    return there;
  }

  /** Whether it has been there for as long as the task asks. */
  boolean isHeld(double seconds) {
    return seconds - thereSince >= task.hold() - ROUNDING_SECONDS;
  }

  /** Takes a correction of the estimate, which is no motion. */
  void correct(FrameChange correction, double seconds) {
    correctedSeconds = seconds;
    correction.apply(anchor);
  }

  /** {@code miss} is the error as a share of the tolerances. */
  private boolean isParked(double miss, double seconds, double[] state, double[] input) {
    timeRest(seconds, state, input, sensed ? SENSED_WINDOW_SECONDS : 0);
    // An estimate at the edge of the tolerance may be a robot outside it.
    double allowed = sensed && restSeconds < EDGE_SECONDS ? GoalCapture.RELEASE : 1;
    withinSeconds = miss <= GoalCapture.RELEASE ? withinSeconds : seconds;
    // A boat answers the noise of every outside pose, and so may never come to rest.
    boolean holdsStation =
        correctedSeconds > withinSeconds && seconds - withinSeconds > stationSeconds;
    keptSeconds =
        miss <= GoalCapture.RELEASE
            ? Math.min(keptSeconds, seconds)
            : miss <= 1 ? keptSeconds : Double.POSITIVE_INFINITY;
    boolean stays = jitters && seconds - keptSeconds >= EDGE_SECONDS;
    return holdsStation || stays || (restSeconds > 0 && miss <= allowed);
  }

  private void timeRest(double seconds, double[] state, double[] input, double window) {
    for (int i = 0; i < moved.length; i++) {
      moved[i] = state[i] - anchor[i];
    }
    double elapsed = seconds - anchorSeconds;
    boolean seenStill = elapsed > 0 && isSlow(moved, Math.max(window, elapsed));
    movedSeconds = seenStill ? movedSeconds : seconds;
    boolean still =
        seenStill
            && (isSlow(rates.at(seconds, state, input), 1)
                || seconds - movedSeconds >= overruleSeconds);
    if (!still || elapsed >= window) {
      restSeconds = still ? restSeconds + elapsed : 0;
      anchorSeconds = seconds;
      System.arraycopy(state, 0, anchor, 0, anchor.length);
    }
  }

  private boolean isSlow(double[] change, double seconds) {
    return norm(change, coordinates) <= speed * seconds
        && norm(change, attitude) <= turnRate * seconds;
  }

  private static double norm(double[] vector, int[] indices) {
    double sum = 0;
    for (int i : indices) {
      sum += vector[i] * vector[i];
    }
    return Math.sqrt(sum);
  }
}
