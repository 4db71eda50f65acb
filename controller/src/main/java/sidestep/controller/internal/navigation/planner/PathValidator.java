package sidestep.controller.internal.navigation.planner;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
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
import sidestep.controller.internal.perception.world.LiveMovers;
import sidestep.controller.internal.perception.world.Touch;
import sidestep.controller.internal.perception.world.World;
import sidestep.controller.internal.perception.zone.Zones;

/**
 * Holds a path against what the lidar sees. It says how far along the robot may go, and when a path
 * round something is wanted. Control thread only; allocates nothing.
 */
public final class PathValidator {
  /** What the robot must stop short of. */
  private enum Cause {
    OBSTACLE,
    UNSEEN
  }

  /** A path is worth replacing once it has lost this share of the room that it was given. */
  private static final double ROOM_LOST = 0.5;

  /** A change of a gap by less than this is rounding. */
  private static final double SAME_METERS = 0.001;

  /**
   * Noise moves an obstacle's edge by this share of its distance, up to a limit. That is no reason
   * for a new path until the robot is near enough to see better.
   */
  private static final double NOISE_SHARE = 0.03;

  private static final double MOST_NOISE_METERS = 0.05;

  /** Between requests for a way round, and between those after one that found none. */
  private static final double DETOUR_SECONDS = 0.25;

  private static final double RETRY_SECONDS = 1;

  /**
   * A path that is this share longer than another, and a body's length more, is worth giving up.
   */
  private static final double ROUNDABOUT = 1.25;

  /** It looks along so many knots, which is some 60 body lengths. */
  private static final int MOST_KNOTS = 400;

  private final LiveField.Slot obstacles;
  private final LiveField.Slot seen;
  private final LiveMovers.Slot movers;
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
  private double mayShortenAt;
  private long openings;

  /** The parameters are the run's, whose kernels then read what it sees. */
  public PathValidator(Task task, Avoidance avoidance, double[] parameters) {
    LiveMap map = task.live().orElseThrow();
    obstacles = task.room().orElseThrow().reading(parameters);
    seen = map.seen().reading(parameters);
    movers = map.movers().of(parameters);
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
    movers.set(next.movers());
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

  /** What lies behind a charger has not been seen, and must not keep the robot off it. */
  void open(Zones zones) {
    seen.set(zones.bay().isEmpty() ? Zones.NONE : zones);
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
        if (given - room
            < Math.min(MOST_NOISE_METERS, NOISE_SHARE * (path.measure(knot) - progress.sigma()))) {
          continue;
        }
        boolean blocked = room < Math.min(0, given) - SAME_METERS;
        boolean lost =
            room < (1 - ROOM_LOST) * Math.min(PathPlanner.MARGIN_KEPT * margin, given) && given > 0;
        crowded |= blocked || lost;
        if (blocked) {
          bar(path.measure(knot) - handling.length() / 2, path, knot, Cause.OBSTACLE);
          return;
        }
      }
    }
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

  /** Whether to look for a shorter path, as something has gone since this one was planned. */
  public boolean wantsShortcut(Progress progress, double seconds) {
    if (world.openings() == openings || seconds < mayShortenAt) {
      return false;
    }
    Path path = progress.path();
    double dx = path.get(0, path.last()) - progress.get(0);
    double dy = path.get(1, path.last()) - progress.get(1);
    openings = world.openings();
    mayShortenAt = seconds + 2 * RETRY_SECONDS;
    return isShorter(Math.sqrt(dx * dx + dy * dy), progress);
  }

  /** Whether a way of some length is worth leaving the rest of a path for. */
  public boolean isShorter(double length, Progress progress) {
    Path path = progress.path();
    return ROUNDABOUT * length + handling.length() < path.measure(path.last()) - progress.sigma();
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
    double x = barredX - back * parts[1];
    double y = barredY - back * parts[2];
    String place = Touch.where(x, y);
    Optional<Touch> felt =
        world.touches().stream().filter(each -> each.place().distance(x, y) < margin).findFirst();

    return switch (cause) {
      case OBSTACLE ->
          felt.map(Touch::explain)
              .orElse(
                  "the lidar sees something in its way near "
                      + place
                      + ", and there is no way round to its goal; clear a way, check the goal, or"
                      + " let it wait longer with patience in [arrival]");

      case UNSEEN ->
          "its path leads onto floor that the lidar has not seen, near "
              + place
              + "; turn it to face that way, or clear the lidar's view";
    };
  }
}
