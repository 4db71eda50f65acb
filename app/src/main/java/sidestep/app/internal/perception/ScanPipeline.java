package sidestep.app.internal.perception;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.bridge.internal.device.Interlock;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.perception.costmap.Costmap;
import sidestep.controller.internal.perception.costmap.LiveMap;
import sidestep.controller.internal.perception.estimate.PoseFix;
import sidestep.controller.internal.perception.estimate.PosePrior;
import sidestep.controller.internal.perception.localisation.Fix;
import sidestep.controller.internal.perception.localisation.Localiser;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.matching.PointCloud;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.scan.WallChanges;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.Mover;
import sidestep.controller.internal.perception.world.Touch;
import sidestep.controller.internal.perception.world.Transform;
import sidestep.controller.internal.perception.world.World;

/** Takes each scan through the cover check, the localiser and the costmap. One thread. */
public final class ScanPipeline {
  private static final String COVERED =
      "the lidar is covered, or has nothing within its range; clear its view and ";

  /** Metres and radians, added up: a jump of this much leaves nothing where it was taken to be. */
  private static final double FAR = 0.2;

  private static final String TURNED =
      "the lidar sees the robot move another way than its wheels do, so it may be turned on its"
          + " mounting; find out with: sidestep check --move";

  /**
   * What came of a scan, which ended at a time since the first tick.
   *
   * @param measurement a {@link PoseFix} with no age; null if it has nothing for the estimator
   * @param world null until the robot has found itself
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Findings(long nanos, double @Nullable [] measurement, @Nullable World world) {
    boolean replaces() {
      return measurement != null && measurement[PoseFix.KIND] == PoseFix.FOUND;
    }
  }

  private final Optional<Localiser> localiser;
  private final Optional<Mapper> surveyed;
  private final ScanResults scanResults;
  private final StopLatch latch;
  private final Interlock covered;
  private final Interlock lost;
  private final Beams beams;
  private final CoverDetector cover;
  private final CourseMonitor course = new CourseMonitor();
  private final SlipDetector slip;
  private final Footprint body;
  private final Costmap costmap;
  private final WallFeed walls;
  private long number;

  /** Whether it knew where it was, and nobody has set its pose since. */
  private boolean knew;

  /**
   * With no localiser, the odometry is taken to be true.
   *
   * @param surveyed a map to work the scans into, other than the localiser's
   */
  public ScanPipeline(
      LiveMap map,
      Costmap costmap,
      LidarMount mount,
      Optional<Localiser> localiser,
      Optional<Mapper> surveyed,
      ScanResults scanResults,
      StopLatch latch) {
    this.localiser = localiser;
    this.surveyed = surveyed;
    this.scanResults = scanResults;
    this.latch = latch;
    this.costmap = costmap;
    covered = latch.newInterlock();
    lost = latch.newInterlock();
    beams = map.newBeams(mount.fieldOfView());
    cover = new CoverDetector(mount);
    body = map.body();
    slip = new SlipDetector(body);
    walls = new WallFeed(map.unseen().grid());
    scanResults.readFrom(this::built, costmap::obstacles);
  }

  private Optional<Mapper> built() {
    return surveyed.or(() -> localiser.flatMap(Localiser::map).filter(Mapper::changes));
  }

  boolean localises() {
    return localiser.isPresent();
  }

  TouchMemory touches() {
    return scanResults.touches();
  }

  /** Any thread. */
  <T> T withCostmap(Function<Costmap, T> use) {
    synchronized (scanResults) {
      return use.apply(costmap);
    }
  }

  /** From now on a search of the whole map, which may take seconds, holds up no scan. */
  void detach() {
    localiser.ifPresent(each -> each.searchBy(this::startThread));
  }

  private void startThread(Runnable search) {
    Thread thread = new Thread(search, "sidestep-search");
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((dead, e) -> latch.trip("searching the map failed: " + e));
    thread.start();
  }

  /** Searches afresh about a pose that a person has set. */
  void restart(Transform estimate) {
    synchronized (scanResults) {
      cover.restart();
      knew = false;
      localiser.ifPresent(each -> each.restart(estimate));
      interrupt();
    }
  }

  /** What follows does not go on from what came before. */
  private void interrupt() {
    course.restart();
    slip.restart();
    walls.restart();
  }

  /**
   * Takes a scan, the robot's pose at its end by dead reckoning, and what the estimator expects.
   */
  Findings process(Scan scan, long nanos, Transform reckoned, PosePrior prior) {
    synchronized (scanResults) {
      Transform expected = localiser.isPresent() ? prior.pose() : reckoned;
      List<Mover> movers = scanResults.world().map(World::movers).orElse(List.of());
      IntPredicate moves = beam -> endsOn(movers, beam, expected, nanos / 1e9);
      boolean sound = cover.accepts(scan, beams.of(scan), reckoned, moves);
      covered.set(cover.isCovered() ? COVERED + latch.again() : null);
      if (!sound) {
        return new Findings(nanos, null, null);
      }
      // A walker is no landmark, and must not be left in a saved map.
      beams.drop(moves);
      Optional<Fix> fix = localiser.map(each -> match(each, reckoned, prior));
      double[] measurement = fix.map(Fix::measurement).orElse(null);
      boolean placed = fix.map(each -> each.status() == Fix.Status.TRACKING).orElse(true);
      boolean followed = placed || fix.orElseThrow().status() == Fix.Status.AMBIGUOUS;
      if (!followed && number == 0) {
        return new Findings(nanos, measurement, null);
      }
      Transform pose = fix.filter(unused -> followed).map(Fix::pose).orElse(expected);
      boolean sure = placed && fix.map(Fix::isMatched).orElse(true);
      if (sure) {
        surveyed.ifPresent(map -> map.add(new PointCloud(beams), pose));
      }
      WallChanges changes =
          followed
              ? walls.next(built().filter(unused -> !costmap.hasFixedWalls()))
              : WallChanges.NONE;
      List<Touch> touches = scanResults.touches().update(body, pose, sure, nanos / 1e9, movers);
      PlacedScan whole =
          new PlacedScan(
              ++number,
              nanos / 1e9,
              scan,
              pose,
              touches,
              localiser.flatMap(each -> each.lookout(body.reach())),
              changes);
      World world = costmap.update(whole);
      scanResults.announce(whole, world);
      return new Findings(nanos, measurement, world);
    }
  }

  private boolean endsOn(List<Mover> movers, int beam, Transform pose, double seconds) {
    if (movers.isEmpty() || !beams.hit(beam)) {
      return false;
    }
    Transform end = pose.then(new Transform(beams.x(beam), beams.y(beam), 0));
    return movers.stream().anyMatch(each -> each.gap(end.x(), end.y(), seconds) < each.radius());
  }

  private Fix match(Localiser matcher, Transform reckoned, PosePrior prior) {
    Fix fix = matcher.update(beams, reckoned, prior);
    if (fix.status() != Fix.Status.SEARCHING) {
      lost.set(fix.status() == Fix.Status.LOST ? "the robot is lost: " + fix.reason() : null);
    }
    Transform found = fix.pose();
    boolean far = prior.pose().distance(found) + Math.abs(prior.pose().to(found).heading()) > FAR;
    if (fix.jump() == Fix.Jump.SEARCH) {
      interrupt();
    } else if (fix.jump() == Fix.Jump.SLIP && far) {
      walls.restart();
    }
    if (fix.jump() == Fix.Jump.SEARCH && far) {
      scanResults.touches().forgetGuessed();
      stopIfCarried(found);
    }
    knew |= fix.status() == Fix.Status.TRACKING;
    if (fix.isMatched()) {
      scanResults.fitted(matcher.fit(), matcher.twin());
      checkWheels(reckoned, found);
    }
    return fix;
  }

  /** Whoever has carried it may still have a hand on it, and may not want it to go on. */
  private void stopIfCarried(Transform found) {
    if (knew) {
      latch.disarm(
          "the robot has been carried, and finds itself near "
              + Touch.where(found.x(), found.y())
              + "; "
              + latch.again());
    }
  }

  private void checkWheels(Transform reckoned, Transform found) {
    slip.update(reckoned, found)
        .ifPresent(bearing -> scanResults.touches().reportSlip(bearing, found));
    if (course.disagrees(reckoned, found)) {
      course.restart();
      latch.disarm(TURNED);
    }
  }
}
