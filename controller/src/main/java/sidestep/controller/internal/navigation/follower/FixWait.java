package sidestep.controller.internal.navigation.follower;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.LiveWorld;
import sidestep.controller.internal.navigation.task.Constraint;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.perception.estimate.DoubtTracker;
import sidestep.controller.internal.perception.estimate.PoseEstimator;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.zone.Region;

/**
 * Steers a robot whose fixes do not let it go on. One that has no heading yet drives a little to
 * find it. One whose fixes have ceased, or have grown too coarse for its task, goes on for a few
 * metres and then stays where it is. Control thread only; allocates nothing.
 */
public final class FixWait {
  /**
   * A tolerance is supported if it is this many times the doubt. That leaves some for the parking.
   */
  public static final double SUPPORT = 1.25;

  /**
   * One error in seven exceeds the doubt, and one in 3,000 twice that, which arrival allows for
   * where it can.
   */
  private static final double RESERVED_DOUBTS = 2;

  /** As good as all of a tolerance, and still safe to divide by the rest of. */
  public static final double ALL_USED = 1 - 1e-9;

  private static final double LONGEST_SEEKING_SECONDS = 60;
  private static final double LONGEST_WAIT_SECONDS = 300;

  /** The share of its top speed at which it seeks its heading. */
  private static final double SEEKING_SPEED = 0.5;

  /** A run of this many times the doubt, and back, shows the heading even in a current. */
  private static final double RUN_DOUBTS = 2;

  private final Task task;
  private final StateEstimate estimate;
  private final LiveWorld world;
  private final Setpoints setpoints;
  private final @Nullable DistanceField map;
  private final @Nullable Handling handling;
  private final @Nullable Formula toFence;
  private final int[] position;
  private final boolean floats;
  private final double reach;
  private final double[] aim;
  private final double[] last = new double[2];

  /** How far it has driven since its fixes last supported its task. */
  private double unsupported;

  private boolean waits;
  private boolean seeks;
  private double beganSeconds;

  // Of the run that finds the heading: whether it has begun, how far it may go, how far it has,
  // and which way it is going.
  private boolean hasRun;
  private double run;
  private double along;
  private double gear;
  private double aimed;
  private double lastSeconds;

  public FixWait(Course course, StateEstimate estimate, LiveWorld world, Setpoints setpoints) {
    task = course.task();
    this.estimate = estimate;
    this.world = world;
    this.setpoints = setpoints;
    map = task.map().orElse(null);
    reach = task.robot().footprint().reach();
    floats = !task.robot().vehicle().current().isEmpty();
    handling = task.robot().vehicle().handling(task.tolerance()).orElse(null);
    position = task.robot().indices(task.robot().pose().position());
    toFence = estimate.poses().usesGnss() ? distanceToFence(task) : null;
    aim = new double[estimate.state().length];
    unsupported = estimate.poses().usesGnss() ? Double.MAX_VALUE : 0;
  }

  /** A gap divided by its slope is the distance to where it closes. */
  private static @Nullable Formula distanceToFence(Task task) {
    List<Expr> states = task.robot().model().states();
    List<Expr> place = task.robot().pose().position();
    List<Expr> variables = Vectors.concat(states, task.robot().model().inputs());
    return task.constraints().stream()
        .map(Constraint::gap)
        .filter(gap -> place.containsAll(Graph.occurring(gap, variables)))
        .map(gap -> gap.over(Vectors.norm(new Calculus().gradient(gap, place))))
        .reduce(Expr::min)
        .map(least -> Formula.compile(states, List.of(), List.of(least)).get())
        .orElse(null);
  }

  /**
   * Takes a tick at a distance from the goal, and says whether the robot is to be {@linkplain
   * #steer steered} from here.
   */
  public boolean update(double toGoal) {
    if (position.length < 2) {
      return false;
    }
    double[] reckoned = estimate.reckoned();
    double dx = reckoned[position[0]] - last[0];
    double dy = reckoned[position[1]] - last[1];
    last[0] = reckoned[position[0]];
    last[1] = reckoned[position[1]];
    PoseEstimator poses = estimate.poses();
    boolean blind = estimate.isBlind();
    double doubt = estimate.doubt().meters();
    // Fixes that support the task keep the error in check. Without them, all of the reserve must
    // fit.
    boolean supported = !blind && SUPPORT * poses.fixDoubt() <= task.tolerance().position();
    boolean coarse =
        (blind || poses.usesGnss())
            && SUPPORT * (supported ? 1 : RESERVED_DOUBTS) * doubt > task.tolerance().position();
    if (poses.usesGnss()) {
      reserveTolerance();
    }
    if (poses.isContradicted()) {
      waits = true;
    } else if (blind || coarse) {
      unsupported += Math.sqrt(dx * dx + dy * dy);
      waits |=
          unsupported > poses.blindMeters()
              || (coarse && (room() < 2 * doubt || toGoal < task.tolerance().position() + doubt));
    } else {
      unsupported = 0;
      waits = false;
    }
    if (!poses.knowsHeading()) {
      along += dx * Elementary.cos(reckoned[2]) + dy * Elementary.sin(reckoned[2]);
    }
    return waits || !poses.knowsHeading();
  }

  /** Takes the doubt out of the tolerance, so that the true body arrives within it. */
  private void reserveTolerance() {
    double headingShare = estimate.doubt().radians() / task.tolerance().heading();
    setpoints.parameters()[Setpoint.POSITION_USED.index()] =
        reserved(estimate.doubt().meters() / task.tolerance().position());
    // With a standard deviation beyond the tolerance, no heading is near enough.
    setpoints.parameters()[Setpoint.HEADING_USED.index()] =
        headingShare > DoubtTracker.DEVIATIONS ? ALL_USED : reserved(headingShare);
  }

  private static double reserved(double doubtShare) {
    return Math.min(1 / SUPPORT, RESERVED_DOUBTS * doubtShare);
  }

  /**
   * From the body, whichever way it faces, to the nearest zone, fence or obstacle that it knows of.
   */
  private double room() {
    double x = estimate.state()[position[0]];
    double y = estimate.state()[position[1]];
    double toMap = map == null ? Region.FAR : map.at(x, y);
    double toObstacle = Math.min(toMap, task.world().pillars().distance(x, y));
    return Math.min(
        Math.min(toObstacle, world.zones().forbidden().distance(x, y)) - reach,
        toFence == null ? Region.FAR : toFence.at(0, estimate.state())[0]);
  }

  /** Sets the aim. It is {@code fresh} if the robot was doing something else until now. */
  public void steer(boolean fresh, double seconds) {
    // Fixes that have jumped still show which way it moves.
    boolean seeking =
        !estimate.poses().knowsHeading()
            && (!estimate.isBlind() || estimate.poses().isContradicted())
            && handling != null;
    if (fresh || seeking != seeks) {
      beganSeconds = seconds;
      setpoints.holdAt(estimate.predicted());
      aimed = along;
      lastSeconds = seconds;
    }
    // The room was measured where the run began, so a gap in the fixes must not begin another.
    if (seeking && (fresh || !hasRun)) {
      double doubt = estimate.doubt().meters();
      run = Math.min(room() - doubt, RUN_DOUBTS * doubt + 2 * reach);
      along = 0;
      gear = 1;
      aimed = 0;
    }
    hasRun = seeking || (hasRun && !fresh && !estimate.poses().knowsHeading());
    seeks = seeking;
    setpoints.set(Setpoint.WAITING, !seeks || isCramped());
    if (seeks && !isCramped()) {
      seek(requireNonNull(handling), seconds - lastSeconds);
    } else if (!estimate.poses().knowsHeading()) {
      setpoints.holdAt(estimate.predicted());
    }
    lastSeconds = seconds;
  }

  /** A hull tries even so, since it would drift if it did not. */
  private boolean isCramped() {
    return !floats && run < reach / 2;
  }

  /**
   * It goes to and fro within the room that it has on every side. Its states begin with its pose.
   */
  private void seek(Handling able, double elapsed) {
    double[] state = estimate.predicted();
    double most = Math.max(run, reach / 2);
    gear = aimed > most ? -1 : aimed < -most ? 1 : gear;
    aimed += elapsed * SEEKING_SPEED * (gear > 0 ? able.speed() : -able.reverseSpeed());
    double lead = aimed - along;
    aim[0] = state[0] + lead * Elementary.cos(state[2]);
    aim[1] = state[1] + lead * Elementary.sin(state[2]);
    aim[2] = state[2];
    setpoints.returnTo(aim);
  }

  /**
   * Keeps a robot at its target from chasing its fixes' noise. Call it once the tick's aim is set.
   */
  public void calm(boolean idle) {
    if (!estimate.poses().usesGnss()) {
      return;
    }
    if (idle) {
      setpoints.set(Setpoint.WAITING, true);
    }
    if (idle && !estimate.poses().knowsHeading()) {
      setpoints.stayAt(estimate.state());
    } else if (floats && (idle || setpoints.aimsAtTarget())) {
      // A hull must swing to mend an error to its side, so it answers one that may be noise only in
      // part.
      setpoints.easeAim(
          estimate.state(),
          task.tolerance().position(),
          Math.min(1, task.robot().footprint().radius() / estimate.doubt().meters()));
    }
  }

  public boolean isOverdue(double seconds) {
    return (seeks && isCramped())
        || seconds - beganSeconds > (seeks ? LONGEST_SEEKING_SECONDS : LONGEST_WAIT_SECONDS);
  }

  /** Why it has not gone on. It allocates. */
  public String explain() {
    if (seeks) {
      return "it could not find its heading by driving; "
          + (isCramped() ? "put it further from the edges of its zones, or " : "")
          + "set its pose";
    }
    if (estimate.isBlind()) {
      return estimate.poses().usesGnss()
          ? "it has no fix that it can trust; see why with: sidestep check"
          : "the poses that were being posted have ceased; post them again, or raise blind_distance"
              + " in [safety]";
    }
    return "its position is only good to "
        + task.robot().showLength().apply(estimate.doubt().meters())
        + "; wait for a better fix, or widen position in [arrival]";
  }
}
