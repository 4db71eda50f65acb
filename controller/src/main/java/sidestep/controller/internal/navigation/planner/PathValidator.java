package sidestep.controller.internal.navigation.planner;

import static java.util.Objects.requireNonNull;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Surface;
import sidestep.controller.internal.navigation.constraint.Avoidance;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.navigation.path.PathPlanner;
import sidestep.controller.internal.navigation.path.Progress;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.perception.costmap.LiveMap;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.LiveField;
import sidestep.controller.internal.perception.world.Mover;
import sidestep.controller.internal.perception.world.World;

/**
 * Holds a path against what the lidar sees. It says how far along the robot may go, and when a path
 * round something is wanted. Control thread only; allocates nothing.
 */
public final class PathValidator {
  /** What the robot must stop short of. */
  private enum Cause {
    OBSTACLE,
    MOVER,
    UNSEEN
  }

  /** A path is worth replacing once it has lost this share of the room that it was given. */
  private static final double ROOM_LOST = 0.5;

  /** A change of a gap by less than this is rounding. */
  private static final double SAME_METERS = 0.001;

  /** Between requests for a way round, and between those after one that found none. */
  private static final double DETOUR_SECONDS = 0.25;

  private static final double RETRY_SECONDS = 1;

  /** The robot gives way to what will cross its path within this time. */
  private static final double GIVE_WAY_SECONDS = 3;

  /** It may get to a place this much later than at its top speed. */
  private static final double LATE_SECONDS = 0.5;

  /** With nothing behind a mover for beams to come back from, its marks fade in this time. */
  private static final double TRAIL_SECONDS = 1.5;

  /** It looks along so many knots, which is some 60 body lengths. */
  private static final int MOST_KNOTS = 400;

  private final LiveField.Slot obstacles;
  private final LiveField.Slot seen;
  private final Footprint body;
  private final Handling handling;
  private final double reach;
  private final double kept;
  private final double margin;
  private World world;
  private @Nullable Leg looked;
  private double barrier;
  private Cause cause = Cause.UNSEEN;
  private double barredX;
  private double barredY;
  private boolean crowded;
  private double mayAskAt;

  /** The parameters are the run's, whose kernels then read what it sees. */
  public PathValidator(Task task, Avoidance avoidance, double[] parameters) {
    LiveMap map = task.live().orElseThrow();
    obstacles = map.obstacles().reading(parameters);
    seen = map.seen().reading(parameters);
    world = task.world();
    body = map.body();
    reach = body.reach();
    handling = task.robot().vehicle().handling(task.tolerance()).orElseThrow();
    kept = avoidance.kept();
    margin = avoidance.mapMargin();
  }

  public void see(World next) {
    world = next;
    obstacles.set(next.floor().orElseThrow());
    seen.set(next.seen().orElseThrow());
    looked = null;
  }

  /** The newest that it has been shown. */
  public World world() {
    return world;
  }

  /** Whether a first scan has come, which it does once the robot has found itself. */
  public boolean hasSeen() {
    return world.scan() > 0;
  }

  public DistanceField obstacles() {
    return obstacles.get();
  }

  /** The σ along a leg at which to stop. It looks again after each scan. */
  @SuppressWarnings("ReferenceEquality") // Comparing two legs by value would read their paths.
  public double barrier(Progress progress, Leg leg) {
    if (leg != looked) {
      looked = leg;
      barrier = Double.POSITIVE_INFINITY;
      crowded = false;
      findObstacle(progress, requireNonNull(leg.field()));
      findUnseen(progress);
      for (int i = 0; i < world.movers().size(); i++) {
        giveWay(progress, world.movers().get(i));
      }
    }
    return barrier;
  }

  private void findObstacle(Progress progress, DistanceField planned) {
    Path path = progress.path();
    int last = Math.min(path.last(), progress.knot() + MOST_KNOTS);
    for (int knot = progress.knot() + 1; knot <= last; knot++) {
      double room = room(obstacles.get(), path, knot);
      if (room < ROOM_LOST * margin) {
        double given = room(planned, path, knot);
        boolean blocked = room < Math.min(0, given) - SAME_METERS;
        boolean lost =
            room < (1 - ROOM_LOST) * Math.min(PathPlanner.MARGIN_KEPT * margin, given) && given > 0;
        // A way round what is passing by would as likely lead in front of it.
        crowded |= (blocked || lost) && !isByMover(path, knot);
        if (blocked) {
          bar(path.measure(knot) - handling.length() / 2, path, knot, Cause.OBSTACLE);
          return;
        }
      }
    }
  }

  private boolean isByMover(Path path, int knot) {
    for (int i = 0; i < world.movers().size(); i++) {
      if (world.movers().get(i).gap(path.get(0, knot), path.get(1, knot), -TRAIL_SECONDS, 0)
          < reach + 4 * margin) {
        return true;
      }
    }
    return false;
  }

  private void findUnseen(Progress progress) {
    Path path = progress.path();
    double here = Math.min(0, room(seen.get(), path, progress.knot()));
    for (int knot = progress.knot() + 1; knot <= path.last(); knot++) {
      if (!hasSeen() || room(seen.get(), path, knot) < here - SAME_METERS) {
        bar(path.measure(knot - 1), path, knot, Cause.UNSEEN);
        return;
      }
      if (knot > progress.knot() + MOST_KNOTS) {
        return;
      }
    }
  }

  /**
   * Stops short of the strip that a mover is about to sweep. A robot that is too near for that goes
   * on only if it would then be missed by more.
   */
  private void giveWay(Progress progress, Mover mover) {
    Path path = progress.path();
    double soonest = progress.sigma() + handling.stoppingDistance(progress.speed());
    int entry = -1;
    double ifStopped = Double.POSITIVE_INFINITY;
    double ifGoing = Double.POSITIVE_INFINITY;
    for (int knot = progress.knot(); knot <= path.last(); knot++) {
      double seconds = Math.max(0, path.measure(knot) - progress.sigma()) / handling.speed();
      if (seconds > GIVE_WAY_SECONDS) {
        break;
      }
      double x = path.get(0, knot);
      double y = path.get(1, knot);
      double gap = mover.gap(x, y, 0, GIVE_WAY_SECONDS) - reach;
      entry = entry < 0 && gap < 0 ? knot : entry;
      ifStopped = path.measure(knot) <= soonest ? gap : ifStopped;
      ifGoing = Math.min(ifGoing, mover.gap(x, y, seconds, seconds + LATE_SECONDS) - reach);
    }
    if (entry >= 0 && ifStopped >= Math.min(0, ifGoing)) {
      bar(path.measure(entry) - handling.length(), path, entry, Cause.MOVER);
    }
  }

  private void bar(double sigma, Path path, int knot, Cause why) {
    if (sigma < barrier) {
      barrier = sigma;
      barredX = path.get(0, knot);
      barredY = path.get(1, knot);
      cause = why;
    }
  }

  private double room(DistanceField field, Path path, int knot) {
    return field.gap(
            body, reach, path.get(0, knot), path.get(1, knot), path.get(Path.HEADING, knot))
        - kept;
  }

  /** Whether to ask now for a path round something. */
  public boolean wantsDetour(double seconds) {
    return crowded && seconds >= mayAskAt;
  }

  /** Hears whether a way round was found. */
  public void answered(boolean found, double seconds) {
    mayAskAt = seconds + (found ? DETOUR_SECONDS : RETRY_SECONDS);
  }

  /** Why the robot has waited at the last barrier, and what to do about it. It allocates. */
  public String explain() {
    // An obstacle lies down the field's slope, as far off as the field says.
    double[] parts = new double[Surface.PARTS];
    obstacles.get().sample(barredX, barredY, parts);
    double slope = Math.hypot(parts[1], parts[2]);
    double back = cause == Cause.OBSTACLE && slope > 0 ? parts[0] / slope : 0;
    String place =
        String.format(
            Locale.ROOT,
            "x = %.2f, y = %.2f",
            barredX - back * parts[1],
            barredY - back * parts[2]);
    String longer = ", or let it wait longer with patience in [arrival]";
    return switch (cause) {
      case OBSTACLE ->
          "the lidar sees something in its way near "
              + place
              + ", and no way round to its goal; clear a way, check the goal"
              + longer;
      case MOVER -> "something keeps moving across its way near " + place + "; keep clear" + longer;
      case UNSEEN ->
          "its path leads onto floor that the lidar has not seen, near "
              + place
              + "; turn it to face that way, or clear the lidar's view";
    };
  }
}
