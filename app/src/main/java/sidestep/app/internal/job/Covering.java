package sidestep.app.internal.job;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.hardware.Positioning;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.navigation.cover.Coverage;
import sidestep.controller.internal.navigation.cover.Point;
import sidestep.controller.internal.navigation.cover.Swath;
import sidestep.controller.internal.navigation.follower.FixWait;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.world.CellDistances;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Touch;
import sidestep.controller.internal.perception.world.World;
import sidestep.controller.internal.perception.zone.Region;
import sidestep.controller.internal.perception.zone.Zones;

/**
 * Passes a tool over an area. It drives the planned strokes, plans again for what is truly left,
 * and goes to look at what was blocked, until no stroke is worth driving.
 */
final class Covering implements Job {
  /** Each goal is a line of about so many body lengths. A longer one is slow to plan again. */
  private static final double LINE_LENGTHS = 60;

  private static final int MOST_FAILURES = 30;

  /** A plan is the last if less than this share of what the tool passed over was new. */
  private static final double LEAST_GAIN = 0.25;

  private final Site site;
  private final Scenario scenario;
  private final Swath swath;
  private final CoveredFloor shown;
  private final double length;

  /** The tolerance that the fixes of a receiver must support, or 0 if there are none. */
  private final double fixTolerance;

  private @Nullable Coverage coverage;
  private @Nullable Zones plannedUnder;
  private @Nullable Point last;
  private List<Point> line = List.of();
  private Point target = new Point(0, 0);
  private boolean sent;
  private boolean looking;
  private double coveredAtPlan;
  private double metersAtPlan;
  private boolean edging;
  private double meters;
  private int failures;

  Covering(Site site, Swath swath, CoveredFloor shown) {
    this.site = site;
    scenario = site.scenario();
    fixTolerance =
        scenario.positioning() == Positioning.GNSS ? scenario.task().tolerance().position() : 0;
    // The stripes overlap by about the error of a receiver that supports the tolerance.
    double overlap = Math.min(swath.width() / 4, fixTolerance / 3);
    this.swath = new Swath(swath.width() - overlap, swath.area(), swath.heading());
    this.shown = shown;
    length = scenario.course().tracking().orElseThrow().handling().length();
    edging = scenario.positioning() != Positioning.LIDAR;
  }

  @Override
  public Optional<Ending> step(Situation now) {
    Coverage floor = coverage != null ? coverage : begin(now);
    follow(floor, now.trail());
    if (sent && now.isUnderWay() && site.zones().get().equals(plannedUnder)) {
      target = now.target();
      return Optional.empty();
    } else if (sent) {
      conclude(floor, now);
    }
    while (failures < MOST_FAILURES) {
      if (line.isEmpty() && !choose(floor, now)) {
        return Optional.of(ending(floor));
      }
      try {
        now.go(waypoints());
        target = line.get(0);
        sent = true;
        return Optional.empty();
      } catch (BadInput refusal) {
        giveUp(floor, line.get(Math.min(Situation.cause(refusal).place(), line.size() - 1)));
      }
    }
    return Optional.of(
        Ending.stalled(
            "it cannot get on with covering, near "
                + Touch.where(now.pose().x(), now.pose().y())
                + "; clear its way"));
  }

  private Coverage begin(Situation now) {
    Extent extent = Extent.of(site, swath);
    Coverage floor =
        new Coverage(
            scenario.course(),
            swath,
            extent.low(),
            extent.high(),
            this::roomInFence,
            fixTolerance / FixWait.SUPPORT);
    floor.expect(scenario.hasFixedWalls() ? site.mapped() : roughWorld(), known(), now.position());
    if (floor.area() == 0) {
      throw new BadInput(
          "there is no floor to cover that the robot can reach; check the polygon, the zones and"
              + " the map");
    }
    shown.begin(swath.width());
    coverage = floor;
    return floor;
  }

  private double roomInFence(Point point) {
    Footprint body = scenario.robot().footprint();
    return Math.min(roomInFence("x", point.x()), roomInFence("y", point.y()))
        - (body.reach() - body.radius());
  }

  private double roomInFence(String axis, double value) {
    Limits range = scenario.safety().inner().get(axis);
    return range == null ? Region.FAR : Math.min(value - range.lower(), range.upper() - value);
  }

  /**
   * A polygon says that there is floor, and so does a map's file. Otherwise it must have been seen.
   */
  private Predicate<Point> known() {
    Optional<OccupancyMap> built =
        site.scans()
            .filter(unused -> swath.area().isEmpty() && scenario.buildsMap())
            .flatMap(scans -> scans.map(Exploration.CELL_METERS, Exploration.MOST_CELLS));
    return point -> built.map(map -> map.isKnown(point.x(), point.y())).orElse(true);
  }

  private void follow(Coverage floor, List<Point> trail) {
    for (Point point : trail) {
      Point from =
          last != null && last.distance(point) < Math.max(length, swath.width()) ? last : point;
      floor.drove(List.of(from, point));
      shown.add(point, from.equals(last));
      meters += from.distance(point);
      last = point;
    }
  }

  private void conclude(Coverage floor, Situation now) {
    if (!now.isUnderWay() && !now.hasArrived() && !looking) {
      giveUp(floor, target);
    }
    failures = now.hasArrived() ? 0 : failures;
    plannedUnder = looking || !now.hasArrived() ? null : plannedUnder;
    line = List.of();
    sent = false;
  }

  private void giveUp(Coverage floor, Point at) {
    floor.giveUp(at);
    failures++;
    plannedUnder = null;
    line = List.of();
  }

  /** Finds the next line, and says whether there is one. */
  private boolean choose(Coverage floor, Situation now) {
    looking = false;
    boolean fresh = !site.zones().get().equals(plannedUnder);
    if (fresh) {
      plan(floor, now);
    }
    line = floor.next(now.position(), now.pose().heading(), LINE_LENGTHS * length);
    if (line.isEmpty() && !(fresh && edging)) {
      boolean gained =
          !edging
              || floor.covered() - coveredAtPlan
                  > LEAST_GAIN * swath.width() * (meters - metersAtPlan);
      edging = true;
      plan(floor, now);
      line =
          gained ? floor.next(now.position(), now.pose().heading(), LINE_LENGTHS * length) : line;
    }
    if (line.isEmpty()) {
      line = floor.lookout(now.position()).stream().toList();
      looking = true;
    }
    if (line.isEmpty() && floor.retry()) {
      plannedUnder = null;
      return choose(floor, now);
    }
    return !line.isEmpty();
  }

  private void plan(Coverage floor, Situation now) {
    World world = edging ? site.world() : roughWorld();
    floor.plan(world, known(), now.position(), edging);
    metersAtPlan = meters;
    plannedUnder = world.zones();
    coveredAtPlan = floor.covered();
  }

  /**
   * From afar a lidar's noise makes every wall look thicker, and a map that it has built does not.
   * So the stripes are laid by that map, and the edges wait until the robot has been close to them.
   */
  private World roughWorld() {
    World seen = site.world();
    return site.scans()
        .filter(unused -> scenario.buildsMap())
        .flatMap(scans -> scans.map(OccupancyMap.FINE_CELL, Exploration.MOST_CELLS))
        .filter(unused -> swath.area().isEmpty())
        .map(
            map ->
                CellDistances.of(
                    map.corners(),
                    map.occupied(),
                    1,
                    seen.touches().stream().map(Touch::place).toList()))
        .map(walls -> World.of(seen.obstacles(), Optional.of(walls)).under(seen.zones()))
        .orElse(seen);
  }

  /** Loose points let the robot go round what stands on its line, and come back to that. */
  private List<Waypoint> waypoints() {
    // A tolerance that is wide for the fixes' sake must not let the robot cut across the next
    // stripe.
    double radius =
        Math.max(
            swath.width() / 8,
            Math.min(swath.width() / 6, 2 * scenario.task().tolerance().position()));
    return IntStream.range(0, line.size())
        .mapToObj(
            i -> {
              boolean loose = i + 1 < line.size();
              return new Waypoint(
                  List.of(line.get(i).x(), line.get(i).y()),
                  List.of(),
                  loose ? radius : 0,
                  scenario.task().driving().usual(),
                  loose);
            })
        .toList();
  }

  private Ending ending(Coverage floor) {
    List<Point> blocked = floor.blocked();
    if (!blocked.isEmpty()) {
      site.news()
          .accept(
              "something kept it off the floor near "
                  + blocked.stream()
                      .limit(5)
                      .map(each -> Touch.where(each.x(), each.y()))
                      .collect(Collectors.joining(", and near ")));
    }
    return Ending.DONE;
  }

  @Override
  public void suspend() {
    sent = false;
    line = List.of();
    plannedUnder = null;
    last = null;
  }

  @Override
  public void report(JsonObject json) {
    json.addProperty("kind", "cover");
    json.addProperty("doing", looking ? "going back to what was blocked" : "covering");
    json.addProperty("area", coverage == null ? 0 : coverage.area());
    json.addProperty("covered", coverage == null ? 0 : coverage.covered());
    json.addProperty("driven", meters);
  }
}
