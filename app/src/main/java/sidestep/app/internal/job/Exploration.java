package sidestep.app.internal.job;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.controller.internal.navigation.explore.Frontiers;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;

/** Maps all the floor that can be reached, from frontier to frontier. */
final class Exploration implements Job {
  static final double CELL_METERS = 0.04;
  static final double MOST_CELLS = 4e6;

  /** The map is looked at this often, in which time a robot at rest adds a scan to it. */
  private static final double LOOK_SECONDS = 1.5;

  private final Site site;
  private final Scenario scenario;
  private final ScanResults scans;
  private final boolean returns;
  private final List<Circle> spent = new ArrayList<>();
  private Mapper.@Nullable Anchor home;
  private @Nullable Transform lookout;
  private boolean returning;
  private double dueSeconds = LOOK_SECONDS;

  /** If it {@code returns}, it ends where it began. */
  Exploration(Site site, boolean returns) {
    this.site = site;
    this.returns = returns;
    scenario = site.scenario();
    scans = site.scans().orElseThrow();
  }

  @Override
  public Optional<Ending> step(Situation now) {
    if (returning) {
      return Optional.of(
              now.hasArrived()
                  ? Ending.DONE
                  : Ending.stalled("it has explored, and could not get back to where it began"))
          .filter(unused -> !now.isUnderWay());
    } else if (now.seconds() < dueSeconds) {
      return Optional.empty();
    }
    dueSeconds = now.seconds() + LOOK_SECONDS;
    home = home != null ? home : scans.withMap(map -> map.anchor(now.pose())).orElseThrow();
    OccupancyMap map = scans.map(CELL_METERS, MOST_CELLS).orElseThrow();
    Frontiers frontiers = frontiers(map);
    Transform last = lookout;
    if (last != null && frontiers.areInSightOf(last)) {
      if (now.isUnderWay()) {
        return Optional.empty();
      }
      spent.add(frontiers.sightOf(last));
      frontiers = frontiers(map);
    }
    boolean seesAllRound = scenario.lidar().orElseThrow().mount().fieldOfView() >= 2 * Math.PI;
    for (Optional<Transform> next = frontiers.nearest(now.pose());
        next.isPresent();
        next = frontiers.nearest(now.pose())) {
      try {
        now.go(
            List.of(
                now.stop(
                    seesAllRound
                        ? new Transform(next.get().x(), next.get().y(), Double.NaN)
                        : next.get())));
        lookout = next.get();
        return Optional.empty();
      } catch (BadInput refused) {
        spent.add(frontiers.sightOf(next.get()));
        frontiers = frontiers(map);
      }
    }
    return returns ? goHome(now, frontiers) : Optional.of(Ending.DONE);
  }

  /**
   * A robot that began closer to a wall than a goal may be ends by it, as near as there is room.
   */
  private Optional<Ending> goHome(Situation now, Frontiers frontiers) {
    Mapper.Anchor anchor = requireNonNull(home);
    now.go(
        List.of(
            now.stop(frontiers.roomNear(scans.withMap(map -> map.locate(anchor)).orElseThrow()))));
    returning = true;
    return Optional.empty();
  }

  private Frontiers frontiers(OccupancyMap map) {
    return new Frontiers(
        map,
        site.world().room().orElseThrow(),
        scenario.robot().footprint(),
        (x, y) -> !scenario.safety().admits("x", x) || !scenario.safety().admits("y", y),
        spent);
  }

  @Override
  public void suspend() {
    lookout = null;
    returning = false;
  }

  @Override
  public void report(JsonObject json) {
    json.addProperty("kind", "explore");
    json.addProperty("doing", returning ? "coming back" : "exploring");
  }
}
