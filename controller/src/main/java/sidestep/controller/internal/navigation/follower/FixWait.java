package sidestep.controller.internal.navigation.follower;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.LiveWorld;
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
  private final @Nullable FenceRoom fence;
  private final int[] position;
  private final boolean floats;
  private final double reach;
  private final double[] aim;
  private final double[] last = new double[2];

  /** How far it has driven since the last fix that supported its task. */
  private double unsupported;

  private double lastSilence = Double.POSITIVE_INFINITY;

  private boolean waits;
  private boolean seeks;
  private double soughtSeconds;
  private double waitedSeconds;
  private double lastSeconds;

  // Of the run that finds the heading: whether it has begun, in what state and with what doubt,
  // how far it may go, how far it has, and which way it is going.
  private boolean hasRun;
  private final double[] begun;
  private double begunDoubt;
  private double run;
  private double along;
  private double gear;
  private double aimed;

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
    fence = estimate.poses().usesGnss() ? FenceRoom.of(task).orElse(null) : null;
    aim = new double[estimate.state().length];
    begun = new double[aim.length];
    unsupported = estimate.poses().usesGnss() ? Double.MAX_VALUE : 0;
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
    unsupported += Math.sqrt(dx * dx + dy * dy);
    if (poses.isContradicted()) {
      waits = true;
    } else if (blind || coarse) {
      waits |=
          unsupported + stoppingDistance() > poses.blindMeters()
              || (coarse && isNear(toGoal, doubt));
    } else {
      unsupported = poses.silence() <= lastSilence ? 0 : unsupported;
      waits = false;
    }
    lastSilence = poses.silence();
    if (!poses.knowsHeading()) {
      along += dx * Elementary.cos(reckoned[2]) + dy * Elementary.sin(reckoned[2]);
    }
    return waits || !poses.knowsHeading();
  }

  /** Whether an error within the doubt could matter, to the goal or to what it must keep off. */
  private boolean isNear(double toGoal, double doubt) {
    return room(estimate.state(), 2 * doubt) < 2 * doubt
        || toGoal < task.tolerance().position() + doubt;
  }

  /** From its top speed. */
  private double stoppingDistance() {
    return handling == null
        ? 0
        : handling.speed()
            * (estimate.lagSeconds() + handling.speed() / (2 * handling.acceleration()));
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
   * From the body in a state, whichever way it faces, to the nearest zone, fence or obstacle that
   * it knows of, up to some distance.
   */
  private double room(double[] state, double most) {
    double x = state[position[0]];
    double y = state[position[1]];
    double toMap = map == null ? Region.FAR : map.at(x, y);
    double toObstacle = Math.min(toMap, task.world().pillars().distance(x, y));
    return Math.min(
        Math.min(toObstacle, world.zones().forbidden().distance(x, y)) - reach,
        fence == null ? most : fence.around(state, most));
  }

  /** Call it when the estimate has jumped. The run for its heading then begins again. */
  public void relocate() {
    hasRun = false;
  }

  /** Sets the aim. It is {@code fresh} if the robot was doing something else until now. */
  public void steer(boolean fresh, double seconds) {
    PoseEstimator poses = estimate.poses();
    // Fixes that have jumped still show which way it moves.
    boolean seeking =
        !poses.knowsHeading() && (!estimate.isBlind() || poses.hearsRival()) && handling != null;
    if (fresh) {
      hasRun = false;
      waitedSeconds = 0;
    }
    if (fresh || seeking != seeks) {
      setpoints.holdAt(estimate.predicted());
      aimed = along;
      lastSeconds = seconds;
    }
    seeks = seeking;
    // A gap in the fixes does not begin another run, or each would take it further off.
    hasRun &= !poses.knowsHeading();
    if (seeks && !hasRun) {
      beginRun();
    }
    if (seeks) {
      // It is measured at each tick, since the zones may change.
      run = room(begun, (1 + RUN_DOUBTS) * begunDoubt + 2 * reach) - begunDoubt;
      soughtSeconds += seconds - lastSeconds;
    } else {
      waitedSeconds += seconds - lastSeconds;
    }
    setpoints.set(Setpoint.WAITING, !seeks || isCramped());
    if (seeks && !isCramped()) {
      seek(requireNonNull(handling), seconds - lastSeconds);
    } else if (!estimate.poses().knowsHeading()) {
      setpoints.holdAt(estimate.predicted());
    }
    lastSeconds = seconds;
  }

  private void beginRun() {
    hasRun = true;
    System.arraycopy(estimate.state(), 0, begun, 0, begun.length);
    begunDoubt = estimate.doubt().meters();
    along = 0;
    gear = 1;
    aimed = 0;
    soughtSeconds = 0;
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

  public boolean isOverdue() {
    return seeks
        ? isCramped() || soughtSeconds > LONGEST_SEEKING_SECONDS
        : waitedSeconds > LONGEST_WAIT_SECONDS;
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
